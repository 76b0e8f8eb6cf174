import json

import pytest

from kbc.document import Box, Kind
from kbc.errors import KbcError
from kbc.evaluation.annotations import read_annotations
from kbc.evaluation.layout import Compared, Detection, score

A, B, C = Box(0, 0, 10, 10), Box(20, 0, 30, 10), Box(40, 0, 50, 10)
VOC = """<?xml version="1.0" encoding="{encoding}"?><annotation><filename>C:\\scans\\é.png</filename>
<size><width>100</width><height>50</height></size>{objects}</annotation>"""
OBJECT = "<object><name>{}</name><bndbox><xmin>{}</xmin><ymin>{}</ymin><xmax>{}</xmax><ymax>{}</ymax></bndbox></object>"


def coco(folder, name="table", bbox=(20, 0, 10, 10), **changes):
    data = {
        "images": [{"id": 1, "file_name": "a.png", "width": 100, "height": 50}, {"id": 2, "file_name": "bare.png"}],
        "categories": [{"id": 5, "name": name}],
        "annotations": [{"image_id": 1, "category_id": 5, "bbox": bbox}],
    }
    (folder / "boxes.json").write_text(json.dumps(data | changes), encoding="utf-8-sig")
    return folder / "boxes.json"


def test_average_precision_follows_the_order_of_confidence():
    found = [Detection(Kind.TABLE, A, 0.9), Detection(Kind.TABLE, C, 0.8), Detection(Kind.TABLE, B, 0.7)]
    scored = score([Compared(found, [(Kind.TABLE, A), (Kind.TABLE, B)])], 0.5, Kind.TABLE)
    assert scored == pytest.approx((2, 3, 2 / 3, 1, (51 + 50 * 2 / 3) / 101))


def test_an_annotation_is_found_once_and_only_with_enough_overlap():
    page = Compared([Detection(Kind.TABLE, A.moved(2, 0), 1)] * 2, [(Kind.TABLE, A)])
    assert score([page], 0.6).precision == 0.5
    assert score([page], 0.7).precision == 0


def test_proposals_count_whatever_their_kind():
    page = Compared([Detection(Kind.FIGURE, A, 1)], [(Kind.TABLE, A)])
    assert (score([page], 0.5).recall, score([page], 0.5, Kind.TABLE).recall) == (1, 0)


def test_coco_gives_the_pages_that_have_boxes(tmp_path):
    [page] = read_annotations(coco(tmp_path, "Section-Header"))
    assert (page.file, page.size, page.boxes) == (tmp_path / "a.png", (100, 50), [(Kind.SECTION_HEADER, B)])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-1"])
def test_voc_finds_its_image_and_joins_an_equation_to_its_number(tmp_path, encoding):
    for folder in ("Annotations", "JPEGImages"):
        (tmp_path / folder).mkdir()
    (tmp_path / "JPEGImages/é.png").touch()
    objects = OBJECT.format("Equation", *A) + OBJECT.format("Equation label", *B)
    (tmp_path / "Annotations/a.xml").write_text(VOC.format(encoding=encoding, objects=objects), encoding=encoding)
    [page] = read_annotations(tmp_path)
    assert page.file.is_file() and page.boxes == [(Kind.EQUATION, Box(0, 0, 30, 10))]


@pytest.mark.parametrize(
    ("changes", "classes", "message"),
    [
        ({"name": "stamp"}, {}, '"stamp". Give each as --class'),
        ({"name": "stamp"}, {"stamp": "seal"}, 'No kind of region "seal"'),
        ({"name": "stamp"}, {"stamp": "skip"}, "has no boxes"),
        ({"bbox": [1, 2, "x", 4]}, {}, '"bbox" must be'),
        ({"categories": []}, {}, "one is not listed"),
        ({"images": None}, {}, 'needs a list "images"'),
    ],
)
def test_bad_annotations_are_refused_with_the_cause(tmp_path, changes, classes, message):
    with pytest.raises(KbcError, match=message):
        read_annotations(coco(tmp_path, **changes), classes)
