"""Tests that several labeling functions share."""

import re

from kbc.relations.symbols.description import DescriptionCandidate as Candidate
from kbc.relations.symbols.nouns import GENERIC, OBJECTS, QUANTITIES, VAGUE
from kbc.words import words

_INDEXED = words("atom cell class domain event graph layer matrix node particle sample set site species vector vertex")
_STATEMENTS = words("algorithm formula law model relation rule scheme system")
_KNOWN = OBJECTS | QUANTITIES
_INDEX = re.compile(r"[ijklmnt]|\\(alpha|beta|ell)")


def describes(c: Candidate) -> bool:
    """Whether the phrase says something of a thing, rather than of the paper's argument."""
    return c.noun.lemma not in VAGUE or (
        not c.is_bare and c.noun.lemma in ("value", "effect", "part", "increase", "result", "role", "condition")
    )


def is_about_equation(c: Candidate) -> bool:
    """Whether the phrase before a display, such as "a system of the form", names all of it and not its left side."""
    return c.symbol.is_displayed and (c.noun.lemma in _STATEMENTS or c.description.span.words[-1] == "form")


def is_subject(c: Candidate) -> bool:
    """False for $G$ in "the order of $G$ is a prime"."""
    before = c.reading.group_span(c.symbol).left(1).tokens
    return not before or before[0].pos != "ADP" or before[0].text.lower() in ("with", "as", "since", "if", "that")


def names_last_noun(c: Candidate) -> bool:
    """Whether $r$ in "the radius of the planet $r$" would be the planet, as $i$ is in "the mass of particle $i$"."""
    outer, inner = (c.phrase, c.inner) if c.inner else (c.outer, c.phrase)
    if outer is None or inner is None:
        return True
    lemma, plural = inner.noun.lemma, inner.noun.tag == "NNS"
    link = " ".join(c.sentence.span(outer.head + 1, inner.start).words[:1])
    if outer.noun.lemma in VAGUE or outer.noun.lemma in GENERIC - {"number", "coefficient", "index"}:
        return lemma not in VAGUE
    if link == "of" and plural and not inner.determiner and len(c.group) == 1:
        return False
    if link == "of" and not inner.determiner and inner.start == inner.head and lemma not in _KNOWN:
        return bool(_INDEX.fullmatch(c.symbol.value))  # "the degree of freedom" is one name.
    if lemma in QUANTITIES:
        return not (link == "of" and not inner.determiner and outer.noun.lemma in ("rate", "coefficient", "degree"))
    if outer.noun.lemma in QUANTITIES:
        return bool(_INDEX.fullmatch(c.symbol.value)) or (lemma in OBJECTS and (link != "per"))
    return lemma not in VAGUE


def names_this_noun(c: Candidate) -> bool:
    """Whether a symbol that follows nested phrases belongs to this one of them."""
    if c.inner is None:
        return names_last_noun(c)
    outermost = c.outer is None or c.outer.noun.lemma not in QUANTITIES or c.noun.lemma in QUANTITIES
    return outermost and not names_last_noun(c)


def is_label(c: Candidate) -> bool:
    """Whether the symbol only tells one of a kind from the others, as in "player $j$" or "game $A_1$"."""
    counted = c.noun.lemma in QUANTITIES or c.noun.lemma in _INDEXED or c.noun.lemma in GENERIC
    return c.is_bare and not c.is_plural and not counted and (not c.phrase.determiner or c.symbol.value in ("i", "j"))


def is_place(c: Candidate) -> bool:
    """Whether the phrase names where a formula holds, as in "the edge $x = 0$", and not its symbol."""
    fixed = re.match(r"[=<>]\s*-?[\d.]+\s*$|=\s*\\?[a-z]+$", c.symbol.statement)
    return bool(fixed) and c.noun.lemma not in QUANTITIES and c.noun.lemma not in GENERIC and c.noun.lemma != "integer"
