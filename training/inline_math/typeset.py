"""Typesets the tagger's documents with pdflatex. Colour gives each glyph its role and its paragraph."""

import argparse
import random
import re
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .compose import Composer, Paragraph
from .sources import read_formulas, read_papers

PROSE, INLINE, DISPLAY = 0, 100, 200
"""The red of a glyph's colour; its green is the number of its paragraph."""

_PARAGRAPHS = 44
_PREAMBLE = r"""\documentclass[%(size)dpt]{article}\usepackage{amsmath,amssymb}
%(font)s
\usepackage{color,pifont}\pagestyle{empty}\textwidth=%(width)dpt\sloppy%(setting)s
\def\role#1{\color[RGB]{#1,\paragraphnumber,0}}\def\M#1{{\role{%(inline)d}#1}}
\let\up\textsuperscript\let\down\textsubscript\def\sym#1{{\Pifont{psy}\char#1}}\begin{document}
"""
_SETTINGS = ("", "", r"\frenchspacing", r"\frenchspacing\raggedright")
# These fonts bring their own symbols, which clash with those of amssymb.
_OWN_SYMBOLS = re.compile("stix|mathdesign|kpfonts")


def typeset(preamble: str, paragraphs: Sequence[Paragraph], target: Path) -> None:
    """Write the PDF, leaving out the paragraphs that TeX finds fault with."""
    lines = preamble.splitlines()
    first = len(lines)
    for number, paragraph in enumerate(paragraphs):
        role = DISPLAY if paragraph.display else PROSE
        lines.append(rf"\def\paragraphnumber{{{number}}}{{\noindent\role{{{role}}}{paragraph.latex}\par}}\medskip")
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "paper.tex")
        for _ in range(4):
            source.write_text("\n".join([*lines, r"\end{document}"]), encoding="utf-8")
            command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-file-line-error", source.name]
            run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
            if run.returncode == 0:
                target.write_bytes(source.with_suffix(".pdf").read_bytes())
                return
            faulty = {int(line) - 1 for line in re.findall(rb"paper\.tex:(\d+):", run.stdout)}
            lines = [line for index, line in enumerate(lines) if index < first or index not in faulty]
    print(f"{target.name} is left out: {run.stdout[-300:].decode(errors='replace')}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, help="the folder to fill")
    parser.add_argument("--prose", type=Path, required=True, help='JSON lines of {"doc", "text"} in LaTeX')
    parser.add_argument("--formulas", type=Path, nargs="+", required=True, help='JSON lines of {"latex"}')
    parser.add_argument("--rounds", type=int, default=8, help="documents for each font family")
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    papers, formulas = read_papers(arguments.prose), read_formulas(arguments.formulas)
    # One source paper and one formula in five are kept for the test documents.
    pools = {
        "test": (papers[::5], formulas[: len(formulas) // 5]),
        "train": ([paper for index, paper in enumerate(papers) if index % 5], formulas[len(formulas) // 5 :]),
    }
    fonts = [line.split("\t") for line in Path(__file__).with_name("fonts.tsv").read_text().splitlines()]
    for turn in range(arguments.rounds):
        for split, name, font in fonts:
            rng = random.Random(f"{arguments.seed} {name} {turn}")
            page = {"size": rng.choice([10, 11, 12]), "width": rng.randint(220, 400), "setting": rng.choice(_SETTINGS)}
            preamble = _PREAMBLE % {"font": font, "inline": INLINE, **page}
            if _OWN_SYMBOLS.search(font):
                preamble = preamble.replace(",amssymb", "")
            composer = Composer(rng, rng.choice(pools[split][0]), pools[split][1])
            (arguments.out / split).mkdir(parents=True, exist_ok=True)
            typeset(preamble, composer.paragraphs(_PARAGRAPHS), arguments.out / split / f"{name}-{turn}.pdf")


if __name__ == "__main__":
    main()
