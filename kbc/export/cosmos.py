"""The parquet files that COSMOS writes for a data set, so that programs made for them can read ours."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from kbc.document import Document, Equation, Figure, Kind, Region, Table
from kbc.files import replacing

_PAGE_PIXELS = 1920
"""COSMOS measures on a picture of the page whose longer side is this long."""
_GROUP_ROWS = 5000
_CLASSES = {kind: kind.value.replace("_", " ").title() for kind in Kind} | {
    Kind.TITLE: "Section Header",
    Kind.EQUATION_LABEL: "Equation label",
    Kind.REFERENCE_TEXT: "Reference text",
}
_PROSE = {Kind.ABSTRACT, Kind.BODY_TEXT}

_BOX = pa.list_(pa.int64())
_COLUMN_TYPES = {
    pa.string(): "pdf_name dataset_id img_pth content postprocess_cls detect_cls label latex "
    "caption_content section_header",
    pa.int64(): "page_num equation_page caption_page obj_page section_header_page",
    pa.float64(): "detect_score postprocess_score",
    _BOX: "bounding_box equation_bb caption_bb section_header_bb obj_pages",
    pa.list_(pa.float64()): "pdf_dims scores",
    pa.list_(pa.string()): "classes",
}
_TYPES = {name: kind for kind, names in _COLUMN_TYPES.items() for name in names.split()}
_OBJECT = (
    "caption_content caption_page caption_bb pdf_dims content obj_page obj_bbs detect_score postprocess_score img_pth"
)
_COLUMNS = {
    "": "page_num img_pth pdf_dims bounding_box classes scores content postprocess_cls postprocess_score detect_cls "
    "detect_score",
    "_equations": "detect_score postprocess_score equation_bb equation_page label content img_pth latex",
    "_figures": _OBJECT,
    "_tables": _OBJECT,
    "_sections": "detect_score postprocess_score section_header section_header_page section_header_bb content "
    "obj_pages obj_bbs",
    "_pdfs": "content obj_pages obj_bbs",
}

_Row = dict[str, Any]


def export_cosmos(documents: Iterable[tuple[int, Document]], folder: Path, dataset: str) -> list[Path]:
    """Write the six files, and the figures' pictures beside them. `documents` come with their ids."""
    paths = {part: folder / f"{dataset}{part}.parquet" for part in _COLUMNS}
    with ExitStack() as stack:
        writers = {
            part: stack.enter_context(pq.ParquetWriter(stack.enter_context(replacing(path)), _schema(part)))
            for part, path in paths.items()
        }
        waiting: dict[str, list[_Row]] = {part: [] for part in paths}

        def flush() -> None:
            for part, rows in waiting.items():
                writers[part].write_table(pa.Table.from_pylist(rows, writers[part].schema))
                rows.clear()

        for document_id, document in documents:
            paper = _Paper(document, _picture_saver(folder, f"{dataset}_images/{document_id}"))
            for part, row in paper.rows():
                waiting[part].append({"pdf_name": Path(document.source).name, "dataset_id": dataset, **row})
            if len(waiting[""]) >= _GROUP_ROWS:
                flush()
        flush()
    return list(paths.values())


def _schema(part: str) -> pa.Schema:
    types = _TYPES | {"obj_bbs": _BOX if _COLUMNS[part] is _OBJECT else pa.list_(_BOX)}
    return pa.schema((name, types[name]) for name in ["pdf_name", "dataset_id", *_COLUMNS[part].split()])


def _picture_saver(folder: Path, stem: str) -> Callable[[int, bytes], str]:
    def save(position: int, picture: bytes) -> str:
        name = f"{stem}-{position}.{'png' if picture[1:4] == b'PNG' else 'jpg'}"
        with replacing(folder / name) as draft:
            draft.write_bytes(picture)
        return name

    return save


@dataclass
class _Paper:
    document: Document
    save_picture: Callable[[int, bytes], str]

    def __post_init__(self) -> None:
        self._sizes = {
            page.number: (page.width, page.height) for page in self.document.pages if page.width and page.height
        }

    def rows(self) -> Iterator[tuple[str, _Row]]:
        regions = self.document.regions
        for position, region in enumerate(regions):
            picture = self.save_picture(position, region.crop) if isinstance(region, Figure) and region.crop else None
            yield "", self._region(region) | {"img_pth": picture}
            if isinstance(region, Equation):
                yield "_equations", self._equation(region)
            elif isinstance(region, Table | Figure):
                yield f"_{region.kind.value}s", self._object(region) | {"img_pth": picture}
        for section in self.document.sections:
            row = self._together([region for region in section.regions if region.kind in _PROSE])
            if header := section.header:
                row |= {"section_header": header.text, "section_header_page": header.page}
                row["section_header_bb"] = self._box(header)
            yield "_sections", row
        yield "_pdfs", self._together(regions)

    def _region(self, region: Region) -> _Row:
        name = _CLASSES[region.kind]
        place = {"page_num": region.page, "pdf_dims": self._dimensions(region), "bounding_box": self._box(region)}
        return place | {"classes": [name], "detect_cls": name, "postprocess_cls": name, "content": _content(region)}

    def _equation(self, equation: Equation) -> _Row:
        # As in COSMOS, the content is that of the whole page.
        page = [region for region in self.document.regions if region.page == equation.page] if equation.page else []
        return {
            "equation_bb": self._box(equation),
            "equation_page": equation.page,
            "label": equation.label,
            "content": " ".join(map(_content, page or [equation])),
            "latex": equation.latex,
        }

    def _object(self, region: Table | Figure) -> _Row:
        row: _Row = {"pdf_dims": self._dimensions(region), "content": _content(region)}
        if caption := region.caption:
            row |= {"caption_content": caption.text, "caption_bb": self._box(caption)}
        return {**row, "caption_page": caption and caption.page, "obj_page": region.page, "obj_bbs": self._box(region)}

    def _together(self, regions: list[Region]) -> _Row:
        placed = [region for region in regions if region.page and region.box]
        return {
            "content": "\n".join(filter(None, map(_content, regions))),
            "obj_pages": [region.page for region in placed],
            "obj_bbs": [self._box(region) for region in placed],
        }

    def _dimensions(self, region: Region) -> list[float] | None:
        size = self._sizes.get(region.page or 0)
        return [0, 0, *size] if size else None

    def _box(self, region: Region) -> list[int] | None:
        scale = _PAGE_PIXELS / max(self._sizes.get(region.page or 0, [_PAGE_PIXELS]))
        return [round(edge * scale) for edge in region.box] if region.box else None


def _content(region: Region) -> str:
    if isinstance(region, Table) and region.cells:
        return " ".join(cell.text for cell in region.cells if cell.text)
    return region.latex if isinstance(region, Equation) and region.latex else region.text
