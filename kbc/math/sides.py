"""The sides of a formula's relations, and the term that a side consists of."""

from kbc.math.atoms import Role, Row, solid
from kbc.math.vocabulary import CLOSERS, OPENERS, RELATIONS

_PUNCTUATION = frozenset(".,;:")


def first_line(row: Row) -> Row:
    """A formula without closing punctuation; of one that is a table of lines, the first."""
    row = solid(row)
    while row and row[-1].sign in _PUNCTUATION:
        row = row[:-1]
    content = [atom for atom in row if atom.sign != "{"]
    if len(content) == 1 and content[0].role is Role.LAYOUT and content[0].text == "mtable":
        line = solid(content[0].rows[0])
        # KaTeX sets a formula with a \tag as a table that holds the formula and then the tag.
        return first_line(line[:1] if line and line[0].text == "mtable" else line)
    return row


def split_sides(row: Row) -> tuple[list[Row], list[str]]:
    """The parts between relations outside brackets, and those relations. `:=` counts as `=`."""
    sides: list[Row] = []
    relations: list[str] = []
    start = depth = 0
    for index, atom in enumerate(row):
        depth += (atom.sign in OPENERS) - (atom.sign in CLOSERS)
        if depth <= 0 and atom.sign in RELATIONS:
            if relations and index == start:
                relations[-1] = atom.sign if relations[-1] == ":" else relations[-1]
            else:
                sides.append(row[start:index])
                relations.append(atom.sign)
            start = index + 1
    return [*sides, row[start:]], relations


def without_arguments(side: Row) -> Row:
    """`f` for `f(x, y)` and `f[n]`; anything else as it is."""
    if not side or side[-1].sign not in (")", "]") or not side[-1].bare:
        return side
    depth = 0
    for index in reversed(range(len(side))):
        depth += (side[index].sign in CLOSERS) - (side[index].sign in OPENERS)
        if not depth:
            return side[:index] or side
    return side
