import zipfile

import pytest

import kbc
from kbc.document import Box
from kbc.web.tags import Tags
from tests.library import OSCILLATOR

RELATIONS = """
SELECT oid::regclass::text AS name FROM pg_class
WHERE relkind IN ('r', 'v') AND relnamespace::regnamespace::text IN ('public', 'store')
"""
INDEXES = "SELECT indexdef FROM pg_indexes WHERE schemaname IN ('public', 'store') ORDER BY 1"


def everything(kb):
    """The rows of every table and view, and the indexes."""
    rows = {name: sorted(kb.sql(f"SELECT t::text FROM {name} t").t) for name in kb.sql(RELATIONS).name}
    return rows | {"indexes": list(kb.sql(INDEXES).indexdef)}


@pytest.fixture
def dump(library, run_kbc, tmp_path):
    assert run_kbc("db", "backup", tmp_path / "small.zip").returncode == 0
    return tmp_path / "small.zip"


def test_a_backup_round_trips_everything(library, run_kbc, tmp_path):
    run_kbc("init", tmp_path / "measurement.py")
    assert run_kbc("build", OSCILLATOR, "--relation", tmp_path / "measurement.py", "-j1").returncode == 0
    library.decisions.add("measles.md", "symbol_description", {"symbol": "S", "description": "susceptibles"})
    [document] = library.sql("SELECT document FROM documents WHERE file = 'oscillator.pdf'").document
    Tags(library).add(document, 1, "equation", Box(10, 10, 90, 40), "curator")
    library.train_embeddings()
    library.sql("CREATE TABLE notes AS SELECT 'SET transaction_timeout = 0;' AS note", write=True)
    library.sql(
        "INSERT INTO store.works (identifier, priority, status) VALUES ('doi:10.1000/a', 0, 'waiting')", write=True
    )
    before = everything(library)
    kept = ["measurement", "store.models", "store.decisions", "store.tag_versions", "store.embeddings", "collections"]
    assert [name for name in kept if not before[name]] == []

    assert run_kbc("db", "backup", tmp_path / "kb.zip").returncode == 0
    result = run_kbc("db", "restore", tmp_path / "kb.zip", "--db", tmp_path / "copy")
    assert result.returncode == 0, result.stderr
    with kbc.open(tmp_path / "copy", create=False) as copy:
        assert everything(copy) == before
        assert list(copy.search("susceptibles").label) == ["1"]
        copy.decisions.add("measles.md", "symbol_description", {"symbol": "I", "description": "infectives"})
        assert len(copy.decisions.list()) == 2

        (upload := tmp_path / "copy/uploads/1/note.md").parent.mkdir(parents=True)
        upload.write_text("Let $k$ be the decay rate.")
        copy.build(upload, jobs=1)
        copy.decisions.add(upload, "symbol_description", {"symbol": "t", "description": "time"})
        run_kbc("db", "backup", tmp_path / "kb.zip", "--db", tmp_path / "copy")

    # Uploads have no other copy, and move with the knowledge base.
    assert run_kbc("db", "restore", tmp_path / "kb.zip", "--db", tmp_path / "again").returncode == 0
    moved = tmp_path / "again/uploads/1/note.md"
    assert moved.read_text() == upload.read_text()
    curated = "SELECT source FROM glossary JOIN decisions USING (source) WHERE curated AND symbol = 't'"
    assert run_kbc("sql", curated, "--db", tmp_path / "again").stdout.split()[-1] == str(moved)


def test_restoring_never_overwrites_and_never_stops_half_way(dump, run_kbc, create_database, tmp_path):
    assert "holds a knowledge base already" in run_kbc("db", "restore", dump).stderr
    url, whole = create_database(""), dump.read_bytes()
    with zipfile.ZipFile(dump) as good, zipfile.ZipFile(tmp_path / "cut.zip", "w") as cut:
        cut.writestr("backup.json", good.read("backup.json"))
        cut.writestr("database.dump", good.read("database.dump")[:-5000])
    causes = {b"text": "not a whole backup", whole[:-500]: "not a whole backup"}
    for data, cause in (causes | {(tmp_path / "cut.zip").read_bytes(): "Cannot restore"}).items():
        (tmp_path / "bad.zip").write_bytes(data)
        assert cause in run_kbc("db", "restore", tmp_path / "bad.zip", "--db", url).stderr
    assert run_kbc("db", "restore", dump, "--db", url).returncode == 0
    assert run_kbc("sql", "SELECT count(*) FROM documents", "--db", url).stdout.split()[-1] == "3"
