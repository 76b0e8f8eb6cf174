"""Settling what each atom of a row is, given the paper's usage: a name, a function, a differential or prose."""

from collections.abc import Iterator

from kbc.math.atoms import Atom, Role, Row, solid
from kbc.math.usage import Usage, letter_runs, letters_of, stem
from kbc.math.vocabulary import FUNCTIONS, INTEGRALS, OPENERS, PROSE, SOMETIMES_FUNCTIONS

MAX_NAME_LETTERS = 24

_MARKS = frozenset("′∗⋆†‡")
_LONE_LABELS = frozenset("+−±∓⊥∥∞∘∙↑↓0")
_WORDS = (Role.NAME, Role.TEXT, Role.FUNCTION)


def settle(row: Row, usage: Usage, calculus: bool = False) -> Row:
    """Join letters into names and drop spaces. With `calculus`, a `d` before a name is surely a differential."""
    row = _with_digits(row)
    joined = solid(atom for run in letter_runs(row) for atom in (_join(run, usage) if run[1:] else run))
    settled: list[Atom] = []
    for index, atom in enumerate(joined):
        following = joined[index + 1] if index + 1 < len(joined) else None
        calculus |= atom.sign in INTEGRALS or (atom.text == "d" and _is_quotient(joined[index : index + 6]))
        if atom.rows:
            derivative = atom.text == "mfrac" and all(_starts_with_d(part) for part in atom.rows)
            settled.append(atom._replace(rows=tuple(settle(part, usage, calculus or derivative) for part in atom.rows)))
        elif atom.role not in (Role.NAME, Role.TEXT):
            settled.append(atom)
        elif _is_differential(atom, following, usage, calculus):
            settled.append(atom._replace(role=Role.DIFFERENTIAL))
        elif atom.text[0] == "d" and len(atom.text) == 2 and (calculus or atom.text in ("dt", "dx")):
            settled += [Atom(Role.DIFFERENTIAL, "d"), atom._replace(role=Role.NAME, text=atom.text[1])]
        elif (role := _role(atom, following, usage)) is Role.NAME and settled and _is_prefix(settled[-1], atom, usage):
            settled[-1] = atom._replace(role=role, prefix=settled[-1].text)
        else:
            settled.append(atom if atom.role is role else atom._replace(role=role))
    return tuple(settled)


def split_superscript(atom: Atom, usage: Usage) -> tuple[Row, Row]:
    """The part of a name's superscript that is a label, and the part that is an exponent."""
    sup = atom.sup
    marks = next((index for index, part in enumerate(sup) if part.sign not in _MARKS), len(sup))
    rest = atom._replace(sup=sup[marks:])
    if not rest.sup or _is_transpose(rest, usage):
        return sup[:marks], ()
    return (sup, ()) if _is_label(rest, usage) else (sup[:marks], rest.sup)


def _is_transpose(atom: Atom, usage: Usage) -> bool:
    if letters_of(atom.sup) == "H" and atom.sup[0].style == r"\mathsf":
        return True
    if letters_of(atom.sup).removeprefix("−") not in ("T", "⊤", "⊺"):
        return False
    last = atom.sup[-1]
    return bool(last.upright or last.style or atom.style or atom.text.isupper()) or "T" not in usage.alone


def _is_label(atom: Atom, usage: Usage) -> bool:
    sup = atom.sup
    if len(sup) == 1 and sup[0].text in _LONE_LABELS:
        return True
    if sup[0].sign in ("(", "[") and sup[-1].sign in (")", "]"):
        return not any(part.sign in ("/", "(") or part.rows for part in sup[1:])
    if len(sup) == 2 and sup[0].role is Role.NUMBER and sup[1].sign in ("+", "−"):
        return True  # the charge of an ion
    if not all((part.role in _WORDS and part.bare) or part.sign in (",", ".") for part in sup):
        return False
    if any(part.upright or part.role is not Role.NAME for part in sup if not part.sign):
        return True
    return atom.style != r"\mathbb" and usage.is_label(atom)


def _join(run: Row, usage: Usage) -> Iterator[Atom]:
    """Take the longest name at each place of a run of letters."""
    start = 0
    while start < len(run):
        for end in range(min(len(run), start + MAX_NAME_LETTERS), start + 1, -1):
            part = run[start:end]
            letters, complete = letters_of(part), len(part) == len(run)
            reserved = letters in FUNCTIONS or (complete and letters in PROSE)
            after_d = start == 1 and end == len(run) and run[0].text == "d"
            if reserved or usage.is_name(part, complete or (after_d and letters.isupper())):
                yield part[-1]._replace(text=letters)
                start = end
                break
        else:
            yield run[start]
            start += 1


def _with_digits(row: Row) -> Row:
    """A name and the digits after it, as in `F1 = 0.9`, are one name if they stand between signs."""
    for index in reversed(range(1, len(row))):
        name, number = row[index - 1], row[index]
        if number.role is Role.NUMBER and name.latin and name.bare and number.bare and number.text.isdigit():
            neighbours = (*row[max(0, index - 2) : index - 1], *row[index + 1 : index + 2])
            if all(atom.role is Role.SIGN for atom in neighbours) and name.text not in FUNCTIONS | {"d"}:
                row = (*row[: index - 1], name._replace(text=name.text + number.text), *row[index + 1 :])
    return row


def _starts_with_d(row: Row) -> bool:
    row = solid(row)
    return bool(row) and row[0].text[:1] == "d" and not row[0].sub


def _is_quotient(row: Row) -> bool:
    return any(atom.sign == "/" and _starts_with_d(row[index + 1 :]) for index, atom in enumerate(row))


def _is_differential(atom: Atom, following: Atom | None, usage: Usage, calculus: bool) -> bool:
    if atom.text != "d" or atom.sub or atom.accents or atom.style:
        return False
    if following is None:
        return calculus
    if following.role not in _WORDS:
        return (atom.upright or calculus) and (following.sign in OPENERS or following.sign == "/")
    return atom.upright or calculus or ("d" not in usage.alone and not atom.sup)


def _role(atom: Atom, following: Atom | None, usage: Usage) -> Role:
    word = atom.text
    applied = following is not None and following.sign in OPENERS
    if len(word) == 1 and atom.role is Role.NAME:
        return Role.NUMBER if _is_constant(atom, usage) else Role.NAME
    if word in PROSE:
        return Role.TEXT
    if word in FUNCTIONS or (applied and word in SOMETIMES_FUNCTIONS):
        return Role.FUNCTION
    if word in usage.whole and (len(word) > 1 or atom.role is Role.NAME):
        return Role.NAME
    if applied and atom.upright and not atom.sub and len(word) > 2 and not word.isupper():
        return Role.FUNCTION
    if atom.role is Role.TEXT:
        abbreviation = atom.upright and len(word) > 1 and (word.isupper() or (len(word) == 2 and not word.islower()))
        return Role.NAME if atom.sub or abbreviation else Role.TEXT
    return Role.TEXT if word.islower() and atom.upright and atom.bare else Role.NAME


def _is_constant(atom: Atom, usage: Usage) -> bool:
    """Euler's number and the upright imaginary unit."""
    if atom.sub or atom.accents or atom.style:
        return False
    if atom.text == "e" and atom.sup:
        return atom.sup[0].sign not in _MARKS and letters_of(atom.sup) not in ("2", "+", "−")
    return atom.upright and atom.text in ("e", "i") and atom.text not in usage.whole


def _is_prefix(prefix: Atom, atom: Atom, usage: Usage) -> bool:
    if prefix.text not in ("Δ", "δ") or prefix.role is not Role.NAME or not prefix.bare or prefix.style:
        return False
    return prefix.text + atom.text in usage.whole or (prefix.text == "Δ" and stem(prefix) not in usage.alone)
