"""What the tagger sees of a piece and of the two on each side. A feature is named `group:detail`."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from ..page.ink import Font
from ..page.runs import Line
from .brackets import CLOSING, OPENING, pair_brackets
from .names import CHEMICAL, FUNCTION, UNIT
from .pieces import SCRIPTS, Piece, Sort
from .profile import Profile, plain_letters

RELATIONS = frozenset("=<>≤≥⩽⩾≈∼~≃≅≡≠∝≪≫∈∉⊂⊆⊃⊇→←↔⇒⇔↦≲≳≔⟶⟵⟹⟺⇌")
OPERATORS = frozenset("+−±∓×·⋅∗÷∘⊗⊕∧∨∩∪∖")
_MATH_LETTERS = re.compile("[\U0001d400-\U0001d7ff\u2102-\u2125\u212c-\u2138]")
_SCRIPT_FORMS = {
    "digit": re.compile(r"[2-9]"),
    "zero-one": re.compile(r"[01]"),
    "negative": re.compile(r"[-−–]\d+"),
    "charge": re.compile(r"\d*[-−+]\d?"),
    "numbers": re.compile(r"[\d,–-]+"),
    "mark": re.compile(r"[*∗†‡§,]+"),
    "degree": re.compile(r"[◦∘°]"),
    "ordinal": re.compile(r"st|nd|rd|th"),
    "letter": re.compile(r"[^\W\d]"),
    "letters": re.compile(r"[^\W\d]+"),
}
_TOUCHING, _THIN = 0.1, 0.2
"""In ems: the widest gap inside a word, and the widest thin space."""
_CONTEXT_WORDS = 2
"""How many plain words on each side of anything doubtful are tagged with it."""


@dataclass(frozen=True, slots=True)
class Look:
    """What does not depend on where a piece stands."""

    shape: str
    word: str
    doubtful: bool
    """Whether it can be the reason for a formula."""
    plain_word: bool
    window: tuple[list[str], ...]
    """Its features as seen from two pieces to the right, one to the right, itself, and so on."""


class Features:
    def __init__(self, profile: Profile) -> None:
        self._profile = profile
        self._looks: dict[tuple[str, Sort, str], Look] = {}
        self._edge = Look("edge", "", False, False, tuple([f"block:{offset}edge"] for offset in range(-2, 3)))

    def stretches(self, pieces: Sequence[Piece]) -> list[tuple[range, list[list[str]]]]:
        """The parts of a region that may hold math, each with the features of its pieces."""
        looks = [self._look(piece) for piece in pieces]
        stretches = _doubtful_stretches(looks)
        if not stretches:
            return []
        words = [piece.font.italic for piece, look in zip(pieces, looks, strict=True) if look.plain_word]
        block = "short" if len(words) < 3 else "italic" if sum(words) > len(words) / 2 else "upright"
        enclosures = _enclosures(pieces, looks)
        padded = [self._edge] * 2 + looks + [self._edge] * 2
        spaces: dict[Line, float] = {}
        result = []
        for stretch in stretches:
            gaps = [_gap(pieces, index, spaces) for index in range(stretch.start, stretch.stop + 1)]
            features = [
                _in_context(padded[index : index + 5], gaps[at], gaps[at + 1], block, enclosures.get(index))
                for at, index in enumerate(stretch)
            ]
            result.append((stretch, features))
        return result

    def _look(self, piece: Piece) -> Look:
        key = ("0" if piece.sort is Sort.DIGITS else piece.text, piece.sort, piece.font.name)
        if key not in self._looks:
            self._looks[key] = _look(key[0], piece.sort, piece.font, self._profile)
        return self._looks[key]


def _look(printed: str, sort: Sort, font: Font, profile: Profile) -> Look:
    text = plain_letters(printed)
    style, form = _style(printed, font, profile), _form(text, sort)
    shape = f"{style}/{form}"
    letters = sort is Sort.LETTERS
    displayed = sort in (Sort.LETTERS, Sort.GREEK) and text in profile.display_words
    shared = [f"font:{style}", f"form:{form}", f"shape:{shape}"]
    if letters and len(text) < 9:
        kinds = {"unit": UNIT, "chemical": CHEMICAL, "function": FUNCTION}
        shared += [f"name:{kind}/{style}" for kind, names in kinds.items() if names.fullmatch(text)]
    if displayed:
        shared.append(f"display:word/{shape}")
    # Which letter a variable has is chance; which short word or sign stands beside it is not.
    word = "" if sort in SCRIPTS or (style == "math" and sort is not Sort.SIGN) else text
    named = [f"word:{word}"] if word else []
    own = [f"word:{word}/{style}", f"mainfont:{font.name == profile.main_font.name}/{form}"]
    if font.name in profile.display_fonts:
        own.append(f"display:font/{style}")
    if (text, font.name) in profile.display_names:
        own.append(f"display:word-and-font/{shape}")
    if letters and len(text) > 1:
        own.append(f"name:vowel={bool(re.search('[aeiouy]', text[1:]))}/{style}")
    far = [f"shape:{shape}", *named]
    window = tuple(
        [feature.replace(":", f":{offset}", 1) for feature in features]
        for offset, features in enumerate((far, shared + named, shared + named + own, shared + named, far), -2)
    )
    if letters:
        wordlike = form in ("word", "aaa", "Aaa", "aa") or (
            style == "upright" and text in ("a", "In", "We", "It", "As")
        )
        doubtful = not wordlike or style in ("math", "foreign") or (style == "italic" and (displayed or form != "word"))
        doubtful |= displayed and (text == "a" or not text.islower())
    else:
        doubtful = sort is Sort.GREEK or sort in SCRIPTS or form in ("relation", "symbol")
    doubtful &= style != "mono"
    return Look(shape, word, doubtful, letters and len(text) > 1 and not doubtful, window)


def _style(text: str, font: Font, profile: Profile) -> str:
    if font.math or _MATH_LETTERS.match(text):
        return "math"
    if font.monospace and not profile.main_font.monospace:
        return "mono"
    if font.italic:
        return "italic"
    if font.bold and not profile.main_font.bold:
        return "bold"
    return "upright" if profile.sets_prose(font) else "foreign"


def _form(text: str, sort: Sort) -> str:
    if sort in SCRIPTS:
        return sort + next((name for name, form in _SCRIPT_FORMS.items() if form.fullmatch(text)), "mixed")
    if sort is Sort.SIGN:
        return _sign_form(text[:1])
    if sort is not Sort.LETTERS:
        return sort.value
    if len(unicodedata.normalize("NFD", text)) == 2 and not text.isascii() and text not in "àèé":
        return "accented"
    if text.isupper():
        return "A" * min(len(text), 3)
    if len(text) > 1 and not text[1:].islower():
        return "mixed"
    return "word" if len(text) > 3 else ("A" if text[0].isupper() else "a") + "a" * (len(text) - 1)


def _sign_form(sign: str) -> str:
    if sign in RELATIONS:
        return "relation"
    if sign in OPERATORS:
        return "operator"
    if sign.isascii() or sign in "–—’°•…":
        return sign
    return "symbol" if sign in OPENING + CLOSING + "′" or unicodedata.category(sign) == "Sm" else "other"


def _doubtful_stretches(looks: Sequence[Look]) -> list[range]:
    stretches: list[range] = []
    for index, look in enumerate(looks):
        if look.doubtful:
            covered = stretches[-1].stop if stretches else 0
            start = _reach(looks, range(index, covered - 1, -1)) if index >= covered else covered
            if stretches and start <= covered:
                start = stretches.pop().start
            stretches.append(range(start, max(covered, _reach(looks, range(index, len(looks))) + 1)))
    return stretches


def _reach(looks: Sequence[Look], direction: range) -> int:
    """The last piece of a doubtful one's context in a direction; the next doubtful one carries on from there."""
    words = 0
    for index in direction[1:]:
        words += looks[index].plain_word
        if words == _CONTEXT_WORDS or looks[index].doubtful:
            return index
    return direction[-1]


def _gap(pieces: Sequence[Piece], index: int, spaces: dict[Line, float]) -> str:
    """The space before a piece. TeX's spaces inside a formula differ from those between the words of its line."""
    if index in (0, len(pieces)):
        return "edge"
    left, right = pieces[index - 1], pieces[index]
    if left.line is not right.line:
        return "line"
    line, last = right.line, left.glyphs[-1]
    width = (right.glyphs[0].x - last.x - last.advance) / (line.size or 1)
    if width < _TOUCHING:
        return "none"
    if line not in spaces:
        spaces[line] = _word_space(line)
    ratio = width / spaces[line]
    if 0.93 < ratio < 1.07:
        return "word"
    return "thin" if width < _THIN else "narrow" if ratio < 1 else "wide"


def _word_space(line: Line) -> float:
    """In ems."""
    widths = [
        (right.glyphs[0].x - left.glyphs[-1].x - left.glyphs[-1].advance) / (line.size or 1)
        for left, right in zip(line.runs, line.runs[1:], strict=False)
        if len(left.text) > 1 and left.text.isalpha() and not left.glyphs[-1].font.math
    ]
    return max(median(widths), _TOUCHING) if widths else 0.3


def _enclosures(pieces: Sequence[Piece], looks: Sequence[Look]) -> dict[int, str]:
    """For each piece in brackets, and the brackets, whether the innermost pair is that of an aside or of a formula."""
    enclosures: dict[int, str] = {}
    for start, end in pair_brackets(pieces):
        attached = start > 0 and pieces[start - 1].run is pieces[start].run
        followed = end + 1 < len(pieces) and looks[end + 1].doubtful
        wordy = any(look.plain_word for look in looks[start:end])
        related = any(piece.text in RELATIONS for piece in pieces[start:end])
        led = start > 0 and not looks[start - 1].plain_word
        description = f"{attached:d}{followed:d}{wordy:d}{related:d}{led:d}{looks[start].shape[0]}"
        for index in range(start, end + 1):
            enclosures.setdefault(index, description)
    return enclosures


def _in_context(window: Sequence[Look], before: str, after: str, block: str, enclosure: str | None) -> list[str]:
    far_left, left, look, right, far_right = window
    shape = look.shape
    features = [
        *far_left.window[0],
        *left.window[1],
        *look.window[2],
        *right.window[3],
        *far_right.window[4],
        f"block:{block} {shape}",
        f"gap:<{before}",
        f"gap:{before} {shape} {after}",
        f"gap:{left.shape}<{before}",
        f"gap:{after}>{right.shape}",
        f"shape:{left.shape}<{shape} {before == 'none'}",
        f"shape:{shape}>{right.shape} {after == 'none'}",
    ]
    if not look.plain_word:
        features += (
            f"word:{left.word}<{shape}",
            f"word:{shape}>{right.word}",
            f"shape:{left.shape} {shape} {right.shape}",
        )
        if enclosure:
            features.append(f"bracket:{enclosure} {look.word if look.word in '()[],' else ''}")
    return features
