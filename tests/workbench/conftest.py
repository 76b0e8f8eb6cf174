"""Papers on melting points. The last two phrasings are facts that the relation's own functions do not cover."""

import re
import sys
from pathlib import Path

import pytest

import kbc
from kbc.store.documents import save_document

DOCS = Path(__file__).parents[2] / "docs"
POINTS = {"copper": 1085, "gold": 1064, "iron": 1538, "lead": 327, "nickel": 1455, "silver": 962, "tin": 232}
OTHERS = ["{} was dried at {} degrees.", "{} boils at {} degrees.", "Then {} was annealed at {} degrees for a day."]
FACTS = [
    *["Pure {} melts at {} degrees."] * 5,
    "Pure {} usually melts at {} degrees.",
    "Pure {} melts near {} degrees.",
]


def paper(number):
    others = [
        text.format(metal, 100 + 10 * number + k).capitalize() for metal in POINTS for k, text in enumerate(OTHERS)
    ]
    facts = [text.format(*point) for text, point in zip(FACTS[number:] + FACTS[:number], POINTS.items(), strict=True)]
    return "\n\n".join([f"# Paper {number}", *others, *facts])


@pytest.fixture(scope="session")
def blocks():
    """Gives a function that returns the language and code of each fenced block of a page."""
    return lambda page: re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def papers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("papers")
    for number in range(5):
        (folder / f"p{number}.md").write_text(paper(number))
    return [kbc.read(path) for path in sorted(folder.iterdir())]


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch, blocks, papers):
    """The working folder, with the relation of the docs, its gold, and the papers."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path[:])
    Path("melting_point.py").write_text(blocks("relations.md")[0][1])
    rows = (f"p{number},{metal},{celsius}\n" for number in range(5) for metal, celsius in POINTS.items())
    Path("gold.csv").write_text("document,metal,celsius\n" + "".join(rows))
    Path("handbook.csv").write_text("metal,celsius\ntin,232\n")
    Path("papers").symlink_to(Path(papers[0].source).parent)
    Path("new.md").write_text(paper(6))


@pytest.fixture(scope="session", autouse=True)
def _own_record_of_named_files(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_STATE_HOME", str(tmp_path_factory.mktemp("state")))
        yield


@pytest.fixture
def stocked(kb, papers, database_url, monkeypatch):
    """A knowledge base that has the papers, without the cost of a build."""
    monkeypatch.setenv("KBC_DB", database_url)
    with kb.database.transaction() as connection:
        for document in papers:
            save_document(connection, document)
    return kb


@pytest.fixture
def bench(stocked):
    return stocked.relation("melting_point.py")
