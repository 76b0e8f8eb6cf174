"""What is, or is not, a formula whatever the tagger says."""

import re
from collections.abc import Iterator, Sequence

from .looks import OPERATORS, RELATIONS
from .names import CHEMICAL
from .pieces import SCRIPTS, Piece, Sort
from .profile import Profile

_NUMBERS_AND_SIGNS = re.compile(r"(?:[-+−–±∓×·<>=≤≥⩽⩾≈∼~\d.,:;/()\[\]%°◦∘*∗†‡•]|(?<=\d)[eE](?=[-+−]?\d))*")
_EQUALITY = re.compile(r"\d.*=.*\d")
_MARK = re.compile("[*∗†‡◦∘]+")
_MATH_SIGN = re.compile("[\u2190-\u22ff\u27c0-\u27ef\u2a00-\u2aff]")
_SENTENCE_OPENERS = frozenset({"Where", "Here", "Let", "The", "When", "For", "Both", "With", "Then", "Since", "Thus"})
_CELL_PIECES = 8
"""A text of no more pieces than this is a cell or a label, and no list of authors."""


def certain_formulas(pieces: Sequence[Piece], profile: Profile) -> Iterator[range]:
    """Abbreviations that the display equations use, and names with letters for an index."""
    for index, piece in enumerate(pieces):
        if piece.sort is Sort.LOWERED and index and piece.text[0].isalpha():
            base = pieces[index - 1]
            is_compound = piece.text in ("x", "y") and len(base.text) > 1 and CHEMICAL.fullmatch(base.text)
            if base.run is piece.run and base.sort in (Sort.LETTERS, Sort.GREEK) and not is_compound:
                yield range(index - 1, index + 1)
        elif piece.text in profile.display_words and _is_lone_abbreviation(piece):
            yield range(index, index + 1)


def _is_lone_abbreviation(piece: Piece) -> bool:
    return any(map(str.isupper, piece.text[1:])) and piece.run.text.strip("()[].,;:") == piece.text


def is_formula(pieces: Sequence[Piece], span: range, profile: Profile) -> bool:
    inside = pieces[span.start : span.stop]
    if len(inside) == 1 and (inside[0].sort in SCRIPTS or _is_initial(pieces, span.start)):
        return False
    return not (_is_numeric(inside) or _is_prose(inside) or _is_code(inside, profile))


def _is_numeric(pieces: Sequence[Piece]) -> bool:
    """Numbers with their signs stay text, and so do ornaments."""
    text = "".join(piece.text for piece in pieces)
    if any(piece.sort in SCRIPTS and not _MARK.fullmatch(piece.text) for piece in pieces):
        return False
    if _NUMBERS_AND_SIGNS.fullmatch(text):
        return not _EQUALITY.search(text)
    return not any(character.isalnum() for character in text) and not _MATH_SIGN.search(text)


def _is_prose(pieces: Sequence[Piece]) -> bool:
    """Words in an unusual font, with nothing mathematical among them."""
    words = [piece for piece in pieces if piece.sort is Sort.LETTERS and len(piece.text) > 3]
    if not any(word.text[1:].islower() or len(words) > 1 for word in words):
        return False
    signs = RELATIONS | OPERATORS
    has_argument = any(len(piece.text) == 1 and piece.sort is Sort.LETTERS and piece.font.italic for piece in pieces)
    return not has_argument and not any(
        piece.font.math or piece.text in signs or piece.sort in (Sort.GREEK, Sort.LOWERED) for piece in pieces
    )


def _is_code(pieces: Sequence[Piece], profile: Profile) -> bool:
    letters = [piece for piece in pieces if piece.sort is Sort.LETTERS]
    return bool(letters) and not profile.main_font.monospace and all(piece.font.monospace for piece in letters)


def _is_initial(pieces: Sequence[Piece], index: int) -> bool:
    """As in "Curioni G, Cai X" and "J. Lee"."""
    piece = pieces[index]
    if len(pieces) <= _CELL_PIECES or piece.font.italic or piece.font.math or not re.fullmatch("[A-Z]", piece.text):
        return False
    before = pieces[index - 1].text if index else ""
    after = [following.text for following in pieces[index + 1 : index + 3]]
    follows_name = len(before) > 2 and before.istitle() and before not in _SENTENCE_OPENERS
    return follows_name or (before in (",", ".") and after[:1] == ["."] and after[-1].istitle())
