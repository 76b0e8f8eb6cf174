"""Three small papers, built once for the tests of search, export and backup."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).parent
EPIDEMICS = [FOLDER / "measles.md", FOLDER / "cholera.md"]
OSCILLATOR = FOLDER.parents[1] / "examples" / "oscillator.pdf"


@pytest.fixture(scope="session")
def library_template(create_database):
    import kbc

    with kbc.open(create_database(name="library")) as kb:
        assert not kb.build(EPIDEMICS, collection="epidemics", jobs=1).failures
        assert not kb.build(OSCILLATOR, collection="physics", jobs=1).failures
    return "library"


@pytest.fixture
def library_url(create_database, library_template):
    return create_database(f"TEMPLATE {library_template}")


@pytest.fixture
def library(library_url, monkeypatch):
    """An open knowledge base of the three papers, which is also the commands' default."""
    import kbc

    monkeypatch.setenv("KBC_DB", library_url)
    with kbc.open(library_url) as kb:
        yield kb
