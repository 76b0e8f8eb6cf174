"""Runs labeling functions over candidates."""

import traceback
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from kbc.errors import KbcError
from kbc.supervision.fingerprint import INSTALLED
from kbc.supervision.functions import ABSTAIN, LabelingFunction, labeling_function

VoteMatrix = NDArray[np.int8]

_WHOLE = (int, np.integer, np.bool_)
_NOT_THE_USERS = (*INSTALLED, f"{Path(__file__).parents[1]}/", "<frozen")


class LabelingError(KbcError):
    """A user's function raised an exception, or a labeling function returned something that is no vote."""


def named_functions(rules: Iterable[Callable[[Any], int | None]]) -> tuple[LabelingFunction, ...]:
    """Rules as labeling functions in the order of their names, so that the order given never changes a result."""
    functions = sorted(map(labeling_function, dict.fromkeys(rules)), key=lambda function: function.name)
    for name, count in Counter(function.name for function in functions).items():
        if count > 1:
            raise KbcError(f'{count} labeling functions are named "{name}". Give each a name of its own.')
    return tuple(functions)


def vote(functions: Sequence[LabelingFunction], candidates: Sequence[object], classes: int = 2) -> VoteMatrix:
    """A row for each candidate and a column for each function."""
    votes = np.empty((len(candidates), len(functions)), dtype=np.int8)
    for column, function in enumerate(functions):
        votes[:, column] = _votes_of(function, candidates, classes)
    return votes


@contextmanager
def blamed(culprit: str, subject: object) -> Iterator[None]:
    """Turn an exception in a user's code into an error that says which code failed on what, and where."""
    try:
        yield
    except KbcError:
        raise
    except (Exception, SystemExit) as error:
        raise _failure(culprit, subject, error) from error


def _failure(culprit: str, subject: object, error: BaseException) -> LabelingError:
    frames = traceback.extract_tb(error.__traceback__)
    place = next((frame for frame in reversed(frames) if not frame.filename.startswith(_NOT_THE_USERS)), frames[-1])
    return LabelingError(
        f"{culprit} failed on {subject} with {type(error).__name__}: {error} ({place.filename}, line {place.lineno})"
    )


def _votes_of(function: LabelingFunction, candidates: Sequence[object], classes: int) -> list[int]:
    votes, rule = [], function.rule
    for candidate in candidates:
        try:
            cast = rule(candidate)
        except (Exception, SystemExit) as error:
            raise _failure(f'The labeling function "{function.name}"', repr(candidate), error) from error
        if cast is None:
            cast = ABSTAIN
        elif not (isinstance(cast, _WHOLE) and ABSTAIN <= cast < classes):
            raise LabelingError(
                f'The labeling function "{function.name}" returned {cast!r} for {candidate!r}. '
                "It must return one of the relation's labels, such as TRUE or FALSE, or ABSTAIN."
            )
        votes.append(cast)
    return votes
