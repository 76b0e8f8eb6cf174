import re
from dataclasses import replace

import lxml.html
import pytest

from kbc.document import Cell, Document, Equation, Formula, Kind, Region, Table, Text, TextBuilder
from kbc.errors import ParseError
from kbc.reading import discover, read
from kbc.writers import to_html


def read_back(html, path):
    path.write_text(html, encoding="utf-8")
    return read(*discover([path]))


def test_reading_back_gives_an_equal_document(paper, tmp_path):
    again = read_back(to_html(paper), tmp_path / "a.html")
    assert replace(again, source=paper.source) == paper
    assert again.tables[0].caption is again.regions[5]


@pytest.mark.parametrize(
    "string",
    ["", " ", "<>&'\"$\\", "&amp;", "\u0338\u2126 e\u0301", "\x00\x85\x96\r\n\t", "\ud800\uffff", "𝑥 水 \u202e"],
)
def test_any_characters_come_back(tmp_path, string):
    builder = TextBuilder()
    for _ in range(2):
        builder.add(string + " ")
        builder.add_math(Formula(f"x{string}"))
    text = builder.build()
    regions = [
        Region(Kind.OTHER, text, label=string),
        Equation(formula=Formula(string)),
        Table(cells=[Cell(0, 0, text)]),
    ]
    document = Document(str(tmp_path / "a.html"), regions, string, warnings=[string])
    assert read_back(to_html(document), tmp_path / "a.html") == document


def test_the_papers_text_never_becomes_markup():
    text = "'\"></title></div><script>x</script>"
    region = Region(Kind.BODY_TEXT, Text(text), label=text, image=text)
    page = lxml.html.fromstring(to_html(Document("a", [region], text)))
    assert not page.findall(".//script")
    assert page.find_class("rawtext")[0].text_content() == text


def test_the_file_is_cosmos_html_even_without_our_attributes(paper, tmp_path):
    html = re.sub(r""" data-(?!coordinates)[\w-]+=('[^']*'|"[^"]*")""", "", to_html(paper))
    document = read_back(html, tmp_path / "a.html")
    assert (document.title, document.equations[0].latex) == ("Water use", "E = K_c E_0")


def test_a_file_named_like_a_page_is_still_a_whole_document(paper, tmp_path):
    for name in ("a.pdf_1.html", "a.pdf_2.html"):
        (tmp_path / name).write_text(to_html(paper))
    assert len(discover([tmp_path])) == 2


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda html: html[: len(html) // 2], "truncated"),
        (lambda html: html.replace('format="1"', 'format="2"'), "newer version"),
        (lambda html: html.replace('>where <span class="math"', '>in which <span class="math"'), "was changed"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(paper, tmp_path, damage, cause):
    with pytest.raises(ParseError, match=cause):
        read_back(damage(to_html(paper)), tmp_path / "a.html")
