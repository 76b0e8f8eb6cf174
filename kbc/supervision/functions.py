"""Labeling functions: rules that vote on a candidate or abstain."""

import inspect
from collections.abc import Callable
from typing import Any, Final

from kbc.supervision.fingerprint import fingerprint

# The same numbers as Snorkel's.
ABSTAIN: Final = -1
FALSE: Final = 0
TRUE: Final = 1


class LabelingFunction:
    """A named rule. Call it on a candidate to try it."""

    def __init__(self, rule: Callable[[Any], int | None], name: str | None = None) -> None:
        self.rule = rule
        self.name: str = name or getattr(rule, "name", None) or getattr(rule, "__name__", type(rule).__name__)
        self.__doc__ = inspect.getdoc(rule)

    def __call__(self, candidate: Any) -> int:
        vote = self.rule(candidate)
        return ABSTAIN if vote is None else vote

    @property
    def fingerprint(self) -> str:
        """Changes with the rule's code, and with that of the helpers and word lists that it uses."""
        return fingerprint(self.rule)

    def __repr__(self) -> str:
        return f"<labeling function {self.name}>"


def labeling_function(rule: Callable[[Any], int | None]) -> LabelingFunction:
    """Mark a function as a rule that returns TRUE, FALSE or ABSTAIN for a candidate; None abstains too.

    >>> @labeling_function
    ... def far_apart(c):
    ...     return FALSE if len(c.between) > 20 else ABSTAIN
    >>> far_apart.name
    'far_apart'
    """
    return rule if isinstance(rule, LabelingFunction) else LabelingFunction(rule)


class AbsentFunction(LabelingFunction):
    """Stands for a function whose code is not at hand, such as a notebook's. The votes that it once cast stay."""

    def __init__(self, name: str, fingerprint: str) -> None:
        super().__init__(lambda candidate: ABSTAIN, name)
        self._fingerprint = fingerprint

    @property
    def fingerprint(self) -> str:
        return self._fingerprint

    def __repr__(self) -> str:
        return f"<labeling function {self.name}, known only by its stored votes>"
