"""Formulas that name several symbols at once, as tables of notation like to."""

import re

from kbc.math import canonical

_BASE = r"(?P<base>\\[A-Za-z]+|[A-Za-z])"
_GAP = r"(?:\s|\\[,;! ]|\\q?quad|\\left|\\right|~)*"
_INDEXED = re.compile(
    rf"{_BASE}_\{{?(?P<index>[a-z])\}}?{_GAP}[(,]{_GAP}(?P=index)\s*=(?P<members>[^()]+?){_GAP}\)?", re.ASCII
)
_ALTERNATIVE = re.compile(rf"(?P<first>{_BASE}_(?:\w|\{{\w+\}})){_GAP}\((?P<second>(?P=base)_(?:\w|\{{\w+\}})){_GAP}\)")
_STYLE = re.compile(r"\\(?:mathrm|text|mathit)|\\[,; ]|[{}\s]")


def family(latex: str) -> list[str]:
    r"""The symbols of a family, or none.

    >>> family(r"\tau_j (j = 1, r)")
    ['\\tau_{j}', '\\tau_{1}', '\\tau_{r}']
    >>> family(r"\mu_h (\mu_r)")
    ['\\mu_{h}', '\\mu_{r}']
    """
    if pair := _ALTERNATIVE.fullmatch(latex):
        return [canonical(pair["first"]), canonical(pair["second"])]
    if indexed := _INDEXED.fullmatch(latex):
        members = _STYLE.sub("", indexed["members"]).split(",")
        if len(members) > 1 and all(member.isalnum() for member in members):
            return [canonical(f"{indexed['base']}_{{{member}}}") for member in (indexed["index"], *members)]
    return []
