"""A part of a page as pixels."""

import numpy as np
import pypdfium2
from numpy.typing import NDArray

from kbc.document import Box


def excerpt(page: pypdfium2.PdfPage, box: Box, scale: float) -> tuple[NDArray[np.uint8], Box]:
    """Rows of grey at `scale` pixels a point, and the box that they cover, which is cut to the page."""
    width, height = page.get_size()
    box = Box(max(box.x0, 0), max(box.y0, 0), min(box.x1, width), min(box.y1, height))
    if min(box.width, box.height) * scale < 3:
        return np.full((1, 1), 255, np.uint8), box
    crop = box.x0, height - box.y1, width - box.x1, box.y0
    bitmap = page.render(scale, crop=crop, grayscale=True, may_draw_forms=False, draw_annots=False)
    return np.array(bitmap.to_pil()), box
