"""Finding the units in a row of atoms, so that their letters are not taken for symbols."""

from kbc.math.atoms import Atom, Role, Row, solid
from kbc.math.vocabulary import UNITS

_INITIALS = frozenset(unit[0] for unit in UNITS) | {"μ"}
_JOINERS = frozenset("/⋅∘")


def mark_units(row: Row, whole_formula: bool = False) -> Row:
    """Give the role UNIT to units after a number, and to those that can be nothing else."""
    if _INITIALS.isdisjoint(atom.text[:1] for atom in row):
        return row
    marked = list(row)
    start = 0
    while start < len(row):
        words, end = _unit_words(row, start) if row[start].text[:1] in _INITIALS else ([], start)
        if words and _is_unit(words, solid(row[:start]), solid(row[end:]), row[start - 1], whole_formula):
            marked[start:end] = [atom._replace(role=Role.UNIT) for atom in row[start:end]]
            start = end
        else:
            start = _word_end(row, start)
    return tuple(marked)


def _word_end(row: Row, start: int) -> int:
    """The end of the italic letters that stand together from `start`."""
    end = start + 1
    while end < len(row) and row[end - 1].bare and all(a.latin and not a.upright for a in row[end - 1 : end + 1]):
        end += 1
    return end


def _unit_words(row: Row, start: int) -> tuple[list[Atom], int]:
    """The units that follow each other from `start`, and where the last one ends."""
    words: list[Atom] = []
    position = end = start
    while position < len(row):
        atom = row[position]
        if atom.text == "μ" and atom.bare:
            position += 1
        elif atom.role in (Role.NAME, Role.TEXT) or (atom.role is Role.FUNCTION and atom.text in ("min", "sec", "deg")):
            stop = _word_end(row, position)
            word = row[stop - 1]._replace(text="".join(part.text for part in row[position:stop]))
            plain = not (word.sub or word.accents or word.style)
            numeric_power = all(part.role is Role.NUMBER or part.sign in ("−", "/") for part in word.sup)
            mixed = bool(words) and words[-1].upright and not word.upright and word.role is Role.NAME
            if word.text.removeprefix("μ") not in UNITS or not plain or not numeric_power or mixed:
                break
            words.append(word._replace(text="μ" + word.text) if position and row[position - 1].text == "μ" else word)
            position = end = stop
        elif position > start and (atom.role is Role.SPACE or atom.sign in _JOINERS):
            position += 1
        else:
            break
    return words, end


def _is_unit(words: list[Atom], before: Row, after: Row, previous: Atom, whole_formula: bool) -> bool:
    upright = all(word.upright for word in words)
    inverse = any(word.sup and word.sup[0].sign == "−" for word in words)
    long = any(len(word.text) > 1 for word in words)
    ends = not after or (after[0].role in (Role.SIGN, Role.TEXT) and after[0].text not in ("(", "+", "−", "/"))
    if before and any(part.sign == "∘" for part in (before[-1], *before[-1].sup)) and words[0].text in ("C", "F", "K"):
        return before[-1].role is not Role.NAME
    if before and before[-1].role is Role.NUMBER:
        if upright:
            return words[0].text != "d" or ends or len(words) > 1
        spaced = previous.role is Role.SPACE
        # Italic `2mg` is a product, and `2\,mg` or `2.5 km` a quantity.
        return ends and ((long and (spaced or len(before[-1].text) > 1)) or (spaced and inverse))
    if whole_formula and ends and all(atom.role is Role.SIGN for atom in (*before, *after)):
        metres = words[0].text in ("cm", "mm", "km", "nm", "kg", "μm")
        powered = any(word.sup and word.text in ("m", "s") for word in words)
        lower = all(word.text.islower() for word in words)
        if (upright and (long or powered)) or metres or (inverse and (lower or len(words) > 1)):
            return True
    return upright and (len(words) > 1 or (long and inverse)) and words[0].text != "d"
