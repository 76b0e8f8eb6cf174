import pickle
from importlib.metadata import EntryPoint, entry_points
from pathlib import Path

import pytest

from kbc.errors import ParseError
from kbc.reading import discover, formats, read

PAGE = b"<!DOCTYPE html><html><body><p>Heat flows.</p></body></html>"


def write(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return [folder / name for name in files]


def test_folders_give_each_paper_once_in_order(tmp_path, monkeypatch):
    skipped = [".hidden.md", "a/fig.svg", "a/refs.bib", "kb/data/PG_VERSION", "kb/server.txt", "b_files/frame.html"]
    write(tmp_path, dict.fromkeys(["b.html", "a/b.html", "c.docx", *skipped], PAGE))
    (tmp_path / "a/loop").symlink_to(tmp_path)
    (tmp_path / "z.html").symlink_to(tmp_path / "b.html")
    monkeypatch.chdir(tmp_path)
    inputs = discover([Path(), tmp_path / "b.html"])
    assert [item.given for item in inputs] == ["a/b.html", "b.html", "c.docx"]
    assert read(pickle.loads(pickle.dumps(inputs[1]))).source == str(tmp_path / "b.html")


@pytest.mark.parametrize(
    ("name", "data", "parser"),
    [
        ("page.txt", PAGE, "html"),
        ("page", PAGE.decode().encode("utf-16"), "html"),
        ("article.html", b"<?xml version='1.0'?><article><front></front></article>", "jats"),
        ("notes.txt", b"# Heat\n\nThe flux $q$.", "markdown"),
        ("notes.md", b"<table><tr><td>1</td></tr></table>", "markdown"),
        ("notes.TXT", b"Heat flows.", "text"),
    ],
)
def test_formats_are_told_by_content_and_suffix(tmp_path, name, data, parser):
    assert discover(write(tmp_path, {name: data}))[0].parser == parser


@pytest.mark.parametrize(
    ("name", "data", "cause"),
    [
        ("a.html", b"", "empty"),
        ("a.md", bytes(range(256)), "binary"),
        ("refs.bib", b"@book{a, year=1822}", "unknown format"),
        ("a.xml", b"<svg></svg>", "unknown format"),
        ("a.pdf", PAGE, "web page, not a PDF"),
        ("a.html", b"<html><body><script>load()</script></body></html>", "no text"),
    ],
)
def test_a_bad_file_names_its_cause(tmp_path, name, data, cause):
    with pytest.raises(ParseError, match=cause):
        read(*discover(write(tmp_path, {name: data})))


def test_a_missing_file_is_a_failed_input(tmp_path):
    (item,) = discover([tmp_path / "gone.pdf"])
    assert item.error == "no such file or folder"
    assert item.digest()


def test_the_digest_follows_content_and_parser_version(tmp_path, monkeypatch):
    first, copy, other = discover(write(tmp_path, {"a.txt": b"One.", "b.txt": b"One.", "c.txt": b"Two."}))
    before = first.digest()
    assert before == copy.digest() != other.digest()
    monkeypatch.setattr(type(formats.parser_named("text")), "version", 99)
    assert first.digest() != before


def test_a_broken_parser_leaves_the_others_working(tmp_path, monkeypatch):
    entries = [EntryPoint("odd", "no_such_module:Parser", "kbc.parsers"), *entry_points(group="kbc.parsers")]
    monkeypatch.setattr(formats, "entry_points", lambda group: entries)
    monkeypatch.setattr(formats, "_installed", formats._installed.__wrapped__)
    page, odd = discover(write(tmp_path, {"a.html": PAGE, "b.odd": b"?"}))
    assert page.parser == "html"
    assert '"odd" could not be loaded' in odd.error
