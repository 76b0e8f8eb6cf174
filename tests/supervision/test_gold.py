from types import SimpleNamespace

import pytest

from kbc import ABSTAIN, FALSE, TRUE, KbcError, known_facts
from kbc.supervision.gold import Gold, GoldFact, read_gold
from kbc.supervision.matching import key

ARGUMENTS = ("mineral", "celsius")
SOURCES = {1: "/papers/Müller.pdf", 2: "/papers/old/b.html", 3: "/papers/new/b.html"}
CLEAN = "document,mineral,celsius\nMüller.pdf,calcite,825\nold/b.html,ice,-0.5\n"
FACTS = {1: [GoldFact(("calcite", "825"))], 2: [GoldFact(("ice", "-0.5"))]}


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", labels=("false", "true"), name="gold.csv", columns=None):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return read_gold(tmp_path / name, "melts", ARGUMENTS, labels, SOURCES, columns)

    return read


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        (CLEAN.replace("\n", "\r\n"), "utf-8-sig"),
        (CLEAN.replace("\n", "\r"), "utf-8"),
        (CLEAN.replace(",", "\t"), "utf-16"),
        ("sep=;\n" + CLEAN.replace(",", ";"), "cp1252"),
        ("Melting points,,\n,,\n" + CLEAN + ",,\n", "utf-8"),
        (CLEAN.replace("document,mineral,celsius", " File , Mineral,CELSIUS,note"), "utf-8"),
        (CLEAN.partition("\n")[2], "utf-8"),
        (CLEAN.replace("-0.5", "'-0.5").replace("825", '"=""825"""').replace("old/", "old\\"), "utf-8"),
        (CLEAN.replace("Müller.pdf", "mu\u0308ller"), "utf-8"),
    ],
)
def test_gold_is_read_as_spreadsheets_save_it(read, text, encoding):
    assert read(text, encoding) == FACTS


def test_a_decimal_comma_decides_how_its_column_is_read(read):
    def numbers(*cells):
        return [key("celsius", fact.values[1]) for fact in read("".join(f"1;a;{cell}\n" for cell in cells))[1]]

    assert numbers("1.713", "1,713") == ["1.713", "1713"]
    assert numbers("1.713", "1,713", "1.454,25") == ["1713", "1.713", "1454.25"]


def test_one_file_without_a_header_can_hold_several_relations(read):
    text = "Müller,calcite,melts,825\nMüller,calcite,boils,900\n"
    assert read(text, columns=["document", "mineral", "relation", "value"]) == {1: FACTS[1]}


def test_a_label_column_gives_false_facts_or_classes(read):
    text = "document,mineral,celsius,label\n1,a,1,{}\n1,a,2,{}\n"
    assert [fact.label for fact in read(text.format("WAHR", "no"))[1]] == [TRUE, FALSE]
    assert [fact.label for fact in read(text.format("Max", "min"), labels=("no", "min", "max"))[1]] == [2, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("825", ""), "line 2: no celsius"),
        (CLEAN.replace("825", "8,25"), "line 2: more cells than columns"),
        (CLEAN.replace("825", "#DIV/0!"), "line 2: #DIV/0! is a spreadsheet's error"),
        (CLEAN.replace("old/b", "b"), "Several documents"),
        (CLEAN.replace("mineral", "stone"), "line 1.*mineral"),
        (CLEAN.replace("calcite", '"calcite'), "line 2"),
        ("document,mineral,celsius,label\n1,a,1,maybe\n", 'line 2: "maybe" is no label'),
        ("document,mineral,celsius\nx,a,1\n", r"No document .* \(x\)"),
        ("document,mineral,celsius\n", "no rows"),
        ("a,b\n", "no header row with the columns document, mineral, celsius"),
    ],
)
def test_a_mistake_in_gold_is_named(read, text, message):
    with pytest.raises(KbcError, match=message):
        read(text)


def test_a_workbook_is_refused_and_an_unknown_document_is_reported(read, capsys):
    with pytest.raises(KbcError, match="Save the sheet as CSV"):
        read(CLEAN, name="gold.xlsx")
    assert read(CLEAN + "lost.pdf,a,1\n") == FACTS
    assert "lost.pdf" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("argument", "first", "second", "same"),
    [
        ("celsius", "−0,50", "-0.5", True),
        ("celsius", "1.00E+03", "1,000", True),
        ("part", "BC337 − 25", "bc337-25", True),
        ("symbol", "$K_c$", "K_{c}", True),
        ("symbol", "k", "K", False),
        ("unit", "mV", "MV", False),
    ],
)
def test_values_are_compared_by_meaning(argument, first, second, same):
    assert (key(argument, first) == key(argument, second)) is same


def test_gold_judges_only_what_it_can_know():
    gold = Gold(ARGUMENTS, [GoldFact(("ice", "0"))], decided=[GoldFact(("tin", "1"), FALSE), GoldFact(("lead", "327"))])
    candidates = [("Ice", "0.0"), ("ice", "5"), ("tin", "1"), ("lead", "327"), ("lead", "5")]
    assert [gold.label(values, complete=False) for values in candidates] == [TRUE, FALSE, FALSE, TRUE, ABSTAIN]
    assert gold.label(("zinc", "5"), complete=True) == FALSE


def test_known_facts_vote_and_a_changed_file_is_a_changed_function(tmp_path):
    def votes(function):
        pairs = [("ice", "0"), ("ice", "5"), ("tin", "0")]
        return [function({"mineral": SimpleNamespace(value=a), "celsius": SimpleNamespace(value=b)}) for a, b in pairs]

    (path := tmp_path / "hand book.csv").write_text("Celsius;Mineral\n0,0;Ice\n")
    function = known_facts(path, ARGUMENTS)
    assert (function.name, votes(function)) == ("in_hand_book", [TRUE, ABSTAIN, ABSTAIN])
    assert function.fingerprint == known_facts(path, ARGUMENTS).fingerprint
    assert votes(known_facts(path, ARGUMENTS, exclusive=True)) == [TRUE, FALSE, ABSTAIN]
    path.write_text("mineral,celsius\nice,1\n")
    assert function.fingerprint != known_facts(path, ARGUMENTS).fingerprint
