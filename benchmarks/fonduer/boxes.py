"""Runs before `program.py`, and gives kbc the word boxes that Fonduer found, so that only the helpers can differ."""

import json
import sys
from collections import defaultdict
from pathlib import Path

from kbc.fonduer.parser.visual_parser import PdfVisualParser

THEIRS = json.loads(Path(sys.argv[3]).with_name("fonduer-answers.json").read_text())["sentences"]
own_boxes = PdfVisualParser.parse


def their_boxes(parser, name, sentences):
    twins = defaultdict(list)
    for twin in THEIRS[name]:
        twins[twin["xpath"], *twin["words"]].append(twin)
    for sentence in own_boxes(parser, name, sentences):
        if found := twins[sentence.xpath, *sentence.words]:
            twin = found.pop(0)
            vars(sentence).update({key: twin[key] for key in ("page", "top", "left", "bottom", "right")})
        yield sentence


PdfVisualParser.parse = their_boxes
