"""A symbol that stands next to its description, with no verb."""

from kbc.relations.symbols.description import DescriptionCandidate as Candidate
from kbc.relations.symbols.nouns import OBJECTS, QUANTITIES
from kbc.supervision import ABSTAIN, TRUE, labeling_function

from .cues import describes, names_this_noun


def _follows(c: Candidate) -> bool:
    touching = c.reads("D S") and c.reading.group_span(c.symbol).start == c.description.span.end
    return touching and describes(c) and names_this_noun(c) and not c.reads("S (-|th|‐)")


@labeling_function
def noun_then_symbol(c: Candidate) -> int:
    """the *decay rate* $k$"""
    return TRUE if _follows(c) and c.phrase.determiner else ABSTAIN


@labeling_function
def quantity_then_symbol(c: Candidate) -> int:
    """at *temperature* $T$"""
    return TRUE if _follows(c) and c.noun.lemma in QUANTITIES else ABSTAIN


@labeling_function
def object_then_symbol(c: Candidate) -> int:
    """for *vertices* $u$ and $v$"""
    return TRUE if _follows(c) and c.noun.lemma in OBJECTS else ABSTAIN


@labeling_function
def symbol_in_brackets(c: Candidate) -> int:
    """the *net radiation* ($R_n$)"""
    whole = c.outer is None or c.outer.noun.lemma not in QUANTITIES or c.noun.lemma in QUANTITIES
    if c.inner and (c.inner.noun.lemma in QUANTITIES or c.noun.lemma not in QUANTITIES):
        whole = False
    states = c.symbol.chars[1] + 2 < c.symbol.span.chars[1] and c.noun.lemma not in QUANTITIES
    return TRUE if c.reads(r"D [(\[] S [)\],;]") and whole and describes(c) and not states else ABSTAIN


@labeling_function
def symbol_between_commas(c: Candidate) -> int:
    """the *length scale*, $\\ell$, is"""
    closed = c.reads(r"D , S (,|\.|;|\)|\$)") and not c.reads(r"(\^|,) (in|for|at|on|by|from|under|with) D")
    whole = not c.outer or c.outer.noun.lemma not in QUANTITIES
    return TRUE if closed and whole and describes(c) and c.phrase.determiner else ABSTAIN


@labeling_function
def description_between_commas(c: Candidate) -> int:
    """$N$, the *number of particles*, grows"""
    closed = c.reads(r"S , (i\.e\. (, )?)?D (,|\.|;|\)|\$)") and c.phrase.determiner in ("the", "a", "an")
    return TRUE if closed and describes(c) else ABSTAIN


@labeling_function
def description_in_brackets(c: Candidate) -> int:
    """$\\gamma$ (the *recovery rate*)"""
    names = c.noun.lemma in QUANTITIES or c.phrase.determiner == "the"
    return TRUE if c.reads(r"S \( (i\.e\. (, )?)?D [),;]") and names and describes(c) else ABSTAIN


@labeling_function
def appositive(c: Candidate) -> int:
    """The parser finds the symbol in apposition to the phrase's head."""
    near = c.reads(r"D ([,(] )?S") and not c.inner
    return TRUE if c.path == "appos< D" and near and describes(c) and names_this_noun(c) else ABSTAIN


@labeling_function
def counted_things(c: Candidate) -> int:
    """a graph with $n$ *vertices*"""
    counts = c.reads(r"(with|of|are|has|have|on|contains?|into|over|all|among|least|most|exactly) S D")
    return TRUE if counts and c.is_plural and not c.phrase.determiner and describes(c) else ABSTAIN
