"""Finds the areas where text alone falls into columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .phrases import Band, Phrase, box_of, find_bands
from .wording import is_caption, is_note, is_symbol_heading

_COLUMN_GAP = 0.8  # ems
_WIDEST_ROW_GAP = 3.0  # ems between baselines
_MOST_LONE_LINES = 4  # in a row: wrapped cells and section titles
_GUTTER_WITNESSES = 5  # lines of prose that start at the second column of a page


def aligned_areas(phrases: Sequence[Phrase], em: float) -> Iterator[list[Band]]:
    """Runs of lines that share a channel of white space: across the page first, then in each of its columns."""
    gutter = _gutter(phrases)
    if gutter is None:
        yield from _runs(find_bands(phrases), em)
        return
    width = gutter - min(phrase.box.x0 for phrase in phrases)
    for run in _runs(find_bands(phrases), em):
        if not any(phrase.prose and phrase.box.width > 0.8 * width for band in run for phrase in band):
            yield run
    yield from _runs(find_bands(p for p in phrases if p.box.x0 < gutter), em)
    yield from _runs(find_bands(p for p in phrases if p.box.x1 > gutter), em)


def _gutter(phrases: Sequence[Phrase]) -> float | None:
    """The x just left of the second column of a page of two."""
    prose = [phrase for phrase in phrases if phrase.prose]
    if not prose:
        return None
    box = box_of(phrases)
    starts = Counter(round(p.box.x0 / p.size) for p in prose if 0.45 < (p.box.x0 - box.x0) / box.width < 0.6)
    if not starts or starts.most_common(1)[0][1] < _GUTTER_WITNESSES:
        return None
    start = starts.most_common(1)[0][0]
    return min(p.box.x0 - p.size / 2 for p in prose if round(p.box.x0 / p.size) == start)


def _channels(band: Band) -> list[tuple[float, float]]:
    return [(a.box.x1, b.box.x0) for a, b in pairwise(band) if b.box.x0 - a.box.x1 >= _COLUMN_GAP * a.size]


def _narrowed(channels: list[tuple[float, float]], band: Band, em: float) -> list[tuple[float, float]]:
    """What is left of channels once a line has been added."""
    for phrase in band:
        pieces = [
            piece for x0, x1 in channels for piece in ((x0, min(x1, phrase.box.x0)), (max(x0, phrase.box.x1), x1))
        ]
        channels = [(x0, x1) for x0, x1 in pieces if x1 - x0 >= _COLUMN_GAP * em / 2]
    return channels


def _runs(bands: list[Band], em: float) -> Iterator[list[Band]]:
    start = 0
    while start < len(bands):
        stop = _end_of_run(bands, start, em)
        if sum(len(band) > 1 for band in bands[start:stop]) >= 2:
            yield bands[start:stop]
        start = stop


def _end_of_run(bands: list[Band], start: int, em: float) -> int:
    channels = _channels(bands[start])
    stop = start + 1
    if not channels or is_caption(bands[start]):
        return stop
    for i in range(start + 1, len(bands)):
        band, drop = bands[i], bands[i][0].baseline - bands[i - 1][0].baseline
        if drop > _WIDEST_ROW_GAP * em or i - stop > _MOST_LONE_LINES or is_caption(band) or is_symbol_heading(band):
            break
        narrowed = _narrowed(channels, band, em)
        if not narrowed or (len(band) == 1 and (is_note(band) or (band[0].prose and len(narrowed) < len(channels)))):
            break
        if len(band) > 1:
            channels, stop = narrowed, i + 1
        elif i == stop and band[0].box.x0 > channels[0][0] and drop < 1.5 * em:
            stop = i + 1
    return stop
