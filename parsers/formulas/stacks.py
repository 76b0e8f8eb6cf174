"""Pieces that stand over and under another: fractions, roots, accents, limits and braces.

Each reader takes the piece that such a structure hangs on. If it finds the structure, it puts one piece in place of
all its parts and returns True.
"""

from collections.abc import Sequence
from dataclasses import replace as changed

from .line import read_line
from .piece import SMALLER, Piece, box_of, combine, left_to_right, middle_of, replace, share_baseline
from .rows import full_size, split_rows
from .symbols import FUNCTIONS, WIDE_ACCENTS, Role
from .writing import script_latex

ABOVE, BELOW = -1, 1
# All in ems.
FRACTION_GAP = 1.0  # from a bar to its numerator or denominator
LINE_GAP = 0.5  # from an overline, accent or brace to what it marks
LIMIT_GAP = 0.6
OFF_CENTRE = 0.22
OVERHANG = 0.2  # by which a part may stick out past its bar
SURE_OF_OFF_CENTRE = 0.7

ARROW_ACCENTS = {"→": r"\vec", "⟶": r"\overrightarrow", "←": r"\overleftarrow", "⟵": r"\overleftarrow"}
ARROW_ACCENTS |= {"↔": r"\overleftrightarrow", "⟷": r"\overleftrightarrow", "⇀": r"\vec"}
LONG_ARROWS = {"⟶": r"\xrightarrow", "⟵": r"\xleftarrow"}


def _gap(anchor: Piece, piece: Piece, side: int) -> float:
    return piece.box.y0 - anchor.box.y1 if side == BELOW else anchor.box.y0 - piece.box.y1


def _spanned(pieces: Sequence[Piece], anchor: Piece, side: int, reach: float) -> list[Piece]:
    """The line of pieces next to the anchor on one side, within its width."""
    column = [
        piece
        for piece in pieces
        if piece is not anchor
        and anchor.box.x0 - 0.02 * piece.size < piece.box.centre_x < anchor.box.x1 + 0.02 * piece.size
        and (piece.box.centre_y - anchor.box.centre_y) * side > 0
        and _gap(anchor, piece, side) > -0.25 * piece.size
    ]
    walls = [p for p in pieces if p.role is Role.RULE and p is not anchor and p.box.overlap_x(anchor.box) > 0.1 * p.size]
    wall = min((_gap(anchor, p, side) for p in walls if (p.axis - anchor.box.centre_y) * side > 0), default=1e9)
    found: list[Piece] = []
    depth = 0.0
    for piece in sorted(column, key=lambda piece: _gap(anchor, piece, side)):
        gap = _gap(anchor, piece, side)
        if gap >= wall or (not found and gap > reach * max(piece.size, 0.7 * anchor.size)):
            break
        if found and gap > depth and not any(_beside(piece, other) for other in found):
            continue
        found.append(piece)
        depth = max(depth, gap + piece.box.height - 0.05 * piece.size)
    return found


def _beside(piece: Piece, other: Piece) -> bool:
    """Whether two pieces can be of one line though their inks are at different heights, as a minus and a dot are."""
    reach = 0.2 if SMALLER < piece.size / other.size < 1 / SMALLER else 0.62
    return abs(piece.axis - other.axis) < reach * max(piece.size, other.size)


def _fills(pieces: Sequence[Piece], bar: Piece, slack: float) -> bool:
    size = full_size(pieces)
    left, right = min(piece.left for piece in pieces), max(max(piece.right, piece.box.x1) for piece in pieces)
    return abs(left - bar.box.x0) < slack * size and abs(right - bar.box.x1) < slack * size


def read_block(pieces: Sequence[Piece], script: bool = False) -> Piece:
    """Pieces that are expected to be one line, but may be a stack of them."""
    lines = [read_line(row, script) for row in split_rows(pieces)]
    if len(lines) == 1:
        return lines[0]
    rows = r" \\ ".join(line.latex for line in lines)
    return combine(lines, rf"\substack{{{rows}}}" if script else rf"\begin{{matrix}} {rows} \end{{matrix}}", lines[0])


def read_rule(pieces: list[Piece], bar: Piece, last_try: bool) -> bool:
    above, below = (_spanned(pieces, bar, side, FRACTION_GAP) for side in (ABOVE, BELOW))
    if above and below and _is_fraction(pieces, bar, above, below):
        top, bottom = read_line(above), read_line(below)
        fraction = combine([top, bottom, bar], rf"\frac{{{top.latex}}}{{{bottom.latex}}}", bar)
        fraction.floating, fraction.size = True, max(top.size, bottom.size)
        if max(abs(top.middle - bar.middle), abs(bottom.middle - bar.middle)) > 2 * OFF_CENTRE * fraction.size:
            fraction.sureness *= SURE_OF_OFF_CENTRE
        replace(pieces, [*above, *below, bar], fraction)
        return True
    for side, marked, command in ((BELOW, below, r"\overline"), (ABOVE, above, r"\underline")):
        near = marked and min(_gap(bar, piece, side) / piece.size for piece in marked) < LINE_GAP
        if near and _fills(marked, bar, 0.35) and (side == BELOW or last_try):
            _mark(pieces, bar, marked, command)
            return True
    return False


def _is_fraction(pieces: Sequence[Piece], bar: Piece, above: list[Piece], below: list[Piece]) -> bool:
    """As against an overline or underline with another line close by."""
    size = max(full_size(above), full_size(below))
    for part in (above, below):
        if max(bar.left - min(p.box.x0 for p in part), max(p.box.x1 for p in part) - bar.right) > OVERHANG * size:
            return False
    bars = [piece for piece in pieces if piece.role is Role.RULE and piece is not bar]
    outside = [
        piece
        for piece in pieces
        if piece.role is not Role.RULE
        and -0.1 * size < max(piece.left - bar.right, bar.left - piece.right) < 0.6 * size
        and not any(o.left < piece.middle < o.right and abs(o.axis - bar.axis) < 0.2 * size for o in bars)
    ]
    if any(abs(piece.axis - bar.axis) < 0.12 * size for piece in outside):
        return True
    mains = [max(part, key=lambda piece: piece.size) for part in (above, below)]
    if any(share_baseline(main, piece) for main in mains for piece in outside if not piece.floating):
        # The parts of a small fraction may be level with a neighbour's scripts.
        return size < SMALLER * bar.size and all(abs(middle_of(p) - bar.middle) < 0.1 * size for p in (above, below))
    return True


def _mark(pieces: list[Piece], mark: Piece, marked: Sequence[Piece], command: str) -> Piece:
    line = read_line(marked)
    if len(marked) == 1 and marked[0].role is Role.NAME and not marked[0].bold and len(marked[0].text) == 1:
        line.latex = rf"\mathrm{{{line.latex}}}" if line.latex.isalpha() else line.latex
    if len(marked) == 1 and command == r"\overline" and len(marked[0].text) == 1 and mark.text:
        command = r"\bar"
    whole = combine([line, mark], f"{command}{{{line.latex}}}", line)
    whole.left, whole.right = line.left, line.right
    replace(pieces, [mark, *marked], whole)
    return whole


def read_root(pieces: list[Piece], radical: Piece, bar: Piece) -> bool:
    size = radical.size
    inside = [
        piece
        for piece in pieces
        if piece not in (radical, bar)
        and bar.box.x0 < piece.box.centre_x < bar.box.x1
        and bar.box.y0 < piece.box.centre_y < radical.box.y1 + 0.05 * size
        and piece.role is not Role.RULE
    ]
    if not inside:
        return False
    line = read_block(inside)
    index = _root_index(pieces, radical, line.size)
    degree = [read_line(index, script=True)] if index else []
    option = "".join(f"[{part.latex}]" if "]" not in part.latex else f"[{{{part.latex}}}]" for part in degree)
    whole = combine([radical, bar, line, *degree], rf"\sqrt{option}{{{line.latex}}}", line)
    replace(pieces, [radical, bar, *inside, *index], whole)
    return True


def _root_index(pieces: Sequence[Piece], radical: Piece, size: float) -> list[Piece]:
    box = radical.box
    level = [p for p in pieces if p.size < 0.8 * size and box.y0 - 0.2 * size < p.box.centre_y < box.centre_y + 0.1 * size]
    index = [piece for piece in level if box.x0 + 0.1 * size < piece.box.x1 < box.x1 and piece is not radical]
    for piece in reversed(left_to_right(level)) if index else []:
        start = min(part.left for part in index)
        if piece not in index and abs(start - piece.right) < 0.08 * size and share_baseline(piece, index[0]):
            index.append(piece)
    return index


def read_accent(pieces: list[Piece], accent: Piece) -> bool:
    command = ARROW_ACCENTS.get(accent.text, accent.latex)
    under = [
        piece
        for piece in pieces
        if piece is not accent
        and piece.role is not Role.RULE
        and piece.box.overlap_x(accent.box) > -0.1 * piece.size
        and piece.box.centre_y > accent.box.centre_y
        and -0.3 * piece.size < _gap(accent, piece, BELOW) < LINE_GAP * piece.size
    ]
    if not under:
        return False
    # The accent of a slanted letter sits to the right of its middle.
    base = min(under, key=lambda p: abs(p.box.centre_x + 0.08 * p.size - accent.box.centre_x) + _gap(accent, p, BELOW) / 2)
    marked = [base]
    if accent.box.width > 0.62 * base.size:
        spanned = _spanned(pieces, changed(accent, box=accent.box.padded(0.04 * base.size)), BELOW, LINE_GAP)
        spanned = [piece for piece in spanned if piece is not accent]
        if spanned and abs(middle_of(spanned) - accent.box.centre_x) < abs(base.middle - accent.box.centre_x) + 0.01:
            marked = spanned
        elif sum(piece.size > SMALLER * base.size for piece in spanned) > 1:
            marked = spanned
    if accent.role is not Role.ACCENT and not _is_arrow_accent(pieces, accent, marked):
        return False
    if len(marked) > 1 or len(base.text) > 1:
        command = WIDE_ACCENTS.get(command, command)
    base.latex = {r"\imath": "i", r"\jmath": "j"}.get(base.latex, base.latex)
    _mark(pieces, accent, marked, command)
    return True


def _is_arrow_accent(pieces: Sequence[Piece], arrow: Piece, marked: list[Piece]) -> bool:
    """As against an arrow with a label under it, or one in the line above."""
    size = full_size(marked)
    in_line = any(
        piece is not arrow and piece.text not in ARROW_ACCENTS and share_baseline(arrow, piece)
        for piece in pieces
        if max(piece.left - arrow.right, arrow.left - piece.right) < 0.4 * size
    )
    return size > SMALLER * arrow.size and not in_line and min(_gap(arrow, p, BELOW) for p in marked) < 0.3 * size


def read_brace(pieces: list[Piece], brace: Piece) -> bool:
    side = ABOVE if brace.latex == r"\underbrace" else BELOW
    marked = _spanned(pieces, brace, side, FRACTION_GAP)
    if not marked:
        return False
    label = _limit(pieces, changed(brace, size=max(brace.size, full_size(marked)), role=Role.LARGE), -side)
    whole = _mark(pieces, brace, marked, brace.latex)
    if label:
        note = read_block(label, script=True)
        labelled = combine([whole, note], whole.latex + script_latex("_" if side == ABOVE else "^", note.latex), whole)
        labelled.scripted = True
        replace(pieces, [whole, *label], labelled)
    return True


def read_limits(pieces: list[Piece], base: Piece) -> bool:
    if "int" in base.latex and any(_is_side_script(piece, base) for piece in pieces):
        return False
    for operator, parts in _operators(pieces, base):
        above, below = (_limit(pieces, operator, side) for side in (ABOVE, BELOW))
        if above or below:
            top, bottom = (read_block(limit, script=True) if limit else None for limit in (above, below))
            latex, scripted = _with_limits(operator, top, bottom)
            role = Role.LARGE if operator.role is Role.NAME else operator.role
            whole = combine([part for part in (operator, top, bottom) if part], latex, operator, role)
            whole.scripted = scripted
            replace(pieces, [*parts, *above, *below], whole)
            return True
    return False


def _is_side_script(piece: Piece, base: Piece) -> bool:
    beside = base.box.centre_x < piece.left < base.box.x1 + 0.15 * base.size
    inset = base.box.overlap_y(piece.box) > 0.3 * piece.box.height
    return beside and inset and piece.size < SMALLER * base.size and abs(piece.axis - base.axis) > 0.3 * base.size


def _operators(pieces: Sequence[Piece], base: Piece) -> list[tuple[Piece, list[Piece]]]:
    """What limits may be centred on: the base, or a name of two words such as `arg max`."""
    choices = [(base, [base])]
    for other in pieces if base.text in ("lim", "arg", "ess", "sup", "inf", "max", "min") else []:
        first, second = left_to_right([base, other])
        if other is base or other.role is not Role.NAME or second.left - first.right > 0.4 * base.size:
            continue
        if share_baseline(base, other) and first.text in ("lim", "arg", "ess"):
            words = first.text + second.text
            latex = "\\" + words if words in ("limsup", "liminf") else rf"\operatorname*{{{first.text}\,{second.text}}}"
            choices.append((combine([first, second], latex, base, Role.NAME), [first, second]))
    return choices


def _with_limits(operator: Piece, top: Piece | None, bottom: Piece | None) -> tuple[str, bool]:
    """The LaTeX, and whether it ends in scripts."""
    latex = operator.latex
    if operator.role is Role.LARGE or (operator.role is Role.NAME and not operator.bold and len(operator.text) != 1):
        latex = latex.replace(r"\mathrm", r"\operatorname*") + (r"\limits" if latex.endswith("int") else "")
        scripts = [script_latex(mark, limit.latex) for mark, limit in (("_", bottom), ("^", top)) if limit]
        return latex + "".join(scripts), True
    if operator.text in LONG_ARROWS and (operator.width > 1.75 * operator.size or operator.width < 1.5 * operator.size):
        option = f"[{{{bottom.latex}}}]" if bottom else ""
        return f"{LONG_ARROWS[operator.text]}{option}{{{top.latex if top else ''}}}", False
    if bottom:
        latex = rf"\underset{{{bottom.latex}}}{{{latex}}}"
    if top:
        command = r"\stackrel" if operator.role is Role.RELATION else r"\overset"
        latex = f"{command}{{{top.latex}}}{{{latex}}}"
    return latex, False


def _limit(pieces: Sequence[Piece], base: Piece, side: int) -> list[Piece]:
    """The small type that is centred over or under a base, in one line or several."""
    found: list[Piece] = []
    edge = base
    while line := _limit_line(pieces, base, edge, side):
        found += line
        edge = changed(base, box=box_of(line))
        if base.role not in (Role.LARGE, Role.NAME):
            break
    return found


def _limit_line(pieces: Sequence[Piece], base: Piece, edge: Piece, side: int) -> list[Piece]:
    size = base.size
    takes_limits = base.role is Role.LARGE or (base.role is Role.NAME and (base.text in FUNCTIONS or not base.text))
    reach = (LIMIT_GAP if takes_limits and edge is base else 0.35) * size
    beyond = [
        piece
        for piece in pieces
        if -0.08 * size < _gap(edge, piece, side) < reach + 0.8 * size
        and (piece.size < (0.95 if base.floating else SMALLER) * size or (piece.floating and piece.text in "()[]|"))
        and piece.role not in (Role.RULE, Role.BRACE)
    ]
    seeds = [p for p in beyond if p.box.overlap_x(base.box) > 0 and _gap(edge, p, side) < reach]
    if not seeds:
        return []
    nearest = min(_gap(edge, piece, side) for piece in seeds)
    seed = max((p for p in seeds if _gap(edge, p, side) < nearest + 0.25 * size), key=lambda piece: piece.size)
    row = [p for p in beyond if p is seed or _beside(p, seed) or p.box.overlap_y(seed.box) > 0.2 * p.size]
    row += [p for p in beyond if p not in row and p.size < SMALLER * seed.size and _trails(p, row, size)]
    row = left_to_right(row)
    line = _centred_run(row, row.index(seed), base)
    if not line or any(_blocks(piece, edge, line, side) for piece in pieces if piece.role is Role.RULE):
        return []
    if (not takes_limits or edge is not base) and _follows_a_base(pieces, line, base):
        return []
    return line


def _trails(piece: Piece, row: Sequence[Piece], size: float) -> bool:
    return any(abs(piece.left - o.right) < 0.15 * size and piece.box.overlap_y(o.box) > -0.1 * size for o in row)


def _centred_run(row: list[Piece], seed: int, base: Piece) -> list[Piece]:
    """The longest unbroken run around the seed that is centred on the base; neighbours' limits may touch it."""
    size = base.size
    first = last = seed
    while first and row[first].left - max(piece.right for piece in row[:first]) < 0.5 * size:
        first -= 1
    while last + 1 < len(row) and row[last + 1].left - max(piece.right for piece in row[: last + 1]) < 0.5 * size:
        last += 1

    def apart(at: int) -> bool:
        return at in (first, last + 1) or row[at].left - max(piece.right for piece in row[:at]) > 0.1 * size

    slack = (OFF_CENTRE + (0.15 if "int" in base.latex else 0)) * size
    runs = [row[a:b] for a in range(first, seed + 1) if apart(a) for b in range(seed + 1, last + 2) if apart(b)]
    centred = [run for run in runs if abs(middle_of(run) - base.middle) < slack]
    exact = [run for run in centred if abs(middle_of(run) - base.middle) < 0.07 * size]
    return max(exact or centred, key=len, default=[])


def _blocks(rule: Piece, edge: Piece, line: list[Piece], side: int) -> bool:
    top, bottom = sorted((edge.box.centre_y, box_of(line).centre_y))
    return top < rule.axis < bottom and rule.left < edge.middle < rule.right


def _follows_a_base(pieces: Sequence[Piece], line: list[Piece], base: Piece) -> bool:
    """Whether small type is rather the script of something else."""
    first = line[0]
    return any(
        piece is not base
        and piece not in line
        and piece.role is not Role.RULE
        and -0.25 * base.size < first.left - piece.right < 0.15 * base.size
        and piece.left < first.left
        and piece.box.overlap_y(first.box) > -0.05 * base.size
        for piece in pieces
    )
