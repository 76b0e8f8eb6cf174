"""Sorts cells into rows, and lets those that stand for several rows span them."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from statistics import median

from .block import Block
from .columns import Columns
from .rules import Ruling

_HALF_HEIGHT = 0.3  # ems from the middle of a line within which another is level with it
_SQUEEZED = 1.7  # row pitches: a text between rows that are closer than this has no row of its own
_OFF_CENTRE = 0.4  # row pitches by which a label may miss the middle of its rows


@dataclass(slots=True, eq=False)
class Row:
    """Blocks that stand level with one another, and the middles of the first and last lines that they share."""

    blocks: list[Block]
    top: float
    bottom: float


def find_rows(blocks: Sequence[Block], ruling: Ruling, ruled_above: float, em: float) -> list[Row]:
    """Set each block's rows. Above the height `ruled_above`, only rules and stacked cells part rows."""
    rows = _level_sets(blocks, em)
    pitch = row_pitch(rows, em)
    kept = rows[:1]
    for row, following in zip(rows[1:], [*rows[2:], None], strict=False):
        previous = kept[-1]
        if following and _is_squeezed(previous, row, following, pitch):
            previous.blocks += [block for block in row.blocks if block not in previous.blocks]
            following.blocks += [block for block in row.blocks if block not in following.blocks]
        elif _is_same_row(previous, row, ruling, row.top < ruled_above, em):
            previous.blocks += [block for block in row.blocks if block not in previous.blocks]
            previous.bottom = row.bottom
        else:
            kept.append(row)
    kept = _without_split_cells(kept, ruling)
    for index, row in enumerate(kept):
        for block in row.blocks:
            block.rows = range(block.rows.start if block.rows else index, index + 1)
    for index, row in enumerate(kept):
        if own := [block for block in row.blocks if len(block.rows) == 1]:
            row.top, row.bottom = min(block.top for block in own), max(block.bottom for block in own)
    return kept


def row_pitch(rows: Sequence[Row], em: float) -> float:
    """The usual distance between two cells, one above the other."""
    last: dict[int, Block] = {}
    drops = []
    for block in dict.fromkeys(block for row in rows for block in row.blocks):
        if upper := last.get(block.columns.start):
            drops.append(block.top - upper.bottom)
        last[block.columns.start] = block
    return median(drops) if drops else em


def heighten(blocks: Sequence[Block], rows: list[Row], head: int, columns: Columns, ruling: Ruling, em: float) -> None:
    """Let labels span the blank places above and below them, as far as rules or their centring show."""
    taken = {(row, col) for block in blocks for row in block.rows for col in block.columns}
    titles = {i for i, row in enumerate(rows) if i >= head and _is_title(row)}
    pitch = row_pitch(rows, em)
    hanging = _hanging_columns(blocks, head, titles, taken)
    for block in blocks:
        x = block.box.centre_x
        part = range(head) if block.rows.start < head else range(head, len(rows))

        def is_free(row: int, border: int, block: Block = block, x: float = x, part: range = part) -> bool:
            if row not in part or any((row, col) in taken for col in block.columns) or row in titles:
                return False
            return not ruling.parts_rows(rows[border - 1].bottom, rows[border].top, x)

        start, stop = block.rows.start, block.rows.stop
        while is_free(start - 1, start):
            start -= 1
        while is_free(stop, stop):
            stop += 1
        if (room := range(start, stop)) != block.rows:
            if block.rows.start >= head and block.columns.start in hanging and not ruling.upright:
                continue
            block.rows = _span(block, room, rows, ruling, pitch, taken)
            taken.update((row, col) for row in block.rows for col in block.columns)


def _span(
    block: Block, room: range, rows: list[Row], ruling: Ruling, pitch: float, taken: set[tuple[int, int]]
) -> range:
    ruled_beside = all(ruling.level_between(rows[row - 1].bottom, rows[row].top) for row in room[1:])
    if ruled_beside and ruling.upright:
        return room
    col = block.columns.start
    is_label = not block.numeric and col < 2
    if not (is_label or col == 0 or len(block.rows) > 1):
        return block.rows
    if block.rows.start > room.start and _is_boxed(room, block, rows, ruling) and block.rows.stop < room.stop:
        return room
    middle = (block.top + block.bottom) / 2
    choices = [
        range(start, stop)
        for start in range(room.start, block.rows.start + 1)
        for stop in range(block.rows.stop, room.stop + 1)
        if abs((rows[start].top + rows[stop - 1].bottom) / 2 - middle) < _OFF_CENTRE * pitch
    ]
    return max((choice for choice in choices if choice.start == room.start), key=len, default=block.rows)


def _is_title(row: Row) -> bool:
    first = row.blocks[0]
    return len(row.blocks) == 1 and (len(first.columns) > 1 or first.columns.start == 0)


def _hanging_columns(blocks: Sequence[Block], head: int, titles: set[int], taken: set[tuple[int, int]]) -> set[int]:
    """The columns whose labels stand at the top of their groups, not in the middle."""
    first = next(row for row in count(head) if row not in titles)
    return {
        b.columns.start
        for b in blocks
        if b.rows == range(first, first + 1) and (first + 1, b.columns.start) not in taken
    }


def _is_boxed(room: range, block: Block, rows: list[Row], ruling: Ruling) -> bool:
    x = block.box.centre_x
    return all(
        border in (0, len(rows)) or ruling.parts_rows(rows[border - 1].bottom, rows[border].top, x)
        for border in (room.start, room.stop)
    )


def _level_sets(blocks: Sequence[Block], em: float) -> list[Row]:
    """The largest sets of blocks that all reach some one height. A tall block may be in several."""
    reach = _HALF_HEIGHT * em
    events = sorted(
        (y, ends, i) for i, b in enumerate(blocks) for y, ends in ((b.top - reach, False), (b.bottom + reach, True))
    )
    rows: list[Row] = []
    level: dict[Block, None] = {}
    for (top, ends, i), (bottom, next_ends, _) in pairwise(events):
        if ends:
            del level[blocks[i]]
        else:
            level[blocks[i]] = None
            if next_ends:
                rows.append(Row(list(level), *sorted((top + reach, bottom - reach))))
    return rows


def _clash(upper: Row, lower: Row) -> bool:
    return any(a is not b and a.shares_column(b) for a in upper.blocks for b in lower.blocks)


def _is_squeezed(previous: Row, row: Row, following: Row, pitch: float) -> bool:
    near = following.top - previous.bottom < _SQUEEZED * pitch
    return near and _clash(previous, following) and not _clash(previous, row) and not _clash(row, following)


def _is_same_row(upper: Row, lower: Row, ruling: Ruling, ruled: bool, em: float) -> bool:
    near = ruled or lower.top - upper.bottom < 0.85 * em
    return near and not ruling.level_between(upper.bottom, lower.top) and not _clash(upper, lower)


def _without_split_cells(rows: list[Row], ruling: Ruling) -> list[Row]:
    """Where most cells are centred on two rows, those are one row and the others are wrapped."""
    kept = rows[:1]
    for row in rows[1:]:
        previous = kept[-1]
        shared = [block for block in row.blocks if block in previous.blocks]
        uppers = {block.columns: block for block in previous.blocks if block not in shared}
        lowers = [block for block in row.blocks if block not in shared]
        if (
            shared
            and len(shared) >= len(lowers)
            and all(block.columns in uppers for block in lowers)
            and max(block.columns.start for block in shared) > max((b.columns.start for b in lowers), default=0)
            and not ruling.level_between(previous.bottom, row.top)
            and not any(block in later.blocks for later in rows[rows.index(row) + 1 :][:1] for block in lowers)
        ):
            for block in lowers:
                uppers[block.columns].lines += block.lines
            previous.bottom = row.bottom
        else:
            kept.append(row)
    return kept
