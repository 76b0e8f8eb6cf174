"""Reads the boxes that people drew on pages, from COCO or Pascal VOC."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path, PureWindowsPath
from typing import Any

from lxml import etree

from kbc.document import Box, Kind
from kbc.errors import KbcError, ParseError
from kbc.reading import read_text

SKIP = "skip"
"""In place of a kind, for a class to leave out."""
_IMAGE_FOLDERS = (".", "images", "../images", "../JPEGImages", "..")
_USUAL_NAMES = {
    "text": Kind.BODY_TEXT,
    "list": Kind.BODY_TEXT,
    "list_item": Kind.BODY_TEXT,
    "formula": Kind.EQUATION,
    "picture": Kind.FIGURE,
    "footnote": Kind.OTHER,
}


@dataclass(slots=True)
class AnnotatedPage:
    file: Path
    number: int = 1
    size: tuple[float, float] | None = None
    """The width and height of the page in the unit of its boxes, where they are recorded."""
    boxes: list[tuple[Kind, Box]] = field(default_factory=list)


_Named = list[tuple[str, Box]]


def read_annotations(path: Path, classes: Mapping[str, str] | None = None) -> list[AnnotatedPage]:
    """The pages that have boxes, from a COCO file, a VOC file or a folder of either.

    `classes` gives the kind, or SKIP, for each class that is not named after one.
    """
    pages = [page for file in _files(path) for page in _read(file)]
    kinds = _kinds({name for _, boxes in pages for name, _ in boxes}, classes or {}, path)
    for page, boxes in pages:
        page.boxes = _with_numbers_joined([(kind, box) for name, box in boxes if (kind := kinds[name])])
    if not (found := [page for page, _ in pages if page.boxes]):
        raise KbcError(f"{path} has no boxes.")
    return found


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    if (exported := path / "annotations.json").is_file():
        return [exported]
    for pattern in ("*.[xX][mM][lL]", "[aA]nnotations/*.xml", "*.json"):
        if files := sorted(file for file in path.glob(pattern) if not file.name.startswith(".")):
            return files
    raise KbcError(f"{path} holds no COCO (.json) or VOC (.xml) annotations.")


def _read(file: Path) -> list[tuple[AnnotatedPage, _Named]]:
    try:
        text = read_text(file).strip()
        return [_voc(text, file)] if text.startswith("<") else list(_coco(json.loads(text), file))
    except json.JSONDecodeError as error:
        raise KbcError(f"{file} is neither COCO's JSON nor VOC's XML ({error.msg}, line {error.lineno}).") from error
    except (ParseError, ValueError, etree.XMLSyntaxError) as error:
        raise KbcError(f"{file}: {error}") from error


def _coco(data: Any, file: Path) -> Iterator[tuple[AnnotatedPage, _Named]]:
    names = {str(row["id"]): str(row["name"]) for row in _records(data, "categories", "id", "name")}
    images = _records(data, "images", "id", "file_name")
    boxes: dict[str, _Named] = {str(image["id"]): [] for image in images}
    if len(boxes) < len(images):
        raise ValueError("two images have the same id.")
    for row in _records(data, "annotations", "image_id", "category_id", "bbox"):
        image, category = str(row["image_id"]), str(row["category_id"])
        if image not in boxes or category not in names:
            raise ValueError(f"an annotation names image {image} and category {category}, but one is not listed.")
        x, y, width, height = _numbers(row["bbox"], 4, '"bbox" must be [x, y, width, height]')
        boxes[image].append((names[category], _box(x, y, x + width, y + height)))
    for row in images:
        (number,) = _numbers([row.get("page") or 1], 1, '"page" must be a number')
        size = _size(row.get("width"), row.get("height"))
        yield AnnotatedPage(_image(str(row["file_name"]), file), int(number), size), boxes[str(row["id"])]


def _records(data: Any, key: str, *fields: str) -> list[dict[str, Any]]:
    rows = data.get(key) if isinstance(data, dict) else None
    if not isinstance(rows, list) or not all(isinstance(row, dict) and row.keys() >= set(fields) for row in rows):
        raise ValueError(f'COCO needs a list "{key}" of objects with {", ".join(fields)}.')
    return rows


def _voc(text: str, file: Path) -> tuple[AnnotatedPage, _Named]:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, encoding="utf-8")
    root = etree.fromstring(text.encode(), parser)
    if root.tag != "annotation":
        raise ValueError("VOC needs an <annotation> at its root.")
    boxes = []
    for item in root.iterfind("object"):
        sides = [item.findtext(f"bndbox/{side}") for side in ("xmin", "ymin", "xmax", "ymax")]
        box = _box(*_numbers(sides, 4, "<bndbox> must hold xmin, ymin, xmax and ymax"))
        boxes.append((item.findtext("name") or "", box))
    image = _image((root.findtext("filename") or "").strip() or f"{file.stem}.png", file)
    return AnnotatedPage(image, 1, _size(root.findtext("size/width"), root.findtext("size/height"))), boxes


def _numbers(values: Any, count: int, rule: str) -> list[float]:
    try:
        numbers = [float(value) for value in values] if isinstance(values, list) else []
    except (TypeError, ValueError, OverflowError):
        numbers = []
    if len(numbers) != count or not all(map(math.isfinite, numbers)):
        raise ValueError(f"{rule}, not {json.dumps(values)}.")
    return numbers


def _box(x0: float, y0: float, x1: float, y1: float) -> Box:
    """A box that was dragged upwards or leftwards is stored back to front by some tools."""
    return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def _size(width: Any, height: Any) -> tuple[float, float] | None:
    across, down = _numbers([width or 0, height or 0], 2, "an image's width and height must be numbers")
    return (across, down) if across > 0 and down > 0 else None


def _image(name: str, file: Path) -> Path:
    """Tools record a path on the annotator's machine, so the bare name is tried in the usual folders too."""
    names = (name.replace("\\", "/"), PureWindowsPath(name).name)
    places = [file.parent / folder / each for each in names for folder in _IMAGE_FOLDERS]
    return next((place for place in places if place.is_file()), places[0])


def _kinds(names: set[str], classes: Mapping[str, str], path: Path) -> dict[str, Kind | None]:
    own: dict[str, Kind | None] = {**{kind.value: kind for kind in Kind}, SKIP: None}
    if wrong := [kind for kind in classes.values() if _plain(kind) not in own]:
        raise KbcError(f'No kind of region "{wrong[0]}". There are: {", ".join(own)}.')
    known = {**own, **_USUAL_NAMES, **{_plain(name): own[_plain(kind)] for name, kind in classes.items()}}
    if unknown := sorted(name for name in names if _plain(name) not in known):
        raise KbcError(
            f"{path} has classes that are no kind of region: {', '.join(map(json.dumps, unknown))}. "
            f"Give each as --class NAME=KIND, where KIND is one of: {', '.join(own)}."
        )
    return {name: known[_plain(name)] for name in names}


def _plain(name: str) -> str:
    return re.sub(r"[\s_-]+", "_", name.strip().lower())


def _with_numbers_joined(boxes: list[tuple[Kind, Box]]) -> list[tuple[Kind, Box]]:
    """Segmentation finds an equation together with its number, which is parted from it when the formula is read."""
    kept: list[tuple[Kind, Box]] = [(kind, box) for kind, box in boxes if kind is not Kind.EQUATION_LABEL]
    for label in (box for kind, box in boxes if kind is Kind.EQUATION_LABEL):
        beside = [i for i, (kind, box) in enumerate(kept) if kind is Kind.EQUATION and box.overlap_y(label) > 0]
        if beside:
            nearest = max(beside, key=lambda index: kept[index][1].overlap_x(label))
            kept[nearest] = Kind.EQUATION, Box.around([kept[nearest][1], label])
    return kept
