"""Tags as COCO files, with the pictures of their pages."""

import io
import json
import re
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple

from PIL import Image
from sqlalchemy import text

from kbc.document import Box, Kind
from kbc.errors import KbcError
from kbc.files import replacing
from kbc.store import tags
from kbc.store.database import Database

_FILES = {"annotations.json": [kind.value for kind in Kind], "links.json": ["symbol", "description"]}
_TAGS = text("SELECT * FROM tags ORDER BY source, page, tag")
_LONGEST_STEM_CHARACTERS = 40


class Exported(NamedTuple):
    tags: int
    pages: int


class _Page(NamedTuple):
    image: dict[str, Any]
    annotations: list[tuple[str, dict[str, Any]]]
    """Each with its kind."""


def export_coco(database: Database, folder: Path) -> Exported:
    """Write regions to annotations.json, and symbols with their descriptions to links.json.

    They are kept apart because a page with only a symbol tagged would teach a detector that it has no regions.
    """
    with database.snapshot() as connection:
        rows = connection.execute(_TAGS).all()
        if not rows:
            raise KbcError(f"{database.name} has no tags. Draw some in the Tag tab of a paper, under `kbc serve`.")
        folder.mkdir(parents=True, exist_ok=True)
        by_page = groupby(rows, key=lambda row: (row.source, row.page))
        pages = [_write_page(folder, tags.kept_page(connection, *place), list(own)) for place, own in by_page]
    for name, kinds in _FILES.items():
        with replacing(folder / name) as draft:
            draft.write_text(json.dumps(_dataset(pages, kinds), indent=1) + "\n", encoding="utf-8")
    return Exported(len(rows), len(pages))


def _write_page(folder: Path, page: Any, rows: Sequence[Any]) -> _Page:
    stem = re.sub(r"[^\w-]+", "_", Path(page.source).stem)[:_LONGEST_STEM_CHARACTERS]
    name = f"{page.id:04}-{stem}-page-{page.number}.png"
    (folder / name).write_bytes(page.png)
    width, height = Image.open(io.BytesIO(page.png)).size
    image = {"id": page.id, "file_name": name, "width": width, "height": height}
    annotations = [(row.kind, _annotation(row, page.id, width / page.width, height / page.height)) for row in rows]
    return _Page(image | {"source": page.source, "source_page": page.number}, annotations)


def _annotation(row: Any, image: int, scale_x: float, scale_y: float) -> dict[str, Any]:
    box = Box(*row.box)
    bbox = [
        round(value, 1) for value in (box.x0 * scale_x, box.y0 * scale_y, box.width * scale_x, box.height * scale_y)
    ]
    link = {name: getattr(row, name) for name in ("described_by", "symbol", "description") if row.described_by}
    standard = {"id": row.tag, "image_id": image, "bbox": bbox, "area": round(bbox[2] * bbox[3], 1), "iscrowd": 0}
    return standard | {"segmentation": [], "curator": row.curator} | link


def _dataset(pages: Sequence[_Page], kinds: list[str]) -> dict[str, Any]:
    numbers = {kind: number for number, kind in enumerate(kinds, 1)}
    annotations = [
        annotation | {"category_id": numbers[kind]}
        for page in pages
        for kind, annotation in page.annotations
        if kind in numbers
    ]
    shown = {annotation["image_id"] for annotation in annotations}
    return {
        "info": {"description": "Boxes tagged in kbc serve"},
        "licenses": [],
        "categories": [{"id": number, "name": kind} for kind, number in numbers.items()],
        "images": [page.image for page in pages if page.image["id"] in shown],
        "annotations": annotations,
    }
