import pytest

import kbc
from kbc.relations import builtin
from kbc.store.documents import save_document
from kbc.store.extractions import save_extraction

PAPER = r"""# Cooling of a bead

A bead cools in still air, and its excess temperature decays as

$$\theta = \theta_0 e^{-k t}, \tag{1}$$

where $k$ is the cooling rate and $t$ is the time. The rate follows from

$$k = \frac{h A}{C}, \tag{2}$$

where $h$ is the film coefficient, $A$ is the surface area and $C$ is the heat capacity of the whole bead.
We measured $k = 0.30$ per minute. Nobody has weighed the bead, whose porosity may matter.
"""


def store(kb, path, text=PAPER):
    """A build without its worker processes."""
    path.parent.mkdir(exist_ok=True)
    path.write_text(text, encoding="utf-8")
    document = kbc.read(path)
    with kb.database.transaction() as connection:
        document_id = save_document(connection, document, digest=str(hash(text)))
        for relation in builtin().values():
            save_extraction(connection, document_id, relation.extract(document), relation.version)


@pytest.fixture
def paper(kb, tmp_path):
    """The path of a stored paper."""
    store(kb, tmp_path / "bead.md")
    return tmp_path / "bead.md"


@pytest.fixture
def rewrite(kb, tmp_path):
    """Gives a function that stores the paper with replacements made in its text, by default at its own path."""

    def run(replacements=None, path=tmp_path / "bead.md", into=kb):
        text = PAPER
        for old, new in (replacements or {}).items():
            assert old in text
            text = text.replace(old, new)
        store(into, path, text)

    return run


@pytest.fixture
def decisions(kb, paper):
    return kb.decisions


@pytest.fixture
def meanings(rows):
    """Gives a function from a symbol to its rows in the glossary."""
    return lambda symbol: rows("SELECT description, curated FROM glossary WHERE symbol = :s", s=symbol)
