"""Runs after `program.py`, in its namespace and untimed: saves what it found and what each helper says of it."""

import json
import sys
import zlib
from pathlib import Path

from fonduer.utils import data_model_utils as helpers

OF_MENTIONS = """get_tag get_attributes get_parent_tag get_prev_sibling_tags get_next_sibling_tags
get_ancestor_class_names get_ancestor_tag_names get_ancestor_id_names get_max_col_num get_min_col_num get_max_row_num
get_min_row_num get_sentence_ngrams get_neighbor_sentence_ngrams get_cell_ngrams get_neighbor_cell_ngrams get_row_ngrams
get_col_ngrams get_aligned_ngrams get_head_ngrams get_left_ngrams get_right_ngrams get_page get_horz_ngrams
get_vert_ngrams get_page_vert_percentile get_page_horz_percentile get_visual_aligned_lemmas"""
OF_CANDIDATES = """common_ancestor lowest_common_ancestor_depth same_table same_row same_col is_tabular_aligned
same_cell same_sentence get_between_ngrams is_horz_aligned is_vert_aligned is_vert_aligned_left is_vert_aligned_right
is_vert_aligned_center same_page"""
WITH_OPTIONS = [
    ("get_left_ngrams", {"window": 5, "n_max": 2, "lower": False}),
    ("get_neighbor_sentence_ngrams", {"d": 2}),
    ("get_neighbor_cell_ngrams", {"dist": 2, "directions": True}),
    ("get_row_ngrams", {"spread": [0, 1]}),
    ("get_row_ngrams", {"attrib": "lemmas"}),
    ("get_col_ngrams", {"spread": [-1, 1], "n_min": 2, "n_max": 2}),
    ("get_head_ngrams", {"axis": "col"}),
    ("get_horz_ngrams", {"from_sentence": False}),
]
ONE_CANDIDATE_IN = 5
SENTENCE = ("text", "words", "char_offsets", "lemmas", "xpath", "page", "top", "left", "bottom", "right")


def name_of(mention):
    span = mention.context
    sentence = span.sentence
    return f"{sentence.document.name}|{sentence.xpath}|{sentence.text}|{span.char_start}|{span.get_span()}"


def answer(helper, subject, options):
    try:
        found = (getattr(helpers, helper, None) or getattr(helpers.tabular, helper))(subject, **options)
        return found if found is None or isinstance(found, (str, int, float)) else sorted(map(str, found))
    except Exception as error:  # noqa: BLE001 - to fail alike is to agree
        return type(error).__name__


def save(found, path):
    mentions = {name_of(m): m for group in found["mention_extractor"].get_mentions() for m in group}
    every = [c for split in found["candidates"] for group in split for c in group]
    candidates = {" & ".join(map(name_of, c.get_mentions())): c for c in every}
    candidates = {name: c for name, c in candidates.items() if not zlib.crc32(name.encode()) % ONE_CANDIDATE_IN}
    calls = [(helper, {}, mentions) for helper in OF_MENTIONS.split()]
    calls += [(helper, options, mentions) for helper, options in WITH_OPTIONS]
    calls += [(helper, {}, candidates) for helper in OF_CANDIDATES.split()]
    results = {
        f"{helper} {options or ''}": {name: answer(helper, subject, options) for name, subject in subjects.items()}
        for helper, options, subjects in calls
    }
    sentences = {
        document.name: [{name: getattr(s, name) for name in SENTENCE} for s in document.sentences]
        for document in found["documents"]
    }
    shapes = {
        "features": [matrix.shape for split in found["features"] for matrix in split],
        "labels": [matrix.shape for matrix in found["labels"]],
        "gold": [int(matrix.sum()) for matrix in found["gold_labels"]],
    }
    Path(path).write_text(json.dumps({"helpers": results, "sentences": sentences, **shapes}, default=int))


save(globals(), sys.argv[3])
