from pathlib import Path

import pytest

from kbc.fonduer import Meta
from kbc.fonduer.candidates import MentionNgrams
from kbc.fonduer.parser import Parser
from kbc.fonduer.parser.preprocessors import HTMLDocPreprocessor
from kbc.fonduer.parser.visual_parser import PdfVisualParser


@pytest.fixture(scope="session")
def sheets():
    """A folder with sheet.html and sheet.pdf."""
    return Path(__file__).parents[1] / "relations" / "fixtures"


@pytest.fixture(scope="module")
def session(create_database):
    opened = Meta.init(create_database()).Session()
    yield opened
    opened.database.close()


@pytest.fixture(scope="module")
def document(session, sheets):
    parser = Parser(session, visual_parser=PdfVisualParser(sheets))
    parser.apply(HTMLDocPreprocessor(sheets))
    return parser.get_documents()[0]


@pytest.fixture(scope="module")
def span(document):
    """Gives a function that finds the first span with a text."""
    return lambda text: next(s for s in MentionNgrams(n_max=3).apply(document) if s.get_span() == text)
