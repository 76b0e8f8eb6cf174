import pytest

from kbc.document import Box, Kind, Page
from kbc.errors import ParseError
from kbc.reading import discover, read

HEAD = '<?xml version="1.0" encoding="UTF-8"?>\n<html xmlns="http://www.w3.org/1999/xhtml"><head><title/></head><body>'


@pytest.fixture
def parse(tmp_path):
    def parse(*pages, name="scan.hocr"):
        title = 'image "a; bbox 1 2 3 4.png"; bbox 0 0 1000 1400'
        body = "".join(f"<div class='ocr_page' title='{title}'>{page}</div>" for page in pages)
        (tmp_path / name).write_text(f"{HEAD}{body}</body></html>", encoding="utf-8")
        (found,) = discover([tmp_path / name])
        assert found.parser == "hocr"
        return read(found)

    return parse


def line(text, y, name="ocr_line"):
    words = (
        f"<span class='ocrx_word' title='bbox {100 * n} {y} {100 * n + 90} {y + 20}; x_wconf 80'>{word}</span>"
        for n, word in enumerate(text.split(), 1)
    )
    return f"<span class='{name}'>{' '.join(words)}</span>"


def area(*lines):
    return f"<div class='ocr_carea'><p class='ocr_par'>{''.join(lines)}</p></div>"


@pytest.mark.parametrize("name", ["scan.hocr", "scan.html", "scan.txt"])
def test_tesseracts_pages_give_paragraphs_with_boxes(parse, name):
    first = area(line("1. Introduction", 100, "ocr_header")) + area(line("Heat is con-", 200), line("ducted by", 225))
    document = parse(first, area(line("the soil.", 100)), name=name)
    assert document.pages == [Page(1, 1000, 1400), Page(2, 1000, 1400)]
    assert [(r.kind, r.text, r.continues) for r in document.regions] == [
        (Kind.SECTION_HEADER, "1. Introduction", False),
        (Kind.BODY_TEXT, "Heat is conducted by", False),
        (Kind.BODY_TEXT, "the soil.", True),
    ]
    word = document.regions[1].content.words[0]
    assert (word.box, word.confidence) == (Box(100, 200, 190, 220), 0.8)


def test_lines_need_no_words_or_areas(parse):
    lines = (
        f"<span class='ocr_line' title='bbox 0 {y} 500 {y + 20}'>{t}</span><br/>"
        for y, t in ((0, "One"), (25, "line."))
    )
    assert [(r.text, r.box) for r in parse("".join(lines)).regions] == [("One line.", Box(0, 0, 500, 45))]


def test_characters_make_a_word_and_alternatives_are_left_out(parse):
    letters = "\n".join(f"<span class='ocrx_cinfo'>{letter}</span>" for letter in "Hi")
    word = f"<span class='ocrx_word'>{letters}<span class='ocrx_cinfo' id='lstm_choices_1'>M</span></span>"
    assert parse(area(f"<span class='ocr_line'>{word}</span>")).regions[0].text == "Hi"


def test_a_picture_gets_its_caption(parse):
    document = parse(
        "<div class='ocr_photo' title='bbox 100 100 600 500'></div>" + area(line("Fig. 2. Soil heat", 520))
    )
    assert (document.figures[0].label, document.figures[0].caption.text) == ("2", "Fig. 2. Soil heat")


def test_a_page_without_text_is_reported(parse):
    assert parse(area(line("Text.", 0)), "").warnings == ["page 2: no text was recognised"]
    with pytest.raises(ParseError, match="no text"):
        parse("")
