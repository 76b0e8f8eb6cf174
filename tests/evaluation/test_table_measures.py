import json

import pytest
import typer
from typer.testing import CliRunner

from kbc.cli.evaluate_tables import tables
from kbc.document import Box, Cell, Document, Formula, Kind, Region, Table, Text, TextBuilder, Word
from kbc.errors import KbcError
from kbc.evaluation.gold_tables import read_gold
from kbc.evaluation.tables import Score, adjacency, detection, normalised

CELLS = [{"row": row, "col": col, "text": "abcd"[2 * row + col]} for row in range(2) for col in range(2)]


def grid(*rows, page=1):
    lines = enumerate(row.split("|") for row in rows)
    return Table(page=page, cells=[Cell(r, c, Text(text)) for r, line in lines for c, text in enumerate(line)])


def word(text, y):
    return Text(text, words=[Word(0, len(text), Box(0, y, 40, y + 8))])


def test_detection_counts_characters():
    found = Table(page=1, cells=[Cell(0, 0, word("abc", 0)), Cell(1, 0, word("z", 90))])
    document = Document("a", [found, Region(Kind.BODY_TEXT, word("def", 20), page=1)])
    assert detection(document, [Table(page=1, box=Box(0, 0, 50, 30))]) == Score(0.75, 0.5)
    assert detection(document, [Table(page=2, box=Box(0, 0, 50, 30))]) == Score(0, 0)
    assert detection(document, [Table()]) is None


def test_adjacency_pairs_the_nearest_filled_cells_on_the_same_page():
    gold = [grid("a|b", "c|d")]
    assert adjacency(Document("a", [grid("A||b", "c||d")]), gold) == Score(1, 1)
    assert adjacency(Document("a", [grid("a|b")]), gold) == Score(1, 0.25)
    assert adjacency(Document("a", [grid("a|b", "c|d", page=2)]), gold).f1 == 0


def test_a_formula_compares_as_what_it_prints():
    builder = TextBuilder()
    builder.add_math(Formula(r"\beta_{\max} \times 10^{-3}"))
    assert normalised(builder.build()) == normalised(Text("βmax × 10−3"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("{", "not JSON"),
        ("[]", "must be an object"),
        ('{"cells": []}', '"file"'),
        ('{"file": "a", "cells": [], "page": 0}', '"page" must be a whole number from 1, not 0'),
        ('{"file": "a", "cells": [], "page": 1, "bbox": [5, 0, 1, 1]}', '"bbox" must be'),
        ('{"file": "a", "cells": [{"row": "1", "col": 0, "text": ""}]}', '"row" must be'),
        ('{"file": "a", "cells": [{"row": 1, "col": 0}]}', '"text"'),
    ],
)
def test_bad_gold_is_named_with_its_line(tmp_path, line, message):
    (tmp_path / "gold.jsonl").write_text(f"\n{line}\n")
    with pytest.raises(KbcError, match=f"line 2: .*{message}"):
        read_gold(tmp_path / "gold.jsonl")


def test_the_command_scores_a_missing_file_as_nothing_found(tmp_path):
    (tmp_path / "a.html").write_text("<html><table><tr><th>a<th>b<tr><td>c<td>d</table></html>")
    lines = [json.dumps({"file": file, "cells": CELLS}) for file in ("a.html", "gone.html")]
    (tmp_path / "gold.jsonl").write_text("\r\n".join(lines), encoding="utf-16")
    app = typer.Typer()
    app.command()(tables)
    result = CliRunner().invoke(app, [str(tmp_path / "gold.jsonl"), "--format", "jsonl"])
    assert result.exit_code == 1
    assert "gone.html" in result.stderr
    assert json.loads(result.stdout) == {"measure": "adjacency", "file": "all", "precision": 50, "recall": 50, "f1": 50}
