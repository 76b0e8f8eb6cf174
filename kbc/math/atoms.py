"""A formula's tree as rows of atoms: letters, words, numbers and signs, each with its scripts and accents."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from kbc.document.math_node import MathNode
from kbc.math.vocabulary import ACCENTS, GREEK, LOOKALIKES, SPELLINGS, STYLES


class Role(IntEnum):
    """An IntEnum because atoms are hashed very often."""

    NAME = auto()
    TEXT = auto()
    FUNCTION = auto()
    NUMBER = auto()
    SIGN = auto()
    SPACE = auto()
    UNIT = auto()
    DIFFERENTIAL = auto()
    LAYOUT = auto()
    """A fraction, root or table: `text` is its MathML tag and `rows` are its parts."""


class Atom(NamedTuple):
    role: Role
    text: str = ""
    style: str = ""
    upright: bool = False
    accents: tuple[str, ...] = ()
    sub: "Row" = ()
    sup: "Row" = ()
    rows: tuple["Row", ...] = ()
    prefix: str = ""
    """The `Δ` of a name such as `ΔT`."""

    @property
    def bare(self) -> bool:
        return not (self.sub or self.sup or self.accents)

    @property
    def latin(self) -> bool:
        return self.role is Role.NAME and self.text.isascii()

    @property
    def sign(self) -> str:
        return self.text if self.role is Role.SIGN else ""


Row = tuple[Atom, ...]

CACHED_ATOMS = 8_192

_SPACE = Atom(Role.SPACE)
_NEGATION = "\u0338"
_APPLY = "\u2061"
_ROWS = frozenset({"math", "mrow", "mstyle", "mpadded", "menclose", "mtd", "mtr", "mo", "mi", "mtext"})
_SCRIPTS = frozenset({"msub", "msup", "msubsup", "munder", "mover", "munderover"})
_TEXT_PIECE = re.compile(r"[^\W\d_][^\W_]*|\d+(?:\.\d+)?|\s+|.")
_SPACED_OUT = re.compile(r"\s*(?:\w\s)+\w\s*")
_UNICODE_STYLES = {"SCRIPT": "script", "DOUBLE-STRUCK": "double-struck", "FRAKTUR": "fraktur", "BOLD": "bold"}


def read_row(node: MathNode) -> Row:
    """Flatten the groups that only TeX's braces made."""
    if not node.children:
        return _token(node.tag, node.text, node.variant)
    if node.tag == "mphantom":
        return ()
    if node.tag in _SCRIPTS:
        return _scripted(node)
    if node.tag not in _ROWS:
        return (Atom(Role.LAYOUT, node.tag, rows=tuple(map(read_row, node.children))),)
    row = _sequence(node.children)
    if node.tag == "mo" and len(row) == 1 and row[0].latin and len(row[0].text) > 1:
        return (row[0]._replace(role=Role.FUNCTION),)
    return row


def all_rows(row: Row) -> Iterator[Row]:
    """A row and those of its fractions, roots and tables, but not of its scripts."""
    yield row
    for atom in row:
        for inner in atom.rows:
            yield from all_rows(inner)


def solid(row: Iterable[Atom]) -> Row:
    return tuple(atom for atom in row if atom.role is not Role.SPACE)


@lru_cache(maxsize=CACHED_ATOMS)
def spell(atom: Atom) -> str:
    """The canonical LaTeX of an atom with all its scripts."""
    if atom.role is Role.LAYOUT:
        command = {"mfrac": r"\frac", "msqrt": r"\sqrt"}.get(atom.text, "")
        latex = command + "".join(f"{{{spell_row(row)}}}" for row in atom.rows)
    else:
        latex = _concatenate(SPELLINGS.get(character, character) for character in atom.text)
    bold = atom.style == r"\mathbf"
    if atom.style:
        command = r"\boldsymbol" if bold and atom.text[:1] in GREEK else atom.style
        latex = f"{command}{{{latex}}}"
    for accent in atom.accents:
        latex = f"{accent}{{{latex}}}"
    if atom.prefix:
        latex = _concatenate((GREEK[atom.prefix], latex))
    primes = next((i for i, part in enumerate(atom.sup) if part.sign != "′"), len(atom.sup))
    # A prime before a subscript and a superscript would make two superscripts.
    sup = atom.sup if primes < len(atom.sup) else ()
    latex += "'" * (0 if sup else primes)
    for mark, script in (("_", atom.sub), ("^", sup)):
        if script := tuple(part._replace(style="") if bold and part.style == atom.style else part for part in script):
            latex += f"{mark}{{{spell_row(script)}}}"
    return latex


def spell_row(row: Row) -> str:
    return _concatenate(spell(atom) for atom in solid(row))


def _concatenate(pieces: Iterable[str]) -> str:
    latex = ""
    for piece in pieces:
        runs_in = piece[:1].isalpha() and "\\" in latex and latex.rpartition("\\")[2].isalpha()
        latex += " " + piece if runs_in else piece
    return latex


@lru_cache(maxsize=CACHED_ATOMS)
def _token(tag: str, text: str, variant: str | None) -> Row:
    if not text.strip(" \u00a0\u2005\u2009\u200a\u2063"):
        return (_SPACE,) if text or tag == "mspace" else ()
    style = STYLES.get(variant or "", "")
    if len(text) == 1:
        return (_character(text, style, variant in ("normal", "monospace") or (tag == "mtext" and text.isascii())),)
    if tag == "mtext":
        return _text(text, style)
    if text.endswith(_NEGATION):
        return (Atom(Role.SIGN, "≠"),) if text[0] == "=" else _token(tag, text[:-1], variant)
    if tag == "mn":
        return (Atom(Role.NUMBER, text),)
    return (Atom(Role.FUNCTION, "".join(text.split())) if text[0].isalpha() else Atom(Role.SIGN, text),)


def _character(character: str, style: str, upright: bool) -> Atom:
    character = LOOKALIKES.get(character, character)
    if character not in SPELLINGS and (parts := unicodedata.decomposition(character).split())[:1] == ["<font>"]:
        name = unicodedata.name(character)
        style = next((STYLES[variant] for word, variant in _UNICODE_STYLES.items() if word in name), style)
        character = chr(int(parts[1], 16))
    if character.isalpha():
        return Atom(Role.NAME, character, style, upright and character not in GREEK)
    return Atom(Role.NUMBER, character, style) if character.isdigit() else Atom(Role.SIGN, character)


def _text(text: str, style: str) -> Row:
    if _SPACED_OUT.fullmatch(text):
        text = "".join(text.split())
    pieces = _TEXT_PIECE.findall(text)
    words = sum(piece[0].isalpha() for piece in pieces)
    return tuple(_text_piece(piece, style, words == 1) for piece in pieces)


def _text_piece(piece: str, style: str, only_word: bool) -> Atom:
    if piece.isspace():
        return _SPACE
    if piece[0].isdigit():
        return Atom(Role.NUMBER, piece)
    if not piece[0].isalpha():
        return _character(piece, "", True)
    text = "".join(LOOKALIKES.get(character, character) for character in piece)
    return Atom(Role.TEXT, text, style, upright=only_word or text.islower() or len(text) < 4)


def _sequence(children: tuple[MathNode, ...]) -> Row:
    row: list[Atom] = []
    in_word = False
    for child in children:
        if child.text == _APPLY:
            if row and row[-1].role is Role.NAME:
                row[-1] = row[-1]._replace(role=Role.FUNCTION)
            in_word = False
            continue
        atoms = read_row(child)
        letter = len(atoms) == 1 and atoms[0].latin and atoms[0].upright and len(atoms[0].text) == 1
        if letter and in_word and not atoms[0].accents:
            row[-1] = atoms[0]._replace(text=row[-1].text + atoms[0].text)
        elif len(atoms) == 1 and atoms[0].role is Role.SIGN and not atoms[0].text and row and row[-1].role is Role.NAME:
            row[-1] = _attach(row[-1], atoms[0].sub, atoms[0].sup)
        else:
            row += atoms
        in_word = letter and row[-1].bare
    return tuple(row)


def _attach(atom: Atom, sub: Row, sup: Row) -> Atom:
    return atom._replace(sub=atom.sub + sub, sup=atom.sup + sup)


def _scripted(node: MathNode) -> Row:
    base = read_row(node.children[0])
    if node.tag in ("mover", "munder") and (mark := node.children[1].text) in ACCENTS and node.children[1].tag == "mo":
        return _accented(base, ACCENTS[mark] if node.tag == "mover" else r"\underline")
    # KaTeX puts the sign of application that follows a lone \operatorname among the scripts.
    scripts = [solid(read_row(child)) for child in node.children[1:] if child.text != _APPLY] or [()]
    sub = () if node.tag in ("msup", "mover") else scripts[0]
    sup = () if node.tag in ("msub", "munder") else scripts[-1]
    if node.tag in ("mover", "munder") and (node.children[1].text in ("⏟", "⏞") or node.children[0].tag == node.tag):
        return base  # a brace and the remark beside it
    if not solid(base):
        return (Atom(Role.SIGN, sub=sub, sup=sup),)
    while base[-1].role is Role.SPACE:
        base = base[:-1]
    return (*base[:-1], _attach(base[-1], sub, sup))


def _accented(base: Row, accent: str) -> Row:
    base = solid(base)
    if not base or any(atom.role not in (Role.NAME, Role.TEXT) for atom in base) or not all(a.bare for a in base[:-1]):
        return base
    text = "".join(atom.text for atom in base)
    return (base[-1]._replace(role=Role.NAME, text=text, accents=(*base[-1].accents, accent)),)
