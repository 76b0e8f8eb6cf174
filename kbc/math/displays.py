"""Cutting a display of several lines into its equations."""

import re
from dataclasses import dataclass, field

from kbc.math.commands import ENVIRONMENT_ARGUMENTS
from kbc.math.tex import Stream, Tokens, join, nesting, split, tokenize, trimmed

LINE_BY_LINE = frozenset({"align", "alignat", "flalign", "xalignat", "eqnarray", "gather", "IEEEeqnarray"})
AS_A_WHOLE = frozenset({"equation", "multline", "dmath"})
_WRAPPERS = LINE_BY_LINE | AS_A_WHOLE | {"displaymath", "subequations"}
_INNER = frozenset({"aligned", "gathered", "split", "array"})
_ARGUMENTS = ENVIRONMENT_ARGUMENTS | dict.fromkeys(("alignat", "xalignat", "array"), "om")

_DELIMITED = re.compile(r"\$\$(.*)\$\$|\\\[(.*)\\\]", re.DOTALL)
_ROW_SPACING = re.compile(r"^\*?(?:\s*\[\s*-?[\d. ]*(?:[a-z]{2}|\\[a-z]+)\s*\])?")
_RELATION = (
    r"[=<>≤≥≈≡]|:=|\\(?:leq?|geq?|leqslant|geqslant|approx|equiv|sim|simeq|propto|coloneqq|triangleq|in|to)(?![a-zA-Z])"
)
_OPERATOR = r"[-+/]|\\(?:times|cdot|pm|mp|otimes)(?![a-zA-Z])"
_PADDING = r"(?:[\s&~]|\{\s*\}|\\[,;:! ]|\\q?quad|\\left\s*\.|\\right\s*\.|\\h(?:space|phantom)\*?\{[^{}]*\})*"
_GOES_ON = re.compile(rf"{_PADDING}(?:{_RELATION}|\\(?:overset|stackrel)|(?!-[^&]*&\s*=)(?:{_OPERATOR}))")
_LEFT_OPEN = re.compile(rf"(?:{_RELATION}|{_OPERATOR}){_PADDING}$")
_HAS_RELATION = re.compile(_RELATION)


@dataclass(slots=True)
class DisplayedEquation:
    """Lines of a display that have at most one number between them."""

    rows: list[Tokens]
    numbered: bool = False
    r"""Whether LaTeX prints a number or a `\tag` beside it."""
    tag: str | None = None
    keys: list[str] = field(default_factory=list)
    r"""The arguments of its `\label` commands."""

    @property
    def latex(self) -> str:
        cells = [[trimmed(cell) for cell in split(row, "&")] for row in self.rows]
        if len(cells) == 1:
            pairs = (" ".join(filter(None, cells[0][i : i + 2])) for i in range(0, len(cells[0]), 2))
            return r" \quad ".join(filter(None, pairs))
        name = "aligned" if any(len(row) > 1 for row in cells) else "gathered"
        body = r" \\ ".join(" & ".join(row).strip() for row in cells)
        return rf"\begin{{{name}}} {body} \end{{{name}}}"


def split_display(latex: str) -> list[tuple[str, str | None]]:
    r"""The equations of a display, each with the label that its `\tag` gives.

    >>> split_display(r"\begin{align} a &= b \tag{1} \\ c &= d \tag{2} \end{align}")
    [('a = b', '1'), ('c = d', '2')]
    """
    latex = latex.strip()
    if match := _DELIMITED.fullmatch(latex):
        latex = match[1] or match[2] or ""
    return [(equation.latex, equation.tag) for equation in displayed_equations(tokenize(latex))]


def displayed_equations(tokens: Tokens, environment: str = "") -> list[DisplayedEquation]:
    """The equations in the content of an environment, or of a display that has none."""
    several_tags = tokens.count(r"\tag") > 1
    while unwrapped := _unwrap(tokens, _WRAPPERS | _INNER if several_tags else _WRAPPERS):
        environment, tokens = unwrapped
    name = environment.removesuffix("*")
    stream = Stream(tokens)
    stream.arguments(_ARGUMENTS.get(name, ""))
    first, *rest = split(list(stream), r"\\", r"\cr")
    rows = [first, *(tokenize(_ROW_SPACING.sub("", join(row))) for row in rest)]
    if name.endswith("eqnarray"):
        rows = [_two_columns(row) for row in rows]
    counted = environment in LINE_BY_LINE or environment in AS_A_WHOLE
    lines = [_line(row, counted) for row in rows]
    if name in LINE_BY_LINE or several_tags:
        return _gather([line for line in lines if line.rows])
    whole = DisplayedEquation([], counted and not {r"\nonumber", r"\notag"} & set(tokens))
    for line in lines:
        line.numbered = line.tag is not None
        _absorb(whole, line)
    return [whole] if whole.rows else []


def _unwrap(tokens: Tokens, names: frozenset[str]) -> tuple[str, Tokens] | None:
    stream = Stream(tokens)
    if stream.take(r"\begin") and (name := stream.name()).removesuffix("*") in names:
        content = stream.environment(name)
        if stream.peek() in ("", r"\tag", r"\label", ".", ","):
            return name, [*content, *stream]
    return None


def _two_columns(row: Tokens) -> Tokens:
    left, *right = split(row, "&")
    return [*left, "&", *(token for cell in right for token in cell)] if right else left


def _line(row: Tokens, numbered: bool) -> DisplayedEquation:
    line = DisplayedEquation([], numbered)
    stream = Stream(row)
    kept: Tokens = []
    for token in stream:
        if token == r"\label":
            line.keys.append(join(stream.arguments("om")[0]).strip())
        elif token == r"\tag":
            line.tag = _printed(stream.arguments("sm")[0])
        elif token == r"\eqno":
            line.tag = _printed(list(stream))
        elif token in (r"\nonumber", r"\notag", r"\IEEEnonumber"):
            line.numbered = False
        else:
            kept.append(token)
    line.numbered |= line.tag is not None
    if any(token != "&" and not token.isspace() for token in kept):
        line.rows.append(kept)
    return line


def _printed(tag: Tokens) -> str | None:
    plain = "".join(t for t in tag if not nesting(t) and t not in ("$", r"\text", r"\mathrm", r"\rm")).strip()
    return (plain[1:-1].strip() if plain.startswith("(") and plain.endswith(")") else plain) or None


def _gather(lines: list[DisplayedEquation]) -> list[DisplayedEquation]:
    equations: list[DisplayedEquation] = []
    for line in lines:
        if equations and not (line.numbered and equations[-1].numbered) and _continues(equations[-1], line):
            _absorb(equations[-1], line)
        else:
            equations.append(line)
    return equations


def _continues(equation: DisplayedEquation, line: DisplayedEquation) -> bool:
    before, latex = join(equation.rows[-1]), join(line.rows[0])
    has_relation = _HAS_RELATION.search(join(_outside_groups(line.rows[0])))
    return bool(_GOES_ON.match(latex) or _LEFT_OPEN.search(before) or not has_relation)


def _outside_groups(tokens: Tokens) -> Tokens:
    stream = Stream(tokens)
    outside = []
    for token in stream:
        if token == "{":
            stream.until("}")
        outside.append(token)
    return outside


def _absorb(equation: DisplayedEquation, line: DisplayedEquation) -> None:
    equation.rows += line.rows
    equation.keys += line.keys
    equation.numbered |= line.numbered
    equation.tag = equation.tag or line.tag
