from pathlib import Path

import pytest

import kbc

NOTES = """# Flow

The flux is

$$q = -K h$$

where $K$ is the hydraulic conductivity and $h$ is the head.

## Field site

The well has a depth of 30 m and 4 valves.
"""


@pytest.fixture(scope="session")
def sheet_path():
    """A page with a PDF of the same text beside it."""
    return Path(__file__).parent / "fixtures" / "sheet.html"


@pytest.fixture(scope="session")
def sheet(sheet_path):
    return kbc.read(sheet_path)


@pytest.fixture(scope="session")
def read_markdown(tmp_path_factory):
    def read(text):
        (path := tmp_path_factory.mktemp("notes") / "notes.md").write_text(text, encoding="utf-8")
        return kbc.read(path)

    return read


@pytest.fixture(scope="session")
def notes(read_markdown):
    return read_markdown(NOTES)
