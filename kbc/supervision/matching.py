"""When a value that a person wrote is the same as one that was found."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache

from kbc.words import words

# Two descriptions agree when each has more than this share of the other's words.
SHARED_WORDS = 0.5

_UNSAID = words("a an the of")
_DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|\.\d+)(?:e[-+]?\d{1,3})?")


def keys(arguments: Sequence[str], values: Sequence[str]) -> tuple[str, ...]:
    return tuple(map(key, arguments, values))


@lru_cache(maxsize=1 << 16)
def key(argument: str, value: str) -> str:
    """One spelling for all that mean the same. The argument's name says what kind of value it is.

    >>> key("celsius", "+150,0") == key("celsius", "150")
    True
    """
    if argument == "symbol":
        from kbc.math import canonical

        return canonical(value.strip().strip("$"))
    value = unicodedata.normalize("NFKC", value).translate(_DASHES)
    if argument == "description":
        return " ".join(word for word in re.findall(r"[^\W_]+", value.casefold()) if word not in _UNSAID) or value
    value = "".join(value.split())
    if argument == "unit":  # mV is not MV.
        return re.sub(r"[\^{}·*]", "", value)
    value = value.casefold()
    if _THOUSANDS.fullmatch(value):
        value = value.replace(",", "")
    return f"{Decimal(value.replace(',', '.')).normalize():f}" if _NUMBER.fullmatch(value) else value


def alike(arguments: Sequence[str], first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether two tuples of keys say the same; descriptions need only share most of their words."""
    pairs = zip(arguments, first, second, strict=True)
    return all(a == b or (argument == "description" and _share_most_words(a, b)) for argument, a, b in pairs)


def _share_most_words(first: str, second: str) -> bool:
    a, b = ({word.removesuffix("s") for word in text.split()} for text in (first, second))
    return len(a & b) > SHARED_WORDS * max(len(a), len(b))
