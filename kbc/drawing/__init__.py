"""Pictures of a document: a page with its regions, a table with its cells, and crops of its figures."""

from kbc.drawing.crops import add_crops
from kbc.drawing.overlay import Drawing, draw_page, draw_table
from kbc.drawing.pixels import page_image

__all__ = ["Drawing", "add_crops", "draw_page", "draw_table", "page_image"]
