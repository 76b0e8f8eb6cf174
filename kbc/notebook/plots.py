"""Plots that say how far a model and its labeling functions can be trusted."""

import io
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from numpy.typing import NDArray

from kbc.errors import KbcError

if TYPE_CHECKING:
    import pandas as pd

BINS = 10
_THRESHOLD = 0.5
# Okabe and Ito's colours, which people with any kind of colour blindness can tell apart.
_COLOURS = ("#E69F00", "#009E73", "#0072B2", "#D55E00", "#CC79A7")

Probabilities = Mapping[str, NDArray[np.floating[Any]]]
"""By the name of a way of judging, each candidate's probability of being a fact."""


class Plot(Figure):
    """A figure that a notebook shows even though pyplot has never been imported."""

    def _repr_png_(self) -> bytes:
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()


def precision_recall(probabilities: Probabilities, truth: NDArray[np.bool_]) -> Plot:
    """A curve over all thresholds for each way of judging, with a dot at the threshold that makes facts."""
    if not truth.any():
        raise KbcError("No candidate is true by the gold, so there is no recall to plot.")
    plot, axes = _square("Recall among the candidates", "Precision")
    for place, (name, scores) in enumerate(probabilities.items()):
        thresholds, precision, recall = _curve(scores, truth)
        colour, width = _pen(place, len(probabilities))
        axes.step([0, *recall], [precision[0], *precision], where="pre", color=colour, linewidth=width, label=name)
        taken = thresholds > _THRESHOLD
        axes.plot(recall[taken][-1:], precision[taken][-1:], "o", color=colour)
    axes.legend(loc="lower left", frameon=False)
    return plot


def calibration(probabilities: Probabilities, truth: NDArray[np.bool_]) -> Plot:
    """The share that is true among candidates of like probability. A dot's area grows with their number."""
    plot, axes = _square("Probability given", "Share that is true")
    axes.plot([0, 1], [0, 1], color="silver", linestyle="--", linewidth=1)
    for place, (name, scores) in enumerate(probabilities.items()):
        bins = np.minimum((scores * BINS).astype(int), BINS - 1)
        members = [bins == each for each in np.unique(bins)]
        given, found = ([column[chosen].mean() for chosen in members] for column in (scores, truth))
        colour, width = _pen(place, len(probabilities))
        axes.plot(given, found, color=colour, linewidth=width, label=name)
        axes.scatter(given, found, [10 + 200 * chosen.mean() for chosen in members], color=colour, alpha=0.7)
    axes.legend(loc="upper left", frameon=False)
    return plot


def coverage(summary: "pd.DataFrame") -> Plot:
    """A bar for each labeling function: the candidates that it votes on alone, in agreement and in conflict."""
    rows = summary.sort_values("coverage")
    plot, axes = _axes(6.4, 1.2 + 0.22 * len(rows))
    parts = {
        "alone": rows.coverage - rows.overlap,
        "with others": rows.overlap - rows.conflict,
        "against others": rows.conflict,
    }
    left = np.zeros(len(rows))
    for (name, shares), colour in zip(parts.items(), (_COLOURS[2], "#56B4E9", _COLOURS[3]), strict=True):
        axes.barh(range(len(rows)), shares, left=left, color=colour, label=name)
        left = left + shares.to_numpy()
    axes.set_yticks(range(len(rows)), list(rows.index), fontsize="small", parse_math=False)
    axes.set(xlabel="Candidates voted on", xlim=(0, 1.05 * max(left.max(initial=0), 0.01)))
    axes.margins(y=0.01)
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=None if left.max(initial=0) < 0.1 else 0))
    plot.legend(loc="outside upper center", ncols=len(parts), frameon=False)
    return plot


def _curve(scores: NDArray[np.floating[Any]], truth: NDArray[np.bool_]) -> tuple[NDArray[Any], ...]:
    """Each distinct score from the highest down, with the precision and recall of taking all that reach it."""
    order = np.argsort(-scores)
    last = np.flatnonzero(np.diff(scores[order], append=-np.inf))
    right = np.cumsum(truth[order])[last]
    return scores[order][last], right / (last + 1), right / truth.sum()


def _pen(place: int, curves: int) -> tuple[str, float]:
    """Earlier curves are wider, so that one shows under another that runs the same way."""
    return _COLOURS[place % len(_COLOURS)], 1.2 + 1.1 * (curves - 1 - place) ** 1.5


def _square(across: str, up: str) -> tuple[Plot, Axes]:
    plot, axes = _axes(4.6, 4.2)
    axes.set(xlabel=across, ylabel=up, xlim=(-0.03, 1.03), ylim=(-0.03, 1.03))
    return plot, axes


def _axes(width: float, height: float) -> tuple[Plot, Axes]:
    plot = Plot(figsize=(width, height), layout="constrained")
    axes = plot.add_subplot()
    axes.spines[["top", "right"]].set_visible(False)
    return plot, axes
