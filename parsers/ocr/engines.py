"""Reads a picture with the engines that the user chose."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from kbc.reading import ReadOptions

from . import tesseract
from .tesseract import Shape
from .words import OcrWord


def read_words(
    grey: NDArray[np.uint8], options: ReadOptions, shape: Shape = Shape.PAGE, opinion: Sequence[OcrWord] = ()
) -> list[OcrWord]:
    """The words of a picture whose text is upright and 24 to 72 pixels an em, line by line."""
    return tesseract.read(grey, shape)
