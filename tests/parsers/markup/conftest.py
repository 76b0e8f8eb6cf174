import pytest

from kbc.reading import discover, read


@pytest.fixture
def parse(tmp_path):
    """Reads text as a user's file of the given name."""

    def parse(name, text):
        path = tmp_path / name
        path.write_text(text, encoding="utf-8")
        return read(*discover([path]))

    return parse


@pytest.fixture
def page(parse):
    return lambda body, head="": parse(
        "page.html", f"<!DOCTYPE html><html><head>{head}</head><body>{body}</body></html>"
    )


@pytest.fixture
def outline():
    """A document as one line a region: its kind, label, a plus if it continues, and its text or LaTeX."""

    def outline(document):
        return [
            f"{r.kind}{r.level or ''}{f'({r.label})' if r.label else ''}{'+' * r.continues} "
            f"{getattr(r, 'latex', r.text)}".strip()
            for r in document.regions
        ]

    return outline
