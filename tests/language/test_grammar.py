import pytest

from kbc import KbcError
from kbc.language import annotate, noun_phrases
from kbc.relations.symbols.prose import Prose


def annotated(text):
    [sentence] = Prose(text).document.sentences
    annotate([sentence])
    return sentence


def test_a_formula_is_parsed_as_a_noun():
    tokens = annotated(r"Here $\frac{a}{b}$ denotes the rates [3, 4].").tokens
    assert (tokens[1].pos, tokens[1].dep, tokens[1].head) == ("SYM", "nsubj", 2)
    assert [(token.lemma, token.pos) for token in tokens[2:5]] == [("denote", "VERB"), ("the", "DET"), ("rate", "NOUN")]
    assert {token.dep for token in tokens[5:-1]} == {"aside"}


def test_a_word_gets_the_lemma_of_each_of_its_uses():
    assert annotated("The leaves are green.").tokens[1].lemma in ("leaf", "leave")
    assert annotated("The leaves are green.").tokens[1].pos == "NOUN"
    assert annotated("She leaves the room.").tokens[1].pos == "VERB"


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("It is the thermal conductivity of the soil.", "thermal conductivity of the soil"),
        ("It is the mass of particle $i$.", "mass of particle $i$"),
        ("Take the $n$-dimensional sphere.", "$n$-dimensional sphere"),
        ("It is the distance between the source and the sink.", "distance between the source and the sink"),
        ("It is the fraction of seeds that germinate.", "fraction of seeds that germinate"),
    ],
)
def test_a_phrase_keeps_its_complements_and_its_math(text, phrase):
    assert phrase in [found.span.text for found in noun_phrases(annotated(text))]


def test_a_missing_pipeline_is_named(monkeypatch):
    monkeypatch.setenv("KBC_SPACY", "no_such_pipeline")
    with pytest.raises(KbcError, match=r"no_such_pipeline.*KBC_SPACY"):
        annotated("It rains.")
