import csv
import json
import shutil
import subprocess

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from markdown_it import MarkdownIt

from kbc.export import latex

AWKWARD = r"=50% of R&D_costs #1 {a} ~ ^ \input{x} <b>α</b> | µg m⁻³ °C é 中 $\input{y}$ $\bm{x} \lt |y|$"


def add(library, symbol, description):
    library.decisions.add("measles.md", "symbol_description", {"symbol": symbol, "description": description})


def test_every_view_has_the_same_rows_as_parquet(library, run_kbc, tmp_path):
    for view in library.sql("SELECT viewname FROM pg_views WHERE schemaname = 'public'").viewname:
        result = run_kbc("export", view, "--out", tmp_path / "out.parquet")
        assert result.returncode == 0, result.stderr
        table, frame = pq.read_table(tmp_path / "out.parquet"), library.sql(f"SELECT * FROM {view}")
        assert (table.column_names, table.num_rows) == (list(frame.columns), len(frame))


def test_parquet_keeps_types_across_groups_that_start_with_nulls(kb, database_url, run_kbc, tmp_path):
    view = """CREATE VIEW "Odd ""one" AS SELECT n, nullif(n > 10000, false) AS late, ARRAY[n / 2.0::float] AS halves,
        1.5 AS exact, '{"a": [1]}'::jsonb AS data, interval '1 day' AS span FROM generate_series(1, 10001) n"""
    kb.sql(view, write=True)
    run_kbc("export", "view", 'Odd "one', "--out", tmp_path / "odd", "--format", "parquet", "--db", database_url)
    file = pq.ParquetFile(tmp_path / "odd")
    assert (file.num_row_groups, file.schema_arrow.field("n").type) == (2, pa.int32())
    last = {"n": 10001, "late": True, "halves": [5000.5], "exact": 1.5, "data": '{"a": [1]}', "span": "1 day, 0:00:00"}
    assert file.read_row_group(1).to_pylist() == [last]


def test_csv_is_safe_for_a_spreadsheet_and_json_is_exact(library, run_kbc, tmp_path):
    add(library, "z", AWKWARD)
    for name in ("g.csv", "g.jsonl"):
        run_kbc("export", "glossary", "--out", tmp_path / name, "--collection", "epidemics")
    assert (tmp_path / "g.csv").read_bytes().startswith(b"\xef\xbb\xbfdocument,")
    with (tmp_path / "g.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = {row["symbol"]: row for row in csv.DictReader(file)}
    assert rows["z"]["description"] == "'" + AWKWARD
    assert {row["file"] for row in rows.values()} == {"measles.md", "cholera.md"}
    assert AWKWARD in [json.loads(line)["description"] for line in (tmp_path / "g.jsonl").read_text().splitlines()]


def test_a_failed_export_names_its_cause_and_keeps_the_earlier_file(library, run_kbc, tmp_path):
    library.sql("CREATE VIEW broken AS SELECT 1 / (3000 - n) FROM generate_series(1, 3000) n", write=True)
    (out := tmp_path / "out.csv").write_text("earlier")
    assert "division by zero" in run_kbc("export", "broken", "--out", out).stderr
    assert (list(tmp_path.iterdir()), out.read_text()) == ([out], "earlier")
    assert "glossary" in run_kbc("export", "glosary; DROP VIEW facts").stderr.partition("has:")[2]
    assert "Cannot tell the format" in run_kbc("export", "glossary", "--out", tmp_path / "g.xlsx").stderr


def test_cosmos_files_have_its_columns_classes_and_pixels(library, run_kbc, tmp_path):
    assert len(run_kbc("export", "cosmos", "--out", tmp_path, "--collection", "physics").stdout.splitlines()) == 6

    def read(part):
        return pq.read_table(tmp_path / f"physics{part}.parquet").to_pylist()

    paper = library.document("oscillator.pdf")
    regions, equation = read(""), read("_equations")[0]
    assert {(row["pdf_name"], row["dataset_id"]) for row in regions} == {("oscillator.pdf", "physics")}
    assert {"Body Text", "Section Header", "Equation", "Table", "Table Caption"} <= {r["detect_cls"] for r in regions}
    scale = 1920 / paper.pages[0].height
    assert equation["equation_bb"] == pytest.approx([edge * scale for edge in paper.equations[0].box], abs=0.5)
    assert (equation["equation_page"], equation["label"], equation["latex"]) == (1, "1", paper.equations[0].latex)
    assert "dashpot" in equation["content"]
    [table] = read("_tables")
    assert (table["obj_page"], len(table["obj_bbs"]), "Spring constant" in table["content"]) == (
        paper.tables[0].page,
        4,
        True,
    )
    assert any("resistor" in section["content"] for section in read("_sections"))
    assert (len(read("_pdfs")[0]["obj_bbs"]), read("_figures")) == (len(regions), [])
    assert run_kbc("export", "cosmos", "--out", tmp_path).returncode == 0


def test_the_card_says_which_equation_defines_what_another_uses(library, run_kbc):
    card = json.loads(run_kbc("export", "card", "measles.md").stdout)
    labels = {equation["id"]: equation["label"] for equation in card["equations"]}
    edges = [(edge["symbol"], labels[edge["defined_by"]], labels[edge["used_by"]]) for edge in card["dependencies"]]
    assert edges == [("R_{0}", "2", "3")]
    gamma = next(symbol for symbol in card["symbols"] if symbol["symbol"] == r"\gamma")
    assert (gamma["description"], gamma["values"][0]["value"], len(gamma["used_by"])) == ("recovery rate", "0.2", 2)
    assert gamma["value_si"] == pytest.approx(0.2 / 86400)


def test_a_markdown_nomenclature_is_one_table_whatever_its_text(library, run_kbc):
    add(library, "z", AWKWARD)
    written = run_kbc("export", "nomenclature", "measles.md").stdout
    assert written.index("$R_{0}$") < written.index("$z$") < written.index(r"| $\gamma$ | recovery rate |")
    page = MarkdownIt("commonmark").enable("table").render(written)
    assert "&lt;b&gt;α&lt;/b&gt; | µg" in page
    assert r"\vert y\vert$</td>" in page


def test_latex_keeps_only_known_commands():
    assert latex.math(r"\bm{α}_{\text{a_b}}") == r"$\boldsymbol{\alpha }_{\text{a\_b}}$"
    for formula in (r"\input{x}", r"\def\a{b}", "^^5cinput", "a_b_c", "{a", "a%", r"\text{\alpha}"):
        assert latex.math(formula).startswith(r"\texttt{"), formula
    assert latex.text("µg m⁻³ 中 \\") == r"$\mu$g m$^{-3}$ [U+4E2D] \textbackslash{}"


def test_a_latex_nomenclature_is_a_whole_document(library, run_kbc, tmp_path):
    add(library, "z", AWKWARD)
    run_kbc("export", "nomenclature", "measles.md", "--out", tmp_path / "symbols.tex")
    written = (tmp_path / "symbols.tex").read_text()
    assert r"$\gamma$ & recovery rate &" in written
    assert r"\input" not in written
    if shutil.which("pdflatex"):
        command = ["pdflatex", "-halt-on-error", "-draftmode", "-no-shell-escape", "symbols.tex"]
        result = subprocess.run(command, cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL)
        assert result.returncode == 0, result.stdout[-1000:]
