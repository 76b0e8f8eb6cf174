"""Sentences and formulas from real LaTeX sources, reduced to what is safe to typeset and has one right labelling."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

_COMMAND = re.compile(r"\\([A-Za-z]+)")
_MATH_COMMANDS = frozenset(
    """alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho varrho sigma
    tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell hbar partial nabla infty
    frac tfrac dfrac binom sqrt sum prod int oint bigcup bigcap bigoplus lim limsup max min sup inf arg det dim exp log
    ln sin cos tan sinh cosh tanh ker deg gcd Pr pmod bmod mod hat widehat tilde widetilde bar overline underline vec
    dot ddot mathrm mathbf mathit mathcal mathbb mathfrak mathsf boldsymbol text textrm operatorname rm bf cal left
    right big Big bigl bigr langle rangle lfloor rfloor lceil rceil vert Vert mid le leq ge geq ne neq ll gg sim simeq
    approx equiv cong propto in notin subset subseteq supset cup cap setminus to rightarrow leftarrow Rightarrow mapsto
    leftrightarrow Leftrightarrow times cdot pm mp circ ast star otimes oplus wedge vee neg forall exists emptyset perp
    parallel prime dagger top odot ldots cdots dots quad colon displaystyle limits lesssim gtrsim""".split()  # noqa: SIM905
)
_PROSE_COMMANDS = frozenset({"emph", "textit", "textbf", "texttt", "textsc"})
_UNSAFE = re.compile(r"[&#$%]|\\\\|[^ -~]|\\$")
_NUMBERS_ONLY = re.compile(r"(?:[-+\d\s.,()\[\]<>~/:{}]|\\(?:pm|sim|approx|times|leq?|geq?|[,; ]))*")
# Authors put a script, a unit or half a relation between dollar signs, where others would choose other edges.
_ARGUABLE = re.compile(
    r"^[{}\s]*[_^]|[-=+<>(]$|\\(?:sim|times|approx|pm|in|to|cdot|rightarrow)$|\\circ\W*$"
    r"|[\d}](?:\\[,; ]|[~\s])*\{?\\(?:rm|mathrm|text|textrm)\b[^=]*$|\d(?:\\[,; ]|[~\s])*\\mu$"
    r"|^\{?\\(?:text\w*|rm|mathrm)\W*[A-Za-z ]+\W*$"
)
_SPLIT_FORMULA = re.compile(r"\0\s*[=<>+/\0]|[=<>+/]\s*\0|\w\0|\0\w|[=_^<>]")
_DISPLAY = re.compile(r"\\begin\{(equation|align|eqnarray)\*?\}(.*?)\\end\{\1\*?\}", re.DOTALL)
_LONGEST_FORMULA = 160


@dataclass
class Paper:
    """Sentences in which each formula is `\\M{...}`, and the display equations that go with them."""

    sentences: list[str] = field(default_factory=list)
    displays: list[str] = field(default_factory=list)


def read_papers(path: Path) -> list[Paper]:
    """Read JSON lines of `{"doc", "text"}`, each a paragraph of LaTeX."""
    papers: dict[str, Paper] = defaultdict(Paper)
    for row in _rows([path]):
        paper = papers[row["doc"]]
        paper.displays += filter(None, (_formula(match[2]) for match in _DISPLAY.finditer(row["text"])))
        prose = " ".join(_DISPLAY.sub(". ", row["text"]).split())
        paper.sentences += filter(None, map(_sentence, re.split(r"(?<=[a-z$)}]\.) (?=[A-Zw])", prose)))
    return [paper for paper in papers.values() if len(paper.sentences) >= 10]


def read_formulas(paths: Iterable[Path]) -> list[str]:
    """Read JSON lines of `{"latex"}`."""
    formulas = filter(None, (_formula(row["latex"]) for row in _rows(paths)))
    return [latex for latex in formulas if not _NUMBERS_ONLY.fullmatch(latex) and not _ARGUABLE.search(latex)]


def _rows(paths: Iterable[Path]) -> Iterator[dict[str, str]]:
    for path in paths:
        with path.open(encoding="utf-8") as lines:
            yield from map(json.loads, lines)


def _formula(latex: str) -> str | None:
    latex = re.sub(r"\\label\{[^}]*\}|\\nonumber", "", " ".join(latex.split()))
    latex = re.sub(r"(?:\\[,;! ]|\\quad|[\s.,;~])+$", "", latex).strip()
    known = _MATH_COMMANDS.issuperset(_COMMAND.findall(latex))
    return latex if known and _balanced(latex) and not _UNSAFE.search(latex) and len(latex) < _LONGEST_FORMULA else None


def _sentence(source: str) -> str | None:
    source = re.sub(r"\\cite\w*(?:\[[^]]*\])*\{[^}]*\}", "[7]", source)
    source = re.sub(r"\\c?ref\{[^}]*\}", "2", re.sub(r"\\eqref\{[^}]*\}", "(3)", source))
    parts = source.split("$")
    if len(parts) % 2 == 0 or len(source) < 20 or not _balanced(source):
        return None
    prose = "".join(parts[::2])
    if _SPLIT_FORMULA.search("\0".join(parts[::2])) or _UNSAFE.search(prose):
        return None
    if not _PROSE_COMMANDS.issuperset(_COMMAND.findall(prose)) or re.search(r"\\[][()]", prose):
        return None
    for index in range(1, len(parts), 2):
        latex = _formula(parts[index])
        if not latex or _ARGUABLE.search(latex):
            return None
        punctuation = re.findall(r"(?<!\\)[.,;]$", parts[index].strip())
        parts[index] = (f"${latex}$" if _NUMBERS_ONLY.fullmatch(latex) else rf"\M{{${latex}$}}") + "".join(punctuation)
    return "".join(parts)


def _balanced(latex: str) -> bool:
    depth = 0
    for brace in re.findall(r"\\.|[{}]", latex):
        depth += (brace == "{") - (brace == "}")
        if depth < 0:
            return False
    return depth == 0
