"""One spelling for numbers and units, whether they were set as text, as math or half and half."""

import re
from functools import lru_cache

_COMMANDS = {
    "times": "×", "cdot": "·", "pm": "±", "mp": "±", "approx": "≈", "simeq": "≈", "cong": "≈", "sim": "∼",
    "equiv": "=", "le": "≤", "leq": "≤", "leqslant": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "in": "∈",
    "min": "min", "mu": "μ", "upmu": "μ", "Omega": "Ω", "AA": "Å", "degree": "°", "textdegree": "°", "circ": "∘",
    "%": "%", ",": " ", ";": " ", ":": " ", " ": " ", "quad": " ", "!": "", "left": "", "right": "", "rm": "", "bf": "",
}  # fmt: skip
_STYLED = re.compile(
    r"\\(?:math(?:rm|it|bf|sf)|text(?:rm|it|bf|normal|up)?|operatorname|mbox)\s*\{((?:[^{}]|\{[^{}]*\})*)\}"
)
_COMMAND = re.compile(r"\\([A-Za-z]+) ?|\\(.)")
_FRACTION = re.compile(r"\\[dt]?frac\s*\{\s*([\w. ]+?)\s*\}\s*\{\s*([\w. ]+?)\s*\}")
_DEGREE = re.compile(r"(?:\{\})?\^\s*(?:\{\s*[∘°◦o]\s*\}|[∘°◦])\s*")
_EXPONENT = re.compile(r"\s*(?:\{\})?\^\s*(?:\{\s*([-+]?)\s*([\d./]+)\s*\}|(\d))")
_GROUP = re.compile(r"(?<![\^_}A-Za-z])\{([^{}]*)\}")
_RAISED = "⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹"
_LOWERED = str.maketrans(_RAISED, "-+0123456789")
_LOOKALIKES = str.maketrans({"−": "-", "‐": "-", "µ": "μ", "⋅": "·", "∙": "·", "◦": "°", "º": "°", "˚": "°", "℃": "°C"})


def plain_text(text: str) -> str:
    """`m s⁻¹` as `m s^{-1}`."""
    if text.isascii():
        return text
    text = text.translate(_LOOKALIKES)
    return re.sub(f"[{_RAISED}]+", lambda raised: f"^{{{raised[0].translate(_LOWERED)}}}", text)


@lru_cache(maxsize=4096)
def plain_formula(latex: str) -> str:
    r"""`3\times 10^8\,\mathrm{m\,s^{-1}}` as `3×10^{8} m s^{-1}`. Commands that no quantity uses are left."""
    latex = _STYLED.sub(r"\1", _STYLED.sub(r"\1", latex.replace(r"\mathring{A}", "Å")))
    latex = _FRACTION.sub(r"\1/\2", latex.replace("{,}", ",").replace("~", " "))
    latex = _COMMAND.sub(lambda command: _COMMANDS.get(command[1] or command[2], command[0]), latex)
    latex = re.sub(r"(?<=\d), (?=0\d\d\b)", ",", latex)
    latex = re.sub(r"\s*([×±])\s*", r" \1 ", latex)
    latex = _DEGREE.sub("°", plain_text(latex))
    latex = _EXPONENT.sub(lambda power: f"^{{{power[1] or ''}{power[2] or power[3]}}}", latex)
    return " ".join(_GROUP.sub(r"\1", latex).split())
