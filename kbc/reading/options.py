"""What a user can choose about how documents are read."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import TypeVar

from kbc.errors import KbcError
from kbc.reading.recognisers import find_recogniser

_LANGUAGES = re.compile(r"\w+(?:/\w+)?(?:\+\w+(?:/\w+)?)*", re.ASCII)


class Ocr(StrEnum):
    AUTO = "auto"
    ALWAYS = "always"
    NEVER = "never"


class OcrEngine(StrEnum):
    TESSERACT = "tesseract"
    SYSTEM = "system"
    RAPIDOCR = "rapidocr"


class Crop(StrEnum):
    EQUATION = "equation"
    TABLE = "table"


_Choice = TypeVar("_Choice", Ocr, OcrEngine, Crop)


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """Checked when made. The fields are named after the options of the command line."""

    ocr: str = Ocr.AUTO
    """Which pages are read from their pixels: those with no good text layer, all, or none."""
    ocr_engines: Sequence[str] = (OcrEngine.TESSERACT,)
    """Names, or one string with commas between them. The words of several engines are fused."""
    ocr_language: str = "eng"
    """As Tesseract names it: `deu`, or `eng+fra`."""
    ocr_model: Path | str | None = None
    """A fusion model to use in place of the one that ships."""
    layout_model: Path | str | None = None
    """The same for the model that tells the kinds of regions."""
    crop: str | None = None
    """What each image shows, where it is one equation or table and not a page."""
    recogniser: str | None = None
    """An installed reader of pictured formulas to use in place of the one that ships."""

    def __post_init__(self) -> None:
        names = self.ocr_engines.split(",") if isinstance(self.ocr_engines, str) else self.ocr_engines
        engines = tuple(dict.fromkeys(_chosen(OcrEngine, name, "OCR engine") for name in names if name.strip()))
        if not engines:
            raise KbcError(f"Name at least one OCR engine: {', '.join(OcrEngine)}.")
        if not _LANGUAGES.fullmatch(self.ocr_language):
            raise KbcError(f'"{self.ocr_language}" is not a language as Tesseract names them, such as deu or eng+fra.')
        if self.recogniser:
            find_recogniser(self.recogniser)
        object.__setattr__(self, "ocr", _chosen(Ocr, self.ocr, "OCR mode"))
        object.__setattr__(self, "ocr_engines", engines)
        object.__setattr__(self, "ocr_model", _model(self.ocr_model))
        object.__setattr__(self, "layout_model", _model(self.layout_model))
        object.__setattr__(self, "crop", self.crop and _chosen(Crop, self.crop, "kind of crop"))


def _model(given: Path | str | None) -> Path | None:
    path = None if given is None else Path(given).expanduser().absolute()
    if path and not path.is_file():
        raise KbcError(f"No such model file: {given}")
    return path


def _chosen(choices: type[_Choice], name: str, what: str) -> _Choice:
    try:
        return choices(str(name).strip().lower())
    except ValueError:
        raise KbcError(f'No {what} "{name}". There are: {", ".join(choices)}.') from None
