"""KaTeX's MathML as browsers draw it. They know MathML Core, which has no `mathvariant` and no `columnalign`."""

import re
import unicodedata
from functools import cache, lru_cache
from html import escape
from xml.etree.ElementTree import Element, ParseError, fromstring

from kbc.words import words

# The markup is rebuilt from these alone, so that a stored string can bring nothing else into a page.
_TAGS = words(
    """math mrow mi mn mo mtext mspace ms mfrac msqrt mroot mstyle merror mpadded mphantom msub msup msubsup munder
    mover munderover mmultiscripts mprescripts none mtable mtr mtd menclose"""
)
_ATTRIBUTES = words(
    """accent accentunder columnspan depth displaystyle fence form height largeop linethickness lspace maxsize minsize
    movablelimits notation rowspan rspace scriptlevel separator stretchy symmetric voffset width"""
)
_STYLES = {
    "bold": "BOLD",
    "bold-italic": "BOLD ITALIC",
    "double-struck": "DOUBLE-STRUCK",
    "script": "SCRIPT",
    "fraktur": "FRAKTUR",
    "sans-serif": "SANS-SERIF",
    "monospace": "MONOSPACE",
}
_APPLIED_TO = "\u2061"
"""The invisible operator after a function's name, which browsers give no space."""
_SCRIPT_WORDS = re.compile(r"^(?:LATIN|GREEK) | LETTER")


@lru_cache(maxsize=4096)
def core(mathml: str, display: bool) -> str | None:
    """None if it is not MathML."""
    try:
        root = fromstring(mathml) if mathml.startswith("<math") else None
        inner = None if root is None else "".join(_element(child, None) for child in root)
    except (ParseError, RecursionError, ValueError):
        return None
    return None if inner is None else f'<math display="{"block" if display else "inline"}">{inner}</math>'


def _element(element: Element, variant: str | None, columns: tuple[str, ...] = (), align: str = "") -> str:
    tag = element.tag.rpartition("}")[2]
    tag, variant = tag if tag in _TAGS else "mrow", element.get("mathvariant", variant)
    attributes = "".join(f' {name}="{escape(value)}"' for name, value in element.items() if name in _ATTRIBUTES)
    if tag == "mi" and variant == "normal":
        attributes += ' mathvariant="normal"'
    if tag == "mtd" and align in ("left", "right"):
        attributes += f' class="kbc-{align}"'
    if element.text == _APPLIED_TO:
        attributes += ' class="kbc-applied"'
    if tag == "mtable":
        columns = tuple(element.get("columnalign", "").split())
    text = "".join(_styled(character, variant) for character in element.text or "")
    children = "".join(
        _element(child, variant, columns, columns[min(place, len(columns) - 1)] if columns else "")
        for place, child in enumerate(element)
    )
    return f"<{tag}{attributes}>{escape(text)}{children}</{tag}>"


@cache
def _styled(character: str, variant: str | None) -> str:
    """The character in a mathematical alphabet of Unicode. Some, such as ℝ, stand apart under shorter names."""
    if variant not in _STYLES:
        return character
    style, name = _STYLES[variant], _SCRIPT_WORDS.sub("", unicodedata.name(character, ""))
    for wanted in (f"MATHEMATICAL {style} {name}", f"{style.replace('FRAKTUR', 'BLACK-LETTER')} {name}"):
        try:
            return unicodedata.lookup(wanted)
        except KeyError:
            continue
    return character
