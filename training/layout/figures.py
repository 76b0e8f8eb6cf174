"""Draws the figures that typeset pages include: plots, diagrams and things like photographs."""

import random
from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure


def draw_figures(folder: Path, count: int, words: Sequence[str], seed: int) -> list[Path]:
    """Write PNG files, keeping those that are there already."""
    paths = [folder / f"figure-{number}.png" for number in range(count)]
    for number, path in enumerate(paths):
        if not path.exists():
            _figure(random.Random(f"{seed} {number}"), words).savefig(path, dpi=130, bbox_inches="tight")
            cv2.imwrite(str(path), np.asarray(cv2.imread(str(path), cv2.IMREAD_GRAYSCALE)))
    return paths


def _figure(rng: random.Random, words: Sequence[str]) -> Figure:
    rows, columns = rng.choice([(1, 1)] * 5 + [(1, 2), (1, 2), (2, 1), (2, 2), (1, 3)])
    figure = Figure(figsize=(rng.uniform(3.5, 5) * columns**0.6, rng.uniform(1.8, 3.2) * rows**0.7))
    figure.subplots_adjust(wspace=0.35, hspace=0.5)
    draw = rng.choice([_plot, _plot, _plot, _diagram, _diagram, _photograph])
    for axes in figure.subplots(rows, columns, squeeze=False).flat:
        draw(axes, rng, words)
    return figure


def _plot(axes: Axes, rng: random.Random, words: Sequence[str]) -> None:
    noise, form, points = np.random.default_rng(rng.getrandbits(32)), rng.random(), rng.choice([5, 8, 30, 200])
    for series in range(rng.randint(1, 4)):
        values, name = noise.normal(size=points).cumsum() * 10 ** rng.randint(0, 1), rng.choice(words)
        if form < 0.55:
            axes.plot(values, rng.choice(["-", "--", "k-", "k:", "o-" if points < 40 else "-"]), label=name)
        elif form < 0.8:
            axes.bar(np.arange(5) + series / 5, abs(values[:5]), 0.2, label=name, hatch=rng.choice(["", "", "//"]))
        else:
            axes.scatter(noise.normal(size=points), values, s=rng.choice([3, 12]), label=name)
    axes.set(xlabel=_phrase(rng, words), ylabel=_phrase(rng, words), title=_phrase(rng, words) * (rng.random() < 0.3))
    axes.grid(rng.random() < 0.3)
    axes.spines[["top", "right"]].set_visible(rng.random() < 0.6)
    if rng.random() < 0.6:
        axes.legend(loc=rng.randint(1, 4), frameon=rng.random() < 0.6)


def _diagram(axes: Axes, rng: random.Random, words: Sequence[str]) -> None:
    across, down = rng.randint(2, 5), rng.randint(2, 5)
    places = [(x / (across - 1), y / (down - 1)) for x in range(across) for y in range(down)]
    places = rng.sample(places, max(3, len(places) * 2 // 3))
    shape, fill = rng.choice(["round", "square", "circle", "", ""]), rng.choice(["white", "white", "0.85"])
    arrow = {"arrowstyle": rng.choice(["->", "-"]), "shrinkA": 10, "shrinkB": 10}
    family = rng.choice(["STIXGeneral", "DejaVu Sans"])
    for place in places:
        text = f"${rng.choice('xyzABEvw')}_{rng.randint(0, 9)}$" if shape == "circle" else rng.choice(words)[:9]
        frame = {"boxstyle": shape, "fc": fill} if shape else None
        axes.text(*place, text, ha="center", va="center", bbox=frame, family=family)
        near = sorted(places, key=lambda other: abs(other[0] - place[0]) + abs(other[1] - place[1]))
        axes.annotate("", place, rng.choice(near[1:4]), arrowprops=arrow, zorder=0)
    axes.set(xlim=(-0.1, 1.1), ylim=(-0.1, 1.1))
    axes.set_axis_off()


def _photograph(axes: Axes, rng: random.Random, words: Sequence[str]) -> None:
    noise = np.random.default_rng(rng.getrandbits(32))
    layers = [cv2.resize(noise.normal(size=(n, n)), (240, 180)) / n ** rng.uniform(0.3, 1) for n in (3, 9, 30, 90)]
    axes.imshow(np.sum(layers, axis=0), cmap=rng.choice(["gray", "viridis", "hot"]), aspect="auto")
    axes.set_title(rng.choice(["", "(a)", _phrase(rng, words)]))
    axes.axis(rng.choice(["off", "off", "on"]))


def _phrase(rng: random.Random, words: Sequence[str]) -> str:
    return " ".join(rng.choices(words, k=rng.randint(1, 3))).capitalize()
