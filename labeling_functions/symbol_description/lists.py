"""Lists with "respectively", definition lists, and tables of symbols."""

import re

from kbc.relations.symbols.description import DescriptionCandidate as Candidate
from kbc.relations.symbols.nouns import OBJECTS, QUANTITIES
from kbc.supervision import ABSTAIN, FALSE, TRUE, labeling_function

from .cues import describes

_NOMENCLATURE = re.compile(r"nomenclature|notation|symbols|glossary|abbreviations|greek|subscripts")
_MEANING = re.compile(r"descri|defini|meaning|interpret|explan|signif|denot")
_NAME = re.compile(r"\b(name|quantity|parameters?|variables?|property|term|item)\b")
_OTHER = re.compile(r"unit|value|source|ref|citation|range|dimension|distribution|prior|type|estimate|default|equation")


@labeling_function
def respectively(c: Candidate) -> int:
    """$a$ and $b$ are the *width* and the *height*, respectively"""
    linked = c.reads(r"S (\S+ ){0,4}D|D (\S+ ){0,4}S")
    return TRUE if c.in_step and linked and "respectively" in c.sentence.text else ABSTAIN


@labeling_function
def out_of_step(c: Candidate) -> int:
    """$a$ and $b$ are the width and the *height*: not for $a$"""
    return FALSE if c.facing and not c.in_step else ABSTAIN


@labeling_function
def definition_entry(c: Candidate) -> int:
    """$m$: *mass*"""
    return TRUE if c.reads(r"(\^|,|;|•|:|where|and) S (:|=|–|—|-|−) D") and describes(c) else ABSTAIN


@labeling_function
def entry_ends_in_symbol(c: Candidate) -> int:
    """*Mass*: $m$"""
    return TRUE if c.reads(r"(\^|•) D [:,] S") and c.noun.lemma in QUANTITIES else ABSTAIN


@labeling_function
def nomenclature_entry(c: Candidate) -> int:
    """$m$ *mass*, under the heading "Nomenclature" """
    return TRUE if _NOMENCLATURE.search(c.section) and c.reads(r"\^ S (\W )?D") else ABSTAIN


@labeling_function
def column_of_meanings(c: Candidate) -> int:
    """The cell is in the symbol's row, under "Description" or "Meaning"."""
    return TRUE if c.across_cells and _MEANING.search(c.column_header) else ABSTAIN


@labeling_function
def column_of_names(c: Candidate) -> int:
    """The cell is in the symbol's row, under "Name" or "Parameter"."""
    named = c.across_cells and _NAME.search(c.column_header) and not _OTHER.search(c.column_header)
    return TRUE if named else ABSTAIN


@labeling_function
def next_cell_names_a_quantity(c: Candidate) -> int:
    """$m$ | *mass of the particle*"""
    own = c.symbol.span.sentence.cell
    beside = c.across_cells and own and c.cell and abs(c.cell.col - own.col) == 1
    known = c.noun.lemma in QUANTITIES or (c.noun.lemma in OBJECTS and not c.is_bare)
    return TRUE if beside and known and not _OTHER.search(c.column_header) else ABSTAIN


@labeling_function
def nomenclature_row(c: Candidate) -> int:
    """The cell after the symbol, in a table whose caption or section announces notation."""
    own = c.symbol.span.sentence.cell
    follows = c.across_cells and own and c.cell and c.cell.col == own.col + own.colspan
    announced = _NOMENCLATURE.search(c.section) or _NOMENCLATURE.search(c.caption)
    return TRUE if follows and announced and not _OTHER.search(c.column_header) else ABSTAIN


@labeling_function
def column_of_something_else(c: Candidate) -> int:
    """The cell is under "Unit", "Value" or "Source"."""
    other = c.across_cells and _OTHER.search(c.column_header) and not _MEANING.search(c.column_header)
    return FALSE if other else ABSTAIN


@labeling_function
def cell_of_data(c: Candidate) -> int:
    """The cell starts with a number, cites a paper, or is a word under a header that promises no description."""
    if not c.across_cells or _MEANING.search(c.column_header) or _NAME.search(c.column_header):
        return ABSTAIN
    data = re.search(r"^\W*\d|et al|\b(19|20)\d\d\b", c.sentence.text)
    return FALSE if data or (c.column_header and c.noun.lemma not in QUANTITIES) else ABSTAIN
