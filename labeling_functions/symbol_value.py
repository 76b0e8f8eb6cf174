"""Is this number a value of this symbol? In `c.pattern`, `S` is the symbol and `V` the number."""

import re

from kbc.relations.symbols.measure import ValueCandidate as Candidate
from kbc.supervision import ABSTAIN, FALSE, TRUE, labeling_function

_VALUE_HEADER = re.compile(r"value|estimate|default|baseline|mean|nominal|setting|median|range|magnitude|fitted")
_OTHER_HEADER = re.compile(
    r"source|\bref|citation|\beqs?\b|equation|year|page|section|descri|defini|meaning|\bunits?$|p.value|error|\bs\.?[de]\b"
)
_ABOUT = r"((about|approximately|around|roughly|equal to|~|∼|≈|=) )?"
_NUMBERED = re.compile(
    r"(?i)\b(eqs?|eqn|equations?|figs?|figures?|tables?|sections?|refs?|al|theorem|lemma)\.?,? ?\(?$"
)


@labeling_function
def equals(c: Candidate) -> int:
    r"""$\beta = 0.3$"""
    return TRUE if c.reads(r"S (\) |\( )?(=|≈|∼) V") else ABSTAIN


@labeling_function
def is_set_to(c: Candidate) -> int:
    """$k$ was set to *3*"""
    participle = r"(set|fixed|taken|assumed|chosen|estimated|found|kept|held|calculated|measured|determined)"
    verb = rf"(is|was|are|were|equals|being)( {participle}( constant)?( to| at| as)?( be)?)?"
    patterns = (
        rf"S (\) |, )?(which )?{verb} {_ABOUT}V",
        rf"(set|fix\w*|assum\w+|t[ao]+k\w*) S (to|at|as) (be )?{_ABOUT}V",
    )
    return TRUE if any(map(c.reads, patterns)) else ABSTAIN


@labeling_function
def value_of(c: Candidate) -> int:
    """a base temperature $T_b$ of *5* °C; a value of *0.2* for $k$"""
    return TRUE if c.reads(rf"S (\) |, )?(((has|with|takes) )?values? )?of {_ABOUT}V|value of V for S") else ABSTAIN


@labeling_function
def ranges_over(c: Candidate) -> int:
    """$k$ ranges from *2 to 5*"""
    spans = c.reads(r"S (\) )?(\w+ )?(rang|var)\w+ (from|over|between|of) V|S (is )?in range (of )?V")
    return TRUE if spans and c.found.number.low is not None else ABSTAIN


@labeling_function
def ends_its_definition(c: Candidate) -> int:
    """$R$ is the gas constant (*8.314* J/mol/K)"""
    appended = c.reads(r"S (is|denotes|represents) [^ME;]*(\(|=|,|equal to|taken as|set to|to be) V|S \( V")
    measured = c.found.unit or "." in c.found.number.text or c.found.before.endswith("=")
    return TRUE if appended and measured and len(c.gap) <= 12 else ABSTAIN


@labeling_function
def column_of_values(c: Candidate) -> int:
    """The cell is in the symbol's row, under "Value" or "Estimate"."""
    return TRUE if c.across_cells and _VALUE_HEADER.search(c.column_header) else ABSTAIN


@labeling_function
def number_fills_cell(c: Candidate) -> int:
    """A cell in the symbol's row or column is a number, with at most a unit or a remark in brackets."""
    alone = c.found.before in ("", "~", "∼", "≈") and c.found.after[:1] in ("", "(", "[", "*", "^", ",")
    return TRUE if c.across_cells and alone and not _OTHER_HEADER.search(c.column_header) else ABSTAIN


@labeling_function
def column_of_something_else(c: Candidate) -> int:
    """The cell is under "Source", "Equation" or "Description"."""
    return FALSE if c.across_cells and _OTHER_HEADER.search(c.column_header) else ABSTAIN


@labeling_function
def numbers_something(c: Candidate) -> int:
    """Eq. (*3*); [*12*]; Smith (*2004*)"""
    cited = re.fullmatch(r"(19|20)\d\d", c.found.number.text) and not c.found.unit and not c.found.before.endswith("=")
    bracketed = c.found.before.endswith("[") and "." not in c.found.number.text
    return FALSE if cited or bracketed or _NUMBERED.search(c.found.before) else ABSTAIN


@labeling_function
def inequality(c: Candidate) -> int:
    """$k > 0$"""
    return FALSE if re.search(r"([<>≤≥]|than|least|most)$", c.found.before) else ABSTAIN


@labeling_function
def counts_through(c: Candidate) -> int:
    r"""$i = 1, \dots, n$"""
    index = re.fullmatch("[ijkl]", c.symbol.value) and c.found.number.text in ("0", "1", "2")
    return FALSE if index or re.match(r",\s*(\d+\s*,\s*)*(\\[lc]?dots|…|\.\s*\.)", c.found.after) else ABSTAIN


@labeling_function
def special_case(c: Candidate) -> int:
    """at $t = 0$; if $n = 1$"""
    trivial = c.found.number.text in ("0", "1") and not c.found.unit and not c.across_cells
    chosen = (
        c.reads(r"(set|sett?ing|use[ds]?|choose|chose|fix\w*|take|took|with|and|,) S") and c.found.number.text != "0"
    )
    return FALSE if trivial and not chosen else ABSTAIN


@labeling_function
def part_of_an_expression(c: Candidate) -> int:
    """$y$ = *2* + x; a *3*-fold rise"""
    return FALSE if re.match(r"[-+×*/^]|(times|fold)\b", c.found.after) and not c.across_cells else ABSTAIN


@labeling_function
def belongs_to_another(c: Candidate) -> int:
    """$a$ is small and $b$ is *3*: not for $a$"""
    return FALSE if {"M", "E", ";"} & set(c.gap) else ABSTAIN


@labeling_function
def merely_nearby(c: Candidate) -> int:
    """$T$ was measured at *12* sites"""
    linked = c.reads(r"(=|≈|∼|\(|,|is|was|are|were|of|to|be|as|from|about|approximately|(set|fixed|constant) at) V")
    return FALSE if c.pattern and not c.reads("V for S") and not (linked and c.reads(r"S .*V")) else ABSTAIN
