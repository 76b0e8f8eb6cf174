"""Glyphs and rules as pieces."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace as changed

from kbc.document import Box

from ..page.ink import UNREADABLE, Glyph
from .piece import AXIS, Piece, combine, left_to_right, share_baseline
from .symbols import FUNCTIONS, GREEK, Role, spell

TALL = 1.13  # ems: a delimiter higher than this was stretched
WORD_GAP = 0.11  # ems: less than a thin space
RULE_REACH = 0.4  # ems by which a rule may lie outside the ink of its formula
SURE_OF_UNKNOWN = 0.6
SURE_OF_UNREADABLE = 0.2
DELIMITERS = (Role.OPEN, Role.CLOSE, Role.BAR)


def glyph_pieces(glyphs: Sequence[Glyph]) -> list[Piece]:
    return [_piece(part, order) for order, glyph in enumerate(glyphs) for part in _characters(glyph)]


def _characters(glyph: Glyph) -> Iterator[Glyph]:
    """The letters of a ligature, the primes of a double prime, a ready-made script as a script."""
    text = unicodedata.normalize("NFC", glyph.text).replace("″", "′′").replace("‴", "′′′").replace("℃", "°C")
    if len(text) > 1:
        step, ink = glyph.advance / len(text), glyph.box.width / len(text)
        for at, character in enumerate(text):
            box = glyph.box._replace(x0=glyph.box.x0 + at * ink, x1=glyph.box.x0 + (at + 1) * ink)
            yield changed(glyph, text=character, x=glyph.x + at * step, advance=step, box=box)
    elif text and (script := re.match("<(super|sub)>", unicodedata.decomposition(text))) and text not in "º™ª":
        shift = glyph.size * (-0.4 if script[1] == "super" else 0.2)
        plain = unicodedata.normalize("NFKC", text)
        yield changed(glyph, text=plain, size=0.7 * glyph.size, baseline=glyph.baseline + shift)
    elif text:
        yield glyph if text == glyph.text else changed(glyph, text=text)


def _piece(glyph: Glyph, order: int) -> Piece:
    text, box, size = glyph.text, glyph.box, max(glyph.size, 0.01)
    spelt = spell(text)
    latex, role = spelt or (_as_text(text), Role.ORDINARY)
    piece = Piece(latex, role, box, glyph.x, glyph.x + glyph.advance, glyph.baseline - AXIS * size, size, text)
    piece.order = order
    if text.isalpha() and not glyph.font.italic and unicodedata.normalize("NFD", text)[0].isascii():
        piece.role, piece.bold = Role.NAME, glyph.font.bold
    elif glyph.font.bold and (text.isalnum() or text in GREEK or text in "∇∂"):
        piece.latex = rf"\mathbf{{{latex}}}" if text.isdigit() else rf"\boldsymbol{{{latex}}}"
    elif not spelt:
        piece.sureness = SURE_OF_UNREADABLE if text == UNREADABLE else SURE_OF_UNKNOWN
    if text == "∅" and box.width > 0.85 * box.height:
        piece.latex = r"\varnothing"
    if text in "Σ∪∩Π" and box.height > 0.95 * size:
        piece.latex, piece.role = {"Σ": r"\sum", "Π": r"\prod", "∪": r"\bigcup", "∩": r"\bigcap"}[text], Role.LARGE
    if glyph.advance < 0.02 * size:
        piece.left, piece.right = box.x0, box.x1
    hangs = box.y0 > glyph.baseline - 0.3 * size
    stretched = (role in DELIMITERS or text in "/\\" or not spelt) and (box.height > TALL * size or (hangs and spelt))
    if stretched or piece.role in (Role.LARGE, Role.RADICAL):
        piece.floating, piece.axis = True, box.centre_y
    return piece


def _as_text(character: str) -> str:
    """KaTeX takes any letter or sign as text, but no bare mark or control code."""
    return rf"\text{{{character if unicodedata.category(character)[0] in 'LNPS' else UNREADABLE}}}"


def rule_pieces(rules: Sequence[Box], pieces: Sequence[Piece]) -> list[Piece]:
    """The level rules that lie among the pieces, without those of frames and tables."""
    size = max(piece.size for piece in pieces)
    ink = Box.around(piece.box for piece in pieces)
    area = ink.padded(RULE_REACH * size)
    near = [rule for rule in rules if rule.y1 >= area.y0 and rule.y0 <= area.y1 and rule.overlap_x(area) > 0]
    uprights = [rule.padded(0.05 * size) for rule in near if rule.height > max(rule.width, 0.5 * size)]
    return [
        Piece("", Role.RULE, rule, rule.x0, rule.x1, rule.centre_y, size, order=len(pieces))
        for rule in dict.fromkeys(near)
        if rule.width > rule.height
        and rule.x0 >= area.x0 - RULE_REACH * size
        and rule.x1 <= area.x1 + RULE_REACH * size
        and not any(upright.shared_area(rule.padded(0.01)) for upright in uprights)
    ]


def with_words(pieces: list[Piece]) -> list[Piece]:
    """Join upright letters into names."""
    words: list[list[Piece]] = []
    for letter in left_to_right(piece for piece in pieces if piece.role is Role.NAME):
        word = next((word for word in reversed(words) if _continues(word[-1], letter)), None)
        if word:
            word.append(letter)
        else:
            words.append([letter])
    return [piece for piece in pieces if piece.role is not Role.NAME] + [name(word) for word in words]


def _continues(last: Piece, letter: Piece) -> bool:
    return letter.left - last.right < WORD_GAP * last.size and last.bold == letter.bold and share_baseline(last, letter)


def name(letters: Sequence[Piece]) -> Piece:
    text, bold = "".join(letter.text for letter in letters), letters[0].bold
    if text in FUNCTIONS:
        latex = "\\" + text
    elif not text.isascii():
        latex = letters[0].latex if len(text) == 1 else rf"\text{{{text}}}"
    else:
        latex = rf"\mathbf{{{text}}}" if bold else rf"\mathrm{{{text}}}"
    word = combine(letters, latex, letters[0], Role.NAME)
    word.text, word.bold = text, bold
    return word
