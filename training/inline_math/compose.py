r"""Makes up the paragraphs of a document. Every in-line formula is wrapped in `\M{...}`, which colours it."""

import random
import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .sources import Paper

_PHRASES = tomllib.loads(Path(__file__).with_name("phrases.toml").read_text(encoding="utf-8"))
_VARIABLES = _PHRASES["variables"]
_SLOT = re.compile(r"<([a-z]+)>")
_STYLES = ("math", "math", "italic", "italic", "upright")


@dataclass(frozen=True)
class Paragraph:
    latex: str
    display: bool = False


@dataclass(frozen=True)
class Variable:
    name: str
    subscript: str
    superscript: str
    style: str
    """`math` as TeX sets it; `italic` or `upright` in the text's own font, as word processors and publishers do."""

    @property
    def math(self) -> str:
        name = self.name
        if name in _VARIABLES["greek"]:
            name = f"\\{name} "
        elif len(name) > 1:
            name = rf"\mathit{{{name}}}" if self.style == "italic" else rf"\mathrm{{{name}}}"
        subscript = rf"\mathrm{{{self.subscript}}}" if len(self.subscript) > 2 else self.subscript
        return name + (f"_{{{subscript}}}" if subscript else "") + (f"^{{{self.superscript}}}" * bool(self.superscript))

    @property
    def text(self) -> str:
        if self.style == "math":
            return f"${self.math}$"
        shape = r"\textit" if self.style == "italic" else r"\textup"
        code = _VARIABLES["greek"].get(self.name)
        text = rf"\sym{{{code}}}" if code else f"{shape}{{{self.name}}}"
        if self.subscript:
            text += (
                rf"\down{{{shape}{{{self.subscript}}}}}" if self.subscript.islower() else rf"\down{{{self.subscript}}}"
            )
        return text + (rf"\up{{{self.superscript}}}" if self.superscript else "")


class Composer:
    """One document: a real paper's sentences among made-up ones that share a cast of variables and a house style."""

    def __init__(self, rng: random.Random, paper: Paper, formulas: Sequence[str]) -> None:
        self._rng, self._paper, self._formulas = rng, paper, formulas
        self._style = rng.choice(_STYLES)
        self._cast = [self._variable() for _ in range(24)]
        self._words = rng.choice(list(_PHRASES["languages"].values())).split()

    def paragraphs(self, count: int) -> list[Paragraph]:
        rng = self._rng
        makers = [self._real, self._templated, self._scattered, self._cell]
        weights = [4, 2, 3, 4] if self._style == "math" else [1.5, 5, 0.5, 5]
        paragraphs = [Paragraph(make()) for make in rng.choices(makers, weights, k=count)]
        if rng.random() < 0.85:
            displays = self._paper.displays[:6] + rng.sample(self._formulas, 2)
            displays += [self._equation(self._cast[start : start + 4]) for start in range(0, 20, 4)]
            paragraphs += [Paragraph(rf"$\displaystyle {latex}$", display=True) for latex in displays]
        return paragraphs

    def _real(self) -> str:
        start = self._rng.randrange(len(self._paper.sentences))
        text = " ".join(self._paper.sentences[start : start + 4])
        return rf"\textbf{{Theorem 2.}} \itshape {text}" if self._rng.random() < 0.12 else text

    def _templated(self) -> str:
        return " ".join(self._fill(template) for template in self._rng.sample(_PHRASES["sentence"], 3))

    def _cell(self) -> str:
        return self._fill(self._rng.choice(_PHRASES["cell"]))

    def _scattered(self) -> str:
        """Formulas among random words, so that the tagger cannot lean on English grammar."""
        rng, parts = self._rng, []
        for _ in range(4):
            words = " ".join(rng.choices(self._words, k=rng.randint(2, 9)))
            parts.append(words[0].upper() + words[1:] + rng.choice([".", ".", "", ",", ":"]))
            latex = self._slot("wordy" if rng.random() < 0.15 else "x")
            parts.append(rf"\M{{${latex}$}}" + rng.choice(["", "", "", ".", ","]))
        return " ".join(parts)

    def _fill(self, template: str) -> str:
        return _SLOT.sub(lambda slot: self._slot(slot[1]), template)

    def _slot(self, name: str) -> str:
        if name == "v":
            return rf"\M{{{self._rng.choice(self._cast).text}}}"
        if name in ("x", "l"):
            return self._rng.choice(self._formulas if name == "x" else _VARIABLES["letters"])
        if name == "f":
            return rf"\M{{{self._relation()}}}"
        return self._number() if name == "n" else self._fill(self._rng.choice(_PHRASES[name]))

    def _number(self) -> str:
        return f"{self._rng.random() * 10 ** self._rng.randint(0, 3):.{self._rng.randint(0, 3)}f}"

    def _relation(self) -> str:
        rng = self._rng
        a, b, c = (variable.text for variable in rng.sample(self._cast, 3))
        space = rng.choice([" ", " ", r"\,", ""])
        sign = space + rng.choice(["=", "=", "=", "=", "$<$", "$>$", r"$\leq$", r"$\approx$"]) + space
        operator = rng.choice(["/", f"{space}+{space}", f"{space}$-${space}", rf"{space}$\times${space}"])
        number = self._number()
        power = rf"{number}{space}$\times${space}10\up{{$-${rng.randint(1, 12)}}}"
        shapes = [f"{a}{sign}{number}"] * 5 + [f"{a}{sign}$-${number}", f"{a}{sign}{b}{operator}{c}", power]
        shapes += [f"{a}{operator}{b}", f"{a}({b})", f"{a}{sign}{power}", f"{a}{sign}1, 2, \\ldots, {b}"]
        return rng.choice([*shapes, f"0{sign}{a}{sign}1", f"{a}({b}){sign}{number}", f"(1{operator}{a}){b}"])

    def _equation(self, variables: Sequence[Variable]) -> str:
        a, b, c, d = (variable.math for variable in variables)
        remark = self._rng.choice(["", "", r"\quad\text{if } x>0", r"\quad\text{for all } i", r"\quad\text{and}"])
        return rf"{a} = {b} \cdot \frac{{{c}}}{{1 + {d}}}{remark}"

    def _variable(self) -> Variable:
        rng = self._rng
        pool = rng.choices([_VARIABLES["letters"], _VARIABLES["names"], list(_VARIABLES["greek"])], [6, 2, 2])[0]
        name = rng.choice(pool)
        subscript = rng.choice(_VARIABLES["subscripts"]) if rng.random() < 0.5 else ""
        superscript = rng.choice(_VARIABLES["superscripts"]) if rng.random() < 0.08 else ""
        style = self._style if rng.random() < 0.85 else rng.choice(_STYLES)
        return Variable(name, subscript, superscript, style)
