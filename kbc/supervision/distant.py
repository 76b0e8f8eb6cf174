"""Distant supervision: a table of known facts as a labeling function."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from kbc.supervision.functions import ABSTAIN, FALSE, TRUE, LabelingFunction
from kbc.supervision.matching import alike, keys
from kbc.supervision.sheet import read_sheet


def known_facts(
    path: str | os.PathLike[str], arguments: Sequence[str], *, vote: int = TRUE, exclusive: bool = False
) -> LabelingFunction:
    """A function that gives `vote` to each candidate whose values are a row of a CSV file, in whatever document.

    The file has a column for each of `arguments`. If it is `exclusive`, other values for a subject that it lists
    are voted FALSE. The function is named after the file.
    """
    names = tuple(arguments)
    known = defaultdict(set)
    for row in read_sheet(path, names):
        key = keys(names, [row.cells[name] for name in names])
        known[key[0]].add(key)

    def rule(candidate: Any) -> int:
        key = keys(names, [candidate[name].value for name in names])
        if key[0] not in known:
            return ABSTAIN
        if any(alike(names, key, fact) for fact in known[key[0]]):
            return vote
        return FALSE if exclusive else ABSTAIN

    return LabelingFunction(rule, "in_" + re.sub(r"\W+", "_", Path(path).stem))
