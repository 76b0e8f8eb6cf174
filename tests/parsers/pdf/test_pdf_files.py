import gc

import pytest

from kbc.errors import ParseError
from kbc.parsers.pdf import PdfParser
from kbc.reading.formats import parser_for
from kbc.reading.parser import Source

SENTENCE = "The water moves through the soil."
TEXT = f"BT /F 10 Tf 100 500 Td ({SENTENCE}) Tj ET"
KEY = f"<{'ab' * 32}>"


def pdf(*contents, entries="", trailer=""):
    """A PDF with a page for each content stream; None is a page whose object is missing."""
    objects, kids = ["<</Type/Catalog/Pages 2 0 R>>", "", "<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>"], []
    for content in contents:
        if content is not None:
            objects.append(f"<</Length {len(content)}>>stream\n{content}\nendstream")
            objects.append(
                f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Resources<</Font<</F 3 0 R>>>>"
                f"/Contents {len(objects)} 0 R{entries}>>"
            )
        kids.append(f"{999 if content is None else len(objects)} 0 R")
    objects[1] = f"<</Type/Pages/Count {len(kids)}/Kids[{' '.join(kids)}]>>"
    data, table = "%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(data):010} 00000 n \n"
        data += f"{number} 0 obj\n{body}\nendobj\n"
    end = f"trailer<</Size {len(objects) + 1}/Root 1 0 R{trailer}>>\nstartxref\n{len(data)}\n%%EOF\n"
    return (data + table + end).encode()


@pytest.fixture
def parse(tmp_path):
    def parse(data, name="paper.pdf"):
        (path := tmp_path / name).write_bytes(data)
        return parser_for(path).parse(Source(path))

    return parse


@pytest.mark.parametrize(
    ("prefix", "name"), [(b"", "paper.pdf"), (b"", "download"), (b"HTTP/1.1 200 OK\r\n\r\n", "a.PDF")]
)
def test_a_pdf_is_known_by_its_content(parse, prefix, name):
    thresholds = gc.get_threshold()
    document = parse(prefix + pdf(TEXT), name)
    assert ([region.text for region in document.regions], document.warnings) == ([SENTENCE], [])
    assert gc.get_threshold() == thresholds


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (pdf(), "no pages"),
        (pdf(TEXT)[:200], "truncated"),
        (b"%PDF-1.4\nnothing of use\n%%EOF\n", "damaged"),
        (b"<!DOCTYPE html><html><body>Sign in to read this article</body></html>", "web page"),
        (pdf(TEXT, trailer=f"/ID[{KEY}{KEY}]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O{KEY}/U{KEY}>>"), "password"),
        (pdf(None), "no page could be read"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_read_gives_the_cause(parse, data, cause):
    with pytest.raises(ParseError, match=cause):
        parse(data)


def test_a_missing_file_gives_the_cause(tmp_path):
    with pytest.raises(ParseError, match="No such file"):
        PdfParser().parse(Source(tmp_path / "gone.pdf"))


def test_a_damaged_page_is_named_and_the_rest_is_kept(parse):
    document = parse(pdf(TEXT, None, TEXT))
    assert [region.page for region in document.regions] == [1, 3]
    assert [page.number for page in document.pages] == [1, 2, 3]
    assert document.warnings == ["page 2: could not be read (it is damaged or missing)"]


def test_a_truncated_file_that_still_opens_says_so(parse):
    data = pdf(TEXT)
    document = parse(data[: data.index(b"startxref")])
    assert document.regions[0].text == SENTENCE
    assert "truncated" in document.warnings[0]


@pytest.mark.parametrize(
    ("entries", "size", "start"),
    [
        ("/CropBox[50 100 550 700]", (500, 600), (50, 200)),
        ("/Rotate 90", (800, 600), (500, 100)),
        ("/Rotate 180", (600, 800), (500, 500)),
        ("/Rotate 270", (800, 600), (300, 500)),
    ],
)
def test_boxes_are_on_the_page_as_displayed(parse, entries, size, start):
    document = parse(pdf(TEXT, entries=entries))
    (region,) = document.regions
    assert (region.kind, region.text) == ("body_text", SENTENCE)
    assert (document.pages[0].width, document.pages[0].height) == size
    first = region.content.words[0].box
    assert (first.centre_x, first.centre_y) == pytest.approx(start, abs=10)
