import pytest

from kbc.document import Document, Equation, Figure, Formula, Kind, Region, Table, Text
from kbc.language import split


def body(text, **fields):
    return Region(Kind.BODY_TEXT, Text.plain(text), **fields)


def sentences_of(*regions):
    document = Document("paper", list(regions))
    split(document)
    return document.sentences


@pytest.mark.parametrize(
    "expected",
    [
        ["It rains.", "The soil is wet."],
        ["See Fig. 2 and Eq. 3, e.g. for sand.", "Clay differs."],
        ["As Brown et al. (2004) found, it is 0.25.", "So do we."],
        ["It was named by J. Fourier.", "Is it right?", "Yes."],
        ["It melts at 20 °C.", "Salt lowers that."],
        ["It is small (see below.)", "The rest is large."],
    ],
)
def test_only_a_full_stop_that_ends_a_sentence_cuts_it(expected):
    assert [sentence.text for sentence in sentences_of(body(" ".join(expected)))] == expected


def test_numbers_compounds_and_abbreviations_are_single_tokens():
    [sentence] = sentences_of(body("The half-life is 1,200.5 or 1.2e-3, i.e. Darcy's value."))
    assert [token.text for token in sentence.tokens] == [
        *("The", "half-life", "is", "1,200.5", "or", "1.2e-3", ",", "i.e.", "Darcy", "'s", "value", "."),
    ]
    assert all(sentence.text[token.start : token.end] == token.text for token in sentence.tokens)


def test_a_sentence_runs_through_a_display_equation():
    first, second = sentences_of(body("It obeys"), Equation(formula=Formula("F = ma,")), body("where it holds. So."))
    assert first.text == "It obeys $$F = ma,$$ where it holds."
    assert [token.display for token in first.tokens].count(True) == 1
    assert second.text == "So."


def test_a_sentence_runs_past_a_caption_onto_the_next_page():
    caption = Region(Kind.FIGURE_CAPTION, Text.plain("Figure 1: A plot."), page=1)
    first, _ = sentences_of(body("The flow is", page=1), caption, body("steady.", page=2, continues=True))
    assert first.text == "The flow is steady."
    assert [token.page for token in first.tokens] == [1, 1, 1, 2, 2]


def test_text_without_full_stops_is_cut_and_kept():
    sentences = sentences_of(body("word " * 1000))
    assert len(sentences) > 1
    assert sum(len(sentence.tokens) for sentence in sentences) == 1000


@pytest.mark.parametrize(
    ("text", "targets"),
    [
        ("By Eq. (2) it grows.", ["equation 2"]),
        ("Eqs. (1)-(3) agree.", ["equation 1", "equation 2", "equation 3"]),
        ("Equation 4 has two parts.", ["equation 4a", "equation 4b"]),
        ("Substituting (1) helps.", ["equation 1"]),
        ("Fig. 2b and Table 1 show it.", ["figure 2", "table 1"]),
        ("In Table 1, 2 sites are dry.", ["table 1"]),
        ("There are two aims: (1) speed and (2) care.", []),
        ("See Fig. 9.", []),
    ],
)
def test_references_lead_to_what_they_name(text, targets):
    equations = [Equation(label=label, formula=Formula("x.")) for label in ("1", "2", "3", "4a", "4b")]
    header = Region(Kind.SECTION_HEADER, Text.plain("Results"))
    *_, sentence = sentences_of(*equations, Figure(label="2"), Table(label="1"), Table(label="2"), header, body(text))
    assert [f"{found.target.kind} {found.target.label}" for found in sentence.references] == targets
