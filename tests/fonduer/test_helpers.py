"""Fonduer 0.9.0 gives the same answers, but for the last test."""

from collections.abc import Iterator

import pytest

from kbc.fonduer.candidates.models import candidate_subclass, mention_subclass
from kbc.fonduer.utils import data_model_utils as helpers

OF_ONE = [
    ("get_left_ngrams", "150", {}, ["bc546", "works", "at"]),
    ("get_left_ngrams", "150", {"window": 2, "n_max": 2}, ["works", "works at", "at"]),
    ("get_right_ngrams", "BC546", {"window": 1, "attrib": "lemmas"}, ["work"]),
    ("get_sentence_ngrams", "BC548", {"lower": False}, ["Order", "the", "now", "."]),
    ("get_neighbor_sentence_ngrams", "Tstg", {}, ["storage", "temperature", "175"]),
    ("get_tag", "175", {}, "td"),
    ("get_parent_tag", "150", {}, "div"),
    ("get_attributes", "amplifiers", {}, ["class=title", "id=top"]),
    ("get_prev_sibling_tags", "175", {}, ["td", "td"]),
    ("get_next_sibling_tags", "amplifiers", {}, ["div", "table", "figure", "p"]),
    ("get_ancestor_tag_names", "150", {}, ["html", "body", "div", "p"]),
    ("get_ancestor_class_names", "150", {}, ["None", "None", "intro", "None"]),
    ("get_ancestor_id_names", "amplifiers", {}, ["None", "None", "top"]),
    ("get_min_row_num", "65", {}, 1),
    ("get_max_row_num", "150", {}, None),
    ("get_min_col_num", "65", {}, 2),
    ("get_max_col_num", "Tstg", {}, 1),
    ("get_cell_ngrams", "65", {}, ["v"]),
    ("get_row_ngrams", "65", {}, ["v", "collector", "voltage", "vceo"]),
    ("get_row_ngrams", "175", {"spread": [2, 2]}, ["rating", "symbol", "value"]),
    ("get_row_ngrams", "150", {}, []),
    ("get_col_ngrams", "175", {}, ["value", "65", "v"]),
    ("get_aligned_ngrams", "Tstg", {}, ["storage", "temperature", "175", "symbol", "vceo"]),
    ("get_head_ngrams", "175", {}, ["storage", "temperature", "value"]),
    ("get_head_ngrams", "175", {"axis": "col"}, ["value"]),
    ("get_neighbor_cell_ngrams", "65", {"directions": True}, ["v", ("value", "UP"), ("vceo", "LEFT"), ("175", "DOWN")]),
    ("get_page", "BC548", {}, 2),
    ("get_horz_ngrams", "175", {}, ["storage", "temperature", "tstg"]),
    ("get_horz_ngrams", "65", {"from_sentence": False}, ["collector", "voltage", "vceo", "v"]),
    ("get_page_horz_percentile", "175", {}, pytest.approx(400 / 612, abs=0.01)),
    ("get_page_vert_percentile", "175", {}, pytest.approx(185 / 792, abs=0.01)),
    ("get_aligned_lemmas", "VCEO", {}, {"collector", "voltage", "symbol", "Y_collector", "Y_voltage", "LEFT_symbol"}),
    ("get_visual_distance", "175", {}, None),
]
OF_TWO = [
    ("same_sentence", ("BC546", "150"), ("BC546", "Siemens")),
    ("same_table", ("Tstg", "65"), ("BC546", "150")),
    ("same_cell", ("65", "V"), ("65", "175")),
    ("same_row", ("Tstg", "175"), ("65", "175")),
    ("same_col", ("65", "175"), ("Tstg", "175")),
    ("is_tabular_aligned", ("65", "175"), ("Tstg", "65")),
    ("same_page", ("150", "175"), ("150", "BC548")),
    ("is_horz_aligned", ("Tstg", "175"), ("65", "175")),
    ("is_vert_aligned", ("65", "175"), ("Tstg", "175")),
    ("is_vert_aligned_left", ("Value", "65"), ("Value", "V")),
    ("is_vert_aligned_right", ("65 V", "V"), ("Value", "65")),
    ("is_vert_aligned_center", ("65", "175"), ("Value", "65")),
]
First, Second = mention_subclass("First"), mention_subclass("Second")
Pair = candidate_subclass("Pair", [First, Second])


@pytest.fixture
def pair(document, span):
    return lambda a, b: Pair(document, (First(document, (span(a),)), Second(document, (span(b),))))


@pytest.mark.parametrize(("helper", "text", "options", "expected"), OF_ONE)
def test_helpers_of_a_mention(span, helper, text, options, expected):
    found = getattr(helpers, helper)(span(text), **options)
    if isinstance(found, Iterator):
        found, expected = sorted(found, key=str), sorted(expected, key=str)
    assert found == expected


@pytest.mark.parametrize(("helper", "holds", "fails"), OF_TWO)
def test_helpers_of_a_candidate(pair, helper, holds, fails):
    assert [getattr(helpers, helper)(pair(*texts)) for texts in (holds, fails)] == [True, False]


def test_what_lies_between_and_above_two_mentions(pair):
    assert list(helpers.get_between_ngrams(pair("150", "BC546"))) == ["works", "at"]
    assert helpers.common_ancestor(pair("65", "175")) == ["", "html", "body", "table"]
    assert helpers.lowest_common_ancestor_depth(pair("65", "175")) == 2
    assert helpers.overlap(["vceo"], helpers.get_vert_ngrams(pair("BC548", "Tstg")))
    assert not helpers.is_superset(["a"], ["a", "b"])
    with pytest.raises(ValueError, match="same sentence"):
        list(helpers.get_between_ngrams(pair("150", "175")))


def test_where_fonduer_departs_from_its_documentation_the_documentation_holds(span, pair):
    assert list(helpers.get_neighbor_cell_ngrams(span("175"))) == ["65", "v", "tstg"]
    assert list(helpers.get_between_ngrams(pair("The BC546", "150"))) == ["works", "at"]
