"""Unicode characters as LaTeX."""

import re
import unicodedata
from collections.abc import Iterable
from functools import cache


def _commands(table: str) -> dict[str, str]:
    return {entry[0]: "\\" + entry[1:] for entry in table.split()}


_LETTERS = _commands(
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa ϰvarkappa λlambda μmu "
    "µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi χchi ψpsi ωomega ΓGamma ΔDelta "
    "∆Delta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ϒUpsilon ΦPhi ΨPsi ΩOmega ɛvarepsilon ɸphi ℓell ℏhbar ℘wp ℜRe ℑIm "
    "ℵaleph ıimath ȷjmath"
)
_OPERATORS = _commands(
    "±pm ∓mp ×times ÷div ·cdot ⋅cdot ∙cdot •bullet ∘circ ⋆star ⊗otimes ⊕oplus ⊙odot ∩cap ∪cup ∧wedge ∨vee ∖setminus "
    "≤le ≥ge ⩽leqslant ⩾geqslant ≦leqq ≧geqq ≠ne ≈approx ≃simeq ≅cong ≡equiv ∼sim ~sim ∝propto ≪ll ≫gg ≲lesssim "
    "≳gtrsim ≺prec ≻succ ⪯preceq ⪰succeq ≜triangleq ≐doteq ∈in ∊in ∉notin ∋ni ⊂subset ⊃supset ⊆subseteq ⊇supseteq "
    "⊥perp ⟂perp ⊤top ∣mid ∥parallel →to ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↦mapsto "
    "⟶longrightarrow ⟹Longrightarrow ⟺Longleftrightarrow ⇌rightleftharpoons ↑uparrow ↓downarrow ∞infty ∂partial "
    "∇nabla ∀forall ∃exists ¬neg ∅emptyset ∠angle †dagger ‡ddagger …ldots ⋯cdots ⋮vdots ⋱ddots √surd □square "
    "∑sum ∏prod ∐coprod ∫int ∬iint ∭iiint ∮oint ⋃bigcup ⋂bigcap ⨁bigoplus ⨂bigotimes ⋀bigwedge ⋁bigvee "
    "⟨langle ⟩rangle \u2329langle \u232arangle \u3008langle \u3009rangle ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil ‖| "
    "{{ }} %% ## && $$ __ \\backslash"
)
_OTHERS = (
    dict(zip("−–‐‑∗∕⁄∶ο′’ΑΒΕΖΗΙΚΜΝΟΡΤΧⅆⅇⅈℎ", "----*//:o''ABEZHIKMNOPTXdeih", strict=True))
    | {"″": "''", "‴": "'''", "°": r"{}^{\circ}", "^": r"\wedge", "≔": ":=", "\u00a0": r"\ ", "\u2003": r"\quad"}
    | dict.fromkeys("\u2002\u2004\u2005\u2006\u2009\u200a\u202f\u205f", r"\,")
    | dict.fromkeys("\u2061\u2062\u2063\u2064\u200b\u2060\ufeff\u00ad\ufe00", "")
)
_LATEX = _LETTERS | _OPERATORS | _OTHERS
# By the words of a character's Unicode name; the first that fits counts.
_ALPHABETS = {
    "DOUBLE-STRUCK": "mathbb",
    "FRAKTUR": "mathfrak",
    "BLACK-LETTER": "mathfrak",
    " SCRIPT": "mathcal",
    "SANS-SERIF": "mathsf",
    "MONOSPACE": "mathtt",
    "BOLD ITALIC": "boldsymbol",
    "BOLD": "mathbf",
}
_COMBINING = _commands("\u0302hat \u0303tilde \u0304bar \u0305bar \u0307dot \u0308ddot \u030ccheck \u20d7vec")
_TEXT_ESCAPES = str.maketrans(
    {c: "\\" + c for c in "{}%#&$_"} | {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "\u00a0": " "}
)
_COMMAND_END = re.compile(r"\\[A-Za-z]+$")
FUNCTIONS = frozenset(
    re.findall(
        r"\w+",
        "sin cos tan cot sec csc arcsin arccos arctan sinh cosh tanh coth exp log ln lg lim liminf limsup max min "
        "sup inf det dim ker arg deg gcd Pr",
    )
)


def join(pieces: Iterable[str]) -> str:
    """Concatenate LaTeX, with a space where a command would run into a letter."""
    joined: list[str] = []
    for piece in filter(None, pieces):
        if joined and piece[0].isalpha() and _COMMAND_END.search(joined[-1]):
            joined.append(" ")
        joined.append(piece)
    return "".join(joined)


def math_latex(text: str) -> str:
    """Characters as LaTeX for math mode."""
    pieces: list[str] = []
    for character in text:
        if character in _COMBINING and pieces:
            pieces[-1] = f"{_COMBINING[character]}{{{pieces[-1]}}}"
        else:
            pieces.append(_character(character))
    return join(pieces)


def text_latex(text: str) -> str:
    return rf"\text{{{text.translate(_TEXT_ESCAPES)}}}"


def is_symbol_letter(character: str) -> bool:
    """Whether a character is a Greek letter or one of a mathematical alphabet, which needs no italics to be math."""
    return character in _LETTERS or unicodedata.decomposition(character).startswith("<font>")


@cache
def _character(character: str) -> str:
    if character in _LATEX or character.isascii():
        return _LATEX.get(character, character)
    form, *codes = unicodedata.decomposition(character).split() or [""]
    if form.startswith("<") and len(codes) == 1:
        plain = _character(chr(int(codes[0], 16)))
        if form in ("<super>", "<sub>"):
            return f"{{}}{'^' if form == '<super>' else '_'}{{{plain}}}"
        name = " " + unicodedata.name(character, "")
        font = next((font for words, font in _ALPHABETS.items() if words in name), None)
        return in_font(font, plain) if font else plain
    parts = unicodedata.normalize("NFD", character)
    if len(parts) == 2 and parts[1] in _COMBINING:
        return math_latex(parts)
    return text_latex(character) if character.isalpha() else character


def in_font(font: str, latex: str) -> str:
    """LaTeX in a math alphabet. Greek letters have only a bold one."""
    if latex.startswith("\\") and latex[1:].isalpha():
        return rf"\boldsymbol{{{latex}}}" if font in ("mathbf", "boldsymbol") else latex
    return rf"\{font}{{{latex}}}"
