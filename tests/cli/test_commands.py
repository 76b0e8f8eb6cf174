import csv
import io
import json
import signal
import subprocess
import sys
import time

import pytest

PROSE = "The flux is $q = -K h$, where $K$ is the hydraulic conductivity."
TABLE = "Table 1: Soils\n\n| Soil | Size |\n|---|---|\n| clay | -0.18 |\n| =A1 | 2 µm |\n"


@pytest.fixture(autouse=True)
def papers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "flow.md").write_text(f"# Flow\n\n{PROSE}\n\n{TABLE}", encoding="utf-8")
    (tmp_path / "empty.html").touch()
    (tmp_path / "noise.bin").write_bytes(bytes(range(256)) * 8)


@pytest.fixture
def in_database(database_url, monkeypatch):
    monkeypatch.setenv("KBC_DB", database_url)


def modules_imported_by(*arguments):
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "kbc", *arguments], capture_output=True, text=True
    )
    assert result.returncode == 0
    return {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}


def test_commands_import_only_what_they_need():
    heavy = {"sqlalchemy", "spacy", "pandas", "torch"}
    assert not modules_imported_by("--help") & {*heavy, "numpy", "rich"}
    assert not modules_imported_by("convert", "flow.md") & heavy


@pytest.mark.usefixtures("in_database")
def test_build_gives_each_bad_file_a_line_and_does_the_rest(run_kbc):
    result = run_kbc("build", "empty.html", "noise.bin", "flow.md")
    empty, noise = result.stderr.splitlines()
    assert (result.returncode, empty) == (1, "failed: empty.html: the file is empty")
    assert noise.startswith("failed: noise.bin: binary data")
    assert "3 documents: 1 read, 2 failed" in result.stdout
    assert "hydraulic conductivity" in result.stdout
    assert "the file is empty" in run_kbc("status").stdout
    assert [run_kbc("build", name).returncode for name in ("flow.md", "empty.html")] == [0, 2]


@pytest.mark.parametrize("command", [("build", "typo.pdf"), ("sql", "SELECT 1"), ("status",), ("db", "remove", "1")])
def test_a_mistake_gets_one_line_and_creates_nothing(run_kbc, tmp_path, command):
    result = run_kbc(*command)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert not (tmp_path / "kb").exists()
    assert "Traceback" in run_kbc(*command, "--debug").stderr


@pytest.mark.usefixtures("in_database")
def test_db_remove_takes_a_document_out(run_kbc, rows, tmp_path):
    run_kbc("build", "flow.md", "empty.html")
    assert run_kbc("db", "remove", "flow.md", "typo.md").returncode == 2
    assert run_kbc("db", "remove", "flow.md").stdout == f"removed {tmp_path / 'flow.md'}\n"
    assert rows("SELECT file FROM documents") == [("empty.html",)]


@pytest.mark.usefixtures("in_database")
def test_export_writes_each_table_for_a_spreadsheet(run_kbc, tmp_path):
    run_kbc("build", "flow.md")
    [path] = run_kbc("export", "tables").stdout.splitlines()
    assert (tmp_path / path).read_text(encoding="utf-8") == "\ufeffSoil,Size\nclay,-0.18\n'=A1,2 µm\n"


@pytest.mark.usefixtures("in_database")
class TestSql:
    def test_csv_keeps_text_from_becoming_a_formula(self, run_kbc):
        result = run_kbc("sql", "SELECT '=A1' AS \"@a\", '-0.18', -2.5, NULL, E'a,\\r\"'", "--format", "csv")
        head, row = csv.reader(io.StringIO(result.stdout, newline=""))
        assert (head[0], row) == ("'@a", ["'=A1", "-0.18", "-2.5", "", 'a,\r"'])

    def test_jsonl_is_json_and_drops_no_column(self, run_kbc):
        query = r"SELECT 1.5 a, 2::numeric a, 'NaN'::float b, DATE '2020-01-02' c, '\x01'::bytea d, E'\u2028' e"
        [line] = run_kbc("sql", query, "--format", "jsonl").stdout.splitlines()
        assert json.loads(line) == {"a": 1.5, "a_2": 2, "b": "nan", "c": "2020-01-02", "d": r"\x01", "e": "\u2028"}

    @pytest.mark.parametrize("terminal", [False, True])
    def test_a_table_shows_text_as_it_is(self, run_kbc, monkeypatch, terminal):
        monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
        shown = run_kbc("sql", r"""SELECT '[red]x[/i] :smile:' AS "[b]", E'\x1b[2J'""").stdout
        assert "[red]x[/i] :smile:" in shown
        assert "[b]" in shown
        assert "\x1b[2J" not in shown

    def test_a_change_needs_write(self, run_kbc):
        assert run_kbc("sql", "CREATE TABLE notes ()").returncode == 2
        assert run_kbc("sql", "CREATE TABLE notes ()", "--write").stderr == "CREATE TABLE\n"

    def test_ctrl_c_cancels_a_long_query(self, rows):
        command = [sys.executable, "-m", "kbc", "sql", "SELECT pg_sleep(600)"]
        with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
            while process.poll() is None and not rows("SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep'"):
                time.sleep(0.05)
            process.send_signal(signal.SIGINT)
            assert (process.communicate(timeout=120)[1].strip(), process.returncode) == (b"", 130)

    def test_a_reader_that_leaves_early_causes_no_message(self):
        command = f"'{sys.executable}' -m kbc sql 'SELECT generate_series(1, 100000) n' --format jsonl | head -1"
        result = subprocess.run(command, shell=True, capture_output=True, text=True)
        assert (result.stdout, result.stderr) == ('{"n": 1}\n', "")


def test_convert_writes_a_line_for_each_good_file(run_kbc):
    result = run_kbc("convert", "empty.html", "flow.md", "--to", "jsonl")
    record = json.loads(result.stdout)
    assert (result.returncode, record["source"], record["title"]) == (1, "flow.md", "Flow")
    assert result.stderr == "failed: empty.html: the file is empty\n"


def test_convert_overwrites_neither_an_input_nor_another_output(run_kbc, tmp_path):
    (tmp_path / "flow.txt").write_text("Other words.")
    original = (tmp_path / "flow.md").read_bytes()
    result = run_kbc("convert", "flow.md", "flow.txt", "--to", "markdown", "--out", ".")
    assert result.stdout.split() == ["flow-2.md", "flow-3.md"]
    assert (tmp_path / "flow.md").read_bytes() == original


def test_describe_prints_symbols_with_their_meanings(run_kbc):
    assert "hydraulic conductivity" in run_kbc("describe", PROSE).stdout


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_describe_answers_each_good_line_and_names_the_bad(run_kbc, monkeypatch, encoding):
    text = "Poincare\u0301 says so. " + PROSE
    lines = json.dumps({"id": 7, "text": text}, ensure_ascii=False) + '\r\n\r\n{"id": 8}\r\n{oops\r\n'
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(lines.encode(encoding))))
    result = run_kbc("describe", "--jsonl")
    answer = json.loads(result.stdout)
    assert (result.returncode, answer["id"]) == (1, 7)
    assert any(text[slice(*link["description"])].endswith("hydraulic conductivity") for link in answer["links"])
    assert [line.split(": ")[1] for line in result.stderr.splitlines()] == ["line 3", "line 4"]
