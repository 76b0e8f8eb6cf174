"""Is this the unit of this symbol? In `c.pattern`, `S` is the symbol and `U` the unit."""

import re

from kbc.relations.symbols.measure import UnitCandidate as Candidate
from kbc.relations.symbols.measuring import UNIT_HEADER
from kbc.supervision import ABSTAIN, FALSE, TRUE, labeling_function

_DEFINES = r"(is|are|denotes?|represents?|being|be|:|=|,)"
_NEXT_DEFINITION = r"(,|;|and|where|with) M|M (is|are|denotes?|represents?)"


def _announced(c: Candidate) -> bool:
    """Whether brackets or "in" say that a unit follows."""
    lead = re.search(r"[(\[]$|\b(in|units? of|units?:)$", c.found.before)
    return not c.found.follows_number and bool(lead or c.found.unit.text.endswith("less"))


def _in_same_clause(c: Candidate) -> bool:
    return c.symbol_first and not re.search(rf"(?<!\S)({_NEXT_DEFINITION}|E)(?!\S)", " ".join(c.gap))


@labeling_function
def brackets_after_symbol(c: Candidate) -> int:
    r"""the density $\rho$ (*kg m$^{-3}$*); the density ($\rho$, *kg m$^{-3}$*)"""
    return TRUE if c.reads(r"S (\) )?[(\[] (in )?U|\( S [,;] (in )?U [);,]") else ABSTAIN


@labeling_function
def brackets_after_description(c: Candidate) -> int:
    r"""$\rho$ is the density (*kg m$^{-3}$*)"""
    defined = c.reads(rf"S {_DEFINES}|\^ S")
    return TRUE if defined and _announced(c) and _in_same_clause(c) and len(c.gap) <= 20 else ABSTAIN


@labeling_function
def comma_after_description(c: Candidate) -> int:
    """$v$ is the velocity, *m/s*; $T$ is ..."""
    closes = c.reads(r"S (is|are|denotes|represents|:) .* , U (;|\.|,|\$)")
    return TRUE if closes and _in_same_clause(c) and len(c.gap) <= 20 else ABSTAIN


@labeling_function
def measured_in(c: Candidate) -> int:
    """$T$ is measured in *K*"""
    verb = (
        r"(, |\( )?((is|are) )?((measured|expressed|given|reported) )?(in|(has|have|with|in) (units?|dimensions?) of)"
    )
    return TRUE if c.reads(rf"S {verb} U|S (is|are) U") else ABSTAIN


@labeling_function
def after_its_value(c: Candidate) -> int:
    r"""$\beta = 0.3$ *per day*"""
    stated = c.reads(r"S (=|≈|∼|is|was|of|\(|\( =|(is|was) set to) N (\S N )?U")
    return TRUE if stated or (c.reads("S U") and c.found.follows_number) else ABSTAIN


@labeling_function
def after_value_in_definition(c: Candidate) -> int:
    """$R$ is the gas constant (8.314 *J/mol/K*)"""
    valued = c.found.follows_number and c.reads(r"S (is|denotes|represents) .*(\(|\( =|,|=) N U")
    return TRUE if valued and _in_same_clause(c) else ABSTAIN


def _is_adjective(c: Candidate) -> bool:
    return c.found.unit.text.endswith("less") and c.reads(r"U ([a-z-]+ ){0,4}([(,] )?S")


@labeling_function
def called_dimensionless(c: Candidate) -> int:
    """a *dimensionless* stress coefficient $K_s$"""
    return TRUE if _is_adjective(c) else ABSTAIN


@labeling_function
def value_of_a_neighbour(c: Candidate) -> int:
    """$a$ and $b = 3$ *m*: not for $a$"""
    neighbour = c.found.follows_number and c.group[-1] is not c.symbol and not c.in_own_formula
    return FALSE if neighbour and c.reads(r"S ([(=] N )?U") else ABSTAIN


@labeling_function
def column_of_units(c: Candidate) -> int:
    """The cell is in the symbol's row, under "Unit"."""
    return TRUE if c.across_cells and UNIT_HEADER.search(c.column_header) and not _is_blank(c) else ABSTAIN


def _is_blank(c: Candidate) -> bool:
    return c.sentence.text.lower() in ("-", "–", "—", "na", "n/a")


@labeling_function
def unit_in_row(c: Candidate) -> int:
    """A cell of the symbol's row is a unit, or ends in one after its value or in brackets."""
    ends = c.found.after[:1] in ("", ")", "]", ";", ",") and not _is_blank(c)
    valued = c.found.follows_number and not re.search(r"[A-Za-z]{3}", c.sentence.span(0, c.found.span.start).text)
    return TRUE if c.across_cells and ends and (valued or not c.found.follows_number) else ABSTAIN


@labeling_function
def blank_cell(c: Candidate) -> int:
    """A dash in a table may as well mean that nothing is known."""
    return FALSE if c.across_cells and _is_blank(c) else ABSTAIN


@labeling_function
def detail_of_description(c: Candidate) -> int:
    """$u_2$ is the wind speed at 2 *m* height"""
    return (
        FALSE
        if c.found.follows_number and re.search(r"\b(at|for|over|within|after|in) \S+$", c.found.before)
        else ABSTAIN
    )


@labeling_function
def in_another_clause(c: Candidate) -> int:
    """$m$ is the mass and $v$ the speed (*m/s*): not for $m$"""
    own = c.across_cells or c.in_own_formula or _in_same_clause(c) or _is_adjective(c)
    return FALSE if not own else ABSTAIN


@labeling_function
def symbol_in_description(c: Candidate) -> int:
    """$m$ is the mass of particle $i$ (*kg*): not for $i$"""
    described = any(word in ("is", "denotes") for word in c.symbol.span.left(8).words)
    governed = {"of", "at", "in", "to", "for", "on"} & set(c.symbol.span.left(2).words)
    return FALSE if c.reads(r"S [(\[] U") and described and governed else ABSTAIN


@labeling_function
def variable_not_unit(c: Candidate) -> int:
    """the mass $M$ (or $m$); panel (*d*)"""
    lone = re.fullmatch(r"[A-Za-z](\^\{2\})?", c.found.unit.text) and not c.found.follows_number
    is_math = c.found.span.tokens[0].formula is not None and not re.search(r"\\(mathrm|text|rm)", c.found.span.text)
    is_panel = c.found.unit.text in "dghABCFGH" and c.sentence.region.kind == "figure_caption"
    is_initial = re.match(r"\. ?[A-Z]", c.found.after)
    return FALSE if lone and (is_math or is_panel or is_initial) else ABSTAIN


@labeling_function
def part_of_a_reference(c: Candidate) -> int:
    """$p$ (Figure 2*H*)"""
    return FALSE if re.search(r"(?i)\b(figs?|figures?|tables?|eqs?)\.? ?S?\d+$", c.found.before) else ABSTAIN


@labeling_function
def remark_on_its_value(c: Candidate) -> int:
    """$p = 0.19$ (99*%* confidence)"""
    stated = any(map(str.isdigit, c.symbol.statement))
    return FALSE if stated and c.found.follows_number and c.reads(r"S \( N U [a-z]+") else ABSTAIN


@labeling_function
def unrelated_quantity(c: Candidate) -> int:
    """$T$ fell over the next 5 *days*"""
    loose = c.found.follows_number and len(c.gap) > 4 and not c.reads(r"(\(|=|,) N U")
    return FALSE if loose or len(c.gap) > 20 else ABSTAIN
