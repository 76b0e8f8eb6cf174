import pytest

from kbc import KbcError
from kbc.relations import Dictionary, Ngrams, Regex, Relation, Splits, Symbols, candidate_features

PART, NUMBER = Ngrams().where(Regex("BC54[68]|VCEO")), Ngrams().where(Regex("150|175|65"))
PAIR = {"part": PART, "number": NUMBER}


def pairs(document, **options):
    return {" ".join(c.values.values()) for c in Relation.of("pair", PAIR, **options).candidates(document)}


def test_the_scope_decides_which_mentions_meet(sheet):
    assert pairs(sheet, scope="sentence") == pairs(sheet, scope="region") - pairs(sheet, scope="table") == {"BC546 150"}
    assert pairs(sheet, scope="table") == {"VCEO 65", "VCEO 175"}
    assert pairs(sheet, scope="document") - pairs(sheet, scope="page") == {"BC548 150", "BC548 175", "BC548 65"}


def test_a_throttler_drops_candidates(sheet):
    assert pairs(sheet, scope="document", throttlers=[lambda number, part: part.same_row(number)]) == {"VCEO 65"}


def test_a_third_argument_does_not_make_the_cross_product(read_markdown):
    document = read_markdown(" ".join(f"Sample s{n} has h{n} and w{n}." for n in range(300)))
    spaces = {name: Ngrams().where(Regex(rf"{name[0]}\d+")) for name in ("sample", "height", "width")}
    tried = []
    by_index = Relation.of("size", spaces, throttlers=[lambda width: not tried.append(width)])
    assert len(by_index.candidates(document)) == len(tried) == 300

    # A throttler of the first two arguments runs before the third is chosen.
    tried.clear()
    throttlers = [lambda sample, height: sample.value == "s0" == f"s{height.value[1:]}", lambda width: tried.append(0)]
    Relation.of("size", spaces, scope="document", throttlers=throttlers).candidates(document)
    assert len(tried) == 300

    with pytest.raises(KbcError, match=r"More than 1,000 candidates.*Narrow the scope.*raise `limit`"):
        Relation.of("size", spaces, scope="document", limit=1000).candidates(document)
    with pytest.raises(KbcError, match="combinations of mentions to throttle"):
        Relation.of("size", spaces, scope="document", limit=10, throttlers=[lambda width: False]).candidates(document)


def test_a_candidate_gives_its_mentions_and_what_is_between_them(sheet):
    (candidate,) = Relation.of("pair", PAIR).candidates(sheet)
    assert candidate.part is candidate["part"] is candidate[0]
    assert candidate.between.text == "works at"
    assert repr(candidate) == "<Candidate part='BC546', number='150' in sheet.html, page 1>"


def test_features_come_from_every_modality(sheet, notes):
    candidate = Relation.of("pair", PAIR, scope="table").candidates(sheet)[0]
    expected = {"number text right v", "part table in row collector", "part page beside voltage"}
    assert expected | {"part structure kind table"} <= set(candidate_features(candidate))
    assert all(" page " in name for name in candidate_features(candidate, ["page"]))
    meaning = Relation.of("meaning", {"symbol": Symbols(), "word": Ngrams().where(Dictionary(["head"]))})
    assert any("symbol math symbol K" in candidate_features(c) for c in meaning.candidates(notes))


@pytest.mark.parametrize(
    ("name", "arguments", "options", "message"),
    [
        ('x"; DROP', PAIR, {}, "cannot name a view"),
        ("pair", {}, {}, "at least one argument"),
        ("pair", {"page": PART}, {}, 'cannot be named "page"'),
        ("pair", {"part": Regex("a")}, {}, "needs a mention space"),
        ("pair", PAIR, {"scope": "line"}, "sentence, region, table, page, document"),
        ("pair", PAIR, {"throttlers": [lambda c: True]}, "Name its parameters after.*part, number"),
        ("pair", PAIR, {"labels": ["only"]}, "different labels"),
        ("pair", PAIR, {"labeling_functions": [lambda c: 0, lambda c: 1]}, "name of its own"),
    ],
)
def test_a_mistake_in_a_definition_is_named(name, arguments, options, message):
    with pytest.raises(KbcError, match=message):
        Relation.of(name, arguments, **options)


def test_an_exception_in_a_matcher_or_throttler_names_it(sheet, notes):
    def halved(number):
        return number.value / 2

    with pytest.raises(KbcError, match=r"throttler \"halved\" failed on .*150.*TypeError.*test_candidates.py, line"):
        pairs(sheet, throttlers=[halved])
    with pytest.raises(KbcError, match=r'matcher of "number" failed on sheet\.html'):
        Relation.of("one", {"number": Ngrams().where(halved)}).candidates(sheet)
    with pytest.raises(KbcError, match="has no pages"):
        Relation.of("one", {"word": Ngrams()}, scope="page").candidates(notes)


def test_a_document_keeps_its_split_as_the_corpus_grows():
    sources = {number: f"/papers/p{number}.pdf" for number in range(400)}
    splits = Splits(dev=0.25, test=["p7", "papers/p8.pdf"])
    few, many = splits.of(dict(list(sources.items())[:50])), splits.of(sources)
    assert few.items() <= many.items()
    assert [number for number, split in many.items() if split == "test"] == [7, 8]
    assert 70 < list(many.values()).count("dev") < 130
    with pytest.raises(KbcError, match='names "p7", which is not in'):
        splits.of({1: "/other.pdf"})
    with pytest.raises(KbcError, match="less than 1"):
        Splits(dev=0.5, test=0.5)
