"""The LaTeX that im2latex left in dialects C and D. It was also run on ordinary short words, which stay text."""

import re

from kbc.document import Formula

CONFIDENCE = 0.5
"""COSMOS records none, and the recogniser is often wrong."""
_TEX = re.compile(r"\\[A-Za-z]{2,}|[_^]\s*\{|[_^]\w")
_TOKENS = re.compile(r"\S(?: \S){2,}")
_DRESS = re.compile(
    r"\\(?:math[a-z]{2}|text[a-z]{0,2}|operatorname\*?|rm|bf|it|sf|tt|q?quad|[,;:! ])(?![A-Za-z])|[{}\s~]"
)
_CLOSING_PUNCTUATION = re.compile(r"(?<!\\)(?<!\\right)(?<!\\right )[.,;:]\s*$")
_ONE_LETTER_WORDS = ("a", "A", "I")


def equation_formula(rawtext: str) -> Formula | None:
    """The formula in an equation's `rawtext`, unless that is plain OCR. im2latex puts a space between all tokens."""
    latex = " ".join(rawtext.split())
    is_latex = _TEX.search(latex) or (_TOKENS.fullmatch(latex) and "=" in latex)
    return Formula(latex, CONFIDENCE) if is_latex else None


def word_formula(latex: str, word: str, is_certain: bool) -> Formula | None:
    """The formula that a word was recognised as. `is_certain` says that the word is from the PDF's text layer."""
    latex = _CLOSING_PUNCTUATION.sub("", latex).strip()
    letters = word.strip(".,;:()[]")
    if is_certain and letters.isalpha() and letters.isascii() and letters[1:].islower() and len(letters) > 3:
        return None
    bare = _DRESS.sub("", latex)
    is_variable = len(bare) == 1 and bare.isalpha() and bare not in _ONE_LETTER_WORDS and len(letters) == 1
    return Formula(latex, CONFIDENCE) if is_variable or re.search(r"\\[A-Za-z]|[_^]|[A-Za-z][=<>]\w", bare) else None
