"""A paper's words and formulas as LaTeX that pdfLaTeX compiles with amsmath and amssymb, and that runs nothing."""

import re
import unicodedata

from kbc.math import parses
from kbc.math.vocabulary import LOOKALIKES, SPELLINGS
from kbc.words import words

_TEXT = {mark: "\\" + mark for mark in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "°": r"\textdegree{}",
    "‰": r"\textperthousand{}",
    "‐": "-",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "⁄": "/",
    "∕": "/",
}
_SIGNS = SPELLINGS | {"≈": r"\approx", "≡": r"\equiv", "∝": r"\propto", "≪": r"\ll", "≫": r"\gg", "√": r"\surd"}
_SIGNS |= {"∑": r"\sum", "∏": r"\prod", "∫": r"\int", "÷": r"\div", "≃": r"\simeq", "″": r"\prime\prime"}
_T1_LETTERS = frozenset(
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿĆćČčĚěĞğŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž§£€"
)
_SCRIPTS = re.compile("([⁰¹²³⁴-⁾ⁱⁿ]+)|([₀-₎ₐ-ₜ]+)|(.)", re.DOTALL)

_COMMANDS = {command[1:] for command in _SIGNS.values() if command.startswith("\\")} | words("""
    hat bar vec dot ddot tilde check breve mathring acute grave widehat widetilde overline underline overrightarrow
    mathbf mathcal mathbb mathfrak mathsf mathrm mathit mathtt boldsymbol text textrm textit textbf operatorname
    frac tfrac dfrac binom sqrt left right big Big bigl bigr Bigl Bigr quad qquad overset underset displaystyle
    leq geq neq leqslant geqslant lesssim gtrsim notin ni subset subseteq supset supseteq cup cap wedge vee neg mid ast
    rightarrow Rightarrow leftrightarrow mapsto dots emptyset varnothing forall exists vert Vert lvert rvert lVert rVert
    lfloor rfloor lceil rceil lbrace rbrace triangle square diamond sharp flat Re Im wp imath jmath cong colon
    sin cos tan cot sinh cosh tanh arctan exp log ln max min sup inf lim det dim arg deg ker Pr , ; : ! |
""")
_SYNONYMS = {"bm": r"\boldsymbol", "mathscr": r"\mathcal", "lt": "<", "gt": ">", "degree": r"{}^{\circ}", " ": r"\ "}
_SYNONYMS |= {letter: rf"\mathbb{{{letter}}}" for letter in "RNZ"}
_TOKEN = re.compile(r"\\(?:text(?:rm|it|bf)?)\{([^{}\\$]*)\}|\\([A-Za-z]+|.)|(.)", re.DOTALL)


def text(string: str) -> str:
    r"""Words as they are to be printed. A character that the standard fonts lack is given by its code.

    >>> print(text("5% of m⁻²"))
    5\% of m$^{-2}$
    """
    return _SCRIPTS.sub(_text_piece, unicodedata.normalize("NFC", string))


def math(formula: str) -> str:
    """A formula between dollars; or its source in typewriter type, if it has a command that is not known to be safe."""
    pieces = [_math_piece(token) for token in _TOKEN.finditer(formula)]
    written = "".join(piece or "" for piece in pieces).strip()
    if written and None not in pieces and "^^" not in written and parses([written])[0]:
        return f"${written}$"
    return rf"\texttt{{{text(' '.join(formula.split()))}}}"


def _text_piece(match: re.Match[str]) -> str:
    raised, lowered, character = match.groups()
    if raised or lowered:
        plain = unicodedata.normalize("NFKC", match[0]).replace("−", "-").encode("ascii", "ignore").decode()
        return f"${'^' if raised else '_'}{{{plain}}}$"
    if character in _TEXT:
        return _TEXT[character]
    if " " <= character <= "~" or character in _T1_LETTERS:
        return character
    if sign := _sign(character):
        return f"${sign}$"
    simpler = "".join(part for part in unicodedata.normalize("NFKD", character) if not unicodedata.combining(part))
    return text(simpler) if simpler != character else f"[U+{ord(character):04X}]"


def _sign(character: str) -> str | None:
    character = LOOKALIKES.get(character, character)
    sign = _SIGNS.get(character, character if character.isascii() and character.isalpha() else None)
    return f"{{}}^{{{sign}}}" if sign and sign.startswith(r"\prime") else sign


def _math_piece(token: re.Match[str]) -> str | None:
    inside, command, character = token.groups()
    if inside is not None:
        return f"{token[0].partition('{')[0]}{{{text(inside)}}}"
    if command is not None:
        # What is left of \text has commands inside it, which may be for math alone.
        known = command in _COMMANDS and not command.startswith("text")
        return _SYNONYMS.get(command, token[0] if known else None)
    if character.isascii():
        return " " if character.isspace() else None if character in "#$%&" or not character.isprintable() else character
    return (sign := _sign(character)) and f"{sign} "
