import pytest

import kbc
from kbc.relations import builtin


@pytest.fixture(scope="session")
def relations():
    return builtin()


@pytest.fixture
def facts(relations, tmp_path):
    """Gives a function from Markdown to the best description, unit or value of each symbol."""

    def extract(text, what="description"):
        path = tmp_path / "paper.md"
        path.write_text(text, encoding="utf-8")
        found = relations[f"symbol_{what}"].extract(kbc.read(path)).facts
        return {fact.values["symbol"]: fact.values[what] for fact in found if fact.best}

    return extract
