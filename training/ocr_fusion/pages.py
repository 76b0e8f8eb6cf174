"""Typesets short pages of prose and degrades them like scans.

python -m training.ocr_fusion.pages PARAGRAPHS.jsonl FOLDER
"""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont

from ..degrade import Damage, Grey, degrade
from .corpus import papers

FONTS = {
    "train": (
        "lmroman10-regular.otf TeXGyreTermesX-Regular.otf TeXGyrePagellaX-Regular.otf LibertinusSans-Regular.otf "
        "OldStandard-Regular.otf LibertinusSerif-Regular.otf STIXTwoText-Italic.otf STIXTwoText-Regular.otf"
    ),
    "test": (
        "TeXGyreScholaX-Regular.otf XCharter-Roman.otf Erewhon-Regular.otf EBGaramond-Regular.otf lmsans10-regular.otf"
    ),
}
PAGES = {"train": 72, "test": 28}
EM, MEASURE, MARGIN, LINES = 42, 30, 1.5, 18
"""The size of the type in pixels; the width of a line and of the margin in ems."""


def write_pages(paragraphs: Path, folder: Path) -> None:
    """For each page: its picture, its text, and in `again/` a second scan, as for a hidden layer."""
    for seed, part in enumerate(PAGES):
        texts, fonts = list(papers(paragraphs, part).values()), FONTS[part].split()
        texts = [words for words in texts if len(words) > 500]
        (folder / part / "again").mkdir(parents=True, exist_ok=True)
        for number in range(PAGES[part]):
            rng = np.random.default_rng([seed, number])
            words = texts[number % len(texts)]
            clean, text = typeset(words[rng.integers(len(words) - 300) :], str(rng.choice(fonts)), rng)
            for name, strength in (
                (f"{number:03}", rng.uniform(0.9, 1.9)),
                (f"again/{number:03}", rng.uniform(0.2, 1.8)),
            ):
                Image.fromarray(degrade(clean, EM, _damage(rng, strength), rng)).save(folder / part / f"{name}.png")
            (folder / part / f"{number:03}.txt").write_text(text, encoding="utf-8")


def typeset(words: list[str], font_name: str, rng: np.random.Generator) -> tuple[Grey, str]:
    font, characters = _font(font_name)
    leading = rng.uniform(1.15, 1.4)
    page = Image.new("L", (round((MEASURE + 2 * MARGIN) * EM), round((LINES * leading + 2 * MARGIN) * EM)), 255)
    pen, lines = ImageDraw.Draw(page), []
    printable = (word for word in words if characters.issuperset(map(ord, word)))
    for row, line in zip(range(LINES), _lines(printable, font), strict=False):
        space = min((MEASURE * EM - sum(map(font.getlength, line))) / max(len(line) - 1, 1), 0.55 * EM)
        x = MARGIN * EM
        for word in line:
            pen.text((x, (MARGIN + 1 + row * leading) * EM), word, font=font, fill=0, anchor="ls")
            x += font.getlength(word) + space
        lines.append(" ".join(line))
    return np.asarray(page), "\n".join(lines) + "\n"


def _lines(words: Iterator[str], font: ImageFont.FreeTypeFont) -> Iterator[list[str]]:
    line: list[str] = []
    for word in words:
        if sum(font.getlength(part) + 0.22 * EM for part in [*line, word]) > MEASURE * EM:
            yield line
            line = []
        line.append(word)


def _damage(rng: np.random.Generator, strength: float) -> Damage:
    """Always enough of it that an engine errs: a random draw is often nearly clean."""
    damage = Damage.random(rng, strength)
    if damage.em_pixels:
        return replace(damage, em_pixels=rng.uniform(9, 13) + 5 * damage.binary)
    spread = rng.choice([-0.011, 0.022]) * strength * rng.uniform(0.7, 1)
    return replace(damage, dilation=spread, roughness=strength * rng.uniform(0.3, 0.7))


@cache
def _font(name: str) -> tuple[ImageFont.FreeTypeFont, frozenset[int]]:
    path = subprocess.run(["kpsewhich", name], capture_output=True, text=True, check=True).stdout.strip()
    return ImageFont.truetype(path, EM), frozenset(TTFont(path).getBestCmap())


if __name__ == "__main__":
    write_pages(Path(sys.argv[1]), Path(sys.argv[2]))
