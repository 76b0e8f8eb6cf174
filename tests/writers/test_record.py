import json

from kbc.writers import to_record


def test_the_record_is_json_with_the_fields_of_each_kind(paper):
    record = json.loads(json.dumps(to_record(paper)))
    assert record["pages"][0] == {"number": 1, "width": 612, "height": 792}
    equation, body, table = (record["regions"][place] for place in (2, 3, 6))
    assert (equation["kind"], equation["label"], equation["bbox"]) == ("equation", "3", None)
    assert body["math"] == [{"latex": "K_c", "bbox": [32, 20, 40, 29]}]
    assert body["styled_math"] == [{"latex": "T", "bbox": None}]
    assert [formula["latex"] for formula in table["math"]] == ["|x|"]
    assert table["cells"][1].items() >= {"row": 0, "col": 0, "rowspan": 1, "colspan": 2, "text": "a|b"}.items()
