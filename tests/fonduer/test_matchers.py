import pytest

from kbc.fonduer import candidates as spaces
from kbc.fonduer.candidates import matchers as m

NUMBER, VOLT = m.RegexMatchSpan(rgx=r"\d{2,3}"), m.DictionaryMatch(d=["v"])


@pytest.mark.parametrize(
    ("matcher", "expected"),
    [
        (NUMBER, ["150", "65", "175"]),
        (m.RegexMatchSpan(rgx="bc548", ignore_case=False), []),
        (m.RegexMatchSpan(rgx="65V", sep=" "), ["65 V"]),
        (m.RegexMatchSpan(rgx="CE", search=True, full_match=False), ["VCEO"]),
        (m.RegexMatchEach(rgx="65|V"), ["65 V"]),
        (m.RegexMatchEach(rgx="65|V", longest_match_only=False), ["65 V", "65", "V"]),
        (m.DictionaryMatch(d=["pin"], attrib="lemmas"), ["pins"]),
        (m.Intersect(NUMBER, m.DictionaryMatch(d=["65"], inverse=True)), ["150", "175"]),
        (m.Intersect(NUMBER, m.Inverse(m.LambdaFunctionMatcher(func=lambda s: s.sentence.is_tabular()))), ["150"]),
        (m.LambdaFunctionMatcher(NUMBER, func=lambda s: len(s) == 2), ["65"]),
        (m.Union(VOLT, m.DictionaryMatch(d=["TSTG"])), ["V", "Tstg"]),
        (m.Concat(NUMBER, VOLT), ["65 V"]),
        (m.Concat(VOLT, NUMBER), []),
        (m.Concat(VOLT, NUMBER, permutations=True), ["65 V"]),
        (m.Concat(NUMBER, VOLT, right_required=False), ["150", "65 V", "175"]),
    ],
)
def test_matchers(document, matcher, expected):
    assert [span.get_span() for span in matcher.apply(spaces.MentionNgrams(n_max=2).apply(document))] == expected


def test_entity_matchers(span):
    kinds = [m.LocationMatcher, m.OrganizationMatcher, m.NumberMatcher, m.PersonMatcher, m.DateMatcher, m.MiscMatcher]
    found = [[kind for kind in kinds if kind().f(span(text))] for text in ("Germany", "Siemens", "150", "made")]
    assert found == [[m.LocationMatcher], [m.OrganizationMatcher], [m.NumberMatcher], []]


def test_an_option_that_is_missing_or_unknown_is_named():
    with pytest.raises(TypeError, match="rgx"):
        m.RegexMatchSpan()
    with pytest.raises(TypeError, match="colour"):
        m.DictionaryMatch(d=[], colour="red")


def test_each_mention_space(document):
    counts = {"Documents": 1, "Sections": 1, "Tables": 1, "Cells": 9, "Figures": 1, "Captions": 1}
    counts |= {"Paragraphs": 14, "Sentences": 15}
    found = {
        name: list(m.DoNothingMatcher().apply(getattr(spaces, f"Mention{name}")().apply(document))) for name in counts
    }
    assert {name: len(mentions) for name, mentions in found.items()} == counts
    assert found["Figures"][0].get_stable_id() == "sheet::figure_mention:0"
    assert not list(spaces.MentionFigures(types=["jpg"]).apply(document))
    assert m.LambdaFunctionFigureMatcher(func=lambda mention: mention.figure.url == "pins.png").f(found["Figures"][0])


def test_words_are_cut_at_split_tokens(document):
    pieces = {span.get_span() for span in spaces.MentionNgrams(n_max=1, split_tokens=["/"]).apply(document)}
    assert {"BC546/547", "547"} <= pieces
