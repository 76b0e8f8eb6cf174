from html import escape

import pytest

from kbc.document import Box, Kind, Page
from kbc.reading import discover, read

LETTER, LINE = 10, 30


def hocr(text, left=10, top=10, ids=None):
    """Lines of words that stand `left` and `top` pixels inside their crop."""
    lines = []
    for row, line in enumerate(text.split("\n")):
        words, x, y = [], left, top + LINE * row
        for word in line.split():
            shown = (ids or {}).get(word, word)
            title = f"bbox {x} {y} {x + LETTER * len(word)} {y + 20}; x_wconf 90"
            words.append(f"<span class='ocrx_word' title='{title}'><strong>{escape(shown)}</strong></span>")
            x += LETTER * (len(word) + 1)
        lines.append(f"<span class='ocr_line'>{' '.join(words)}</span>")
    return f"<div class='ocr_page'><div class='ocr_carea'><p class='ocr_par'>{''.join(lines)}</p></div></div>"


def region(name, x, y, text, *more, attribute="class", part="hocr", size=None, **place):
    lines = text.split("\n")
    width, height = size or (20 + LETTER * max(map(len, lines)), 10 + LINE * len(lines))
    return (
        f'<div class="{name}" id="{name}0"><img src="img/p/{name.replace(" ", "%20")}0.png">'
        f'<div {attribute}="{part}" data-coordinates="{x} {y} {x + width} {y + height}">{hocr(text, **place)}</div>'
        f"{''.join(more)}</div>"
    )


def write(path, *regions):
    path.parent.mkdir(exist_ok=True)
    page = f"<!DOCTYPE html><html><head><title>{path.stem}</title></head><body>{''.join(regions)}</body></html>"
    path.write_text(page, encoding="utf-8")


def only(folder):
    (found,) = discover([folder])
    assert found.parser == "cosmos"
    return read(found)


@pytest.fixture
def page(tmp_path):
    def page(*regions):
        write(tmp_path / "p.pdf_1.html", *regions)
        return only(tmp_path)

    return page


def texts(document):
    return [region.text for region in document.regions]


@pytest.mark.parametrize(
    ("attribute", "names"),
    [("id", ["p.pdf-0000", "p.pdf-0001"]), ("class", ["p.pdf-0000", "p.pdf-0001"]), ("class", ["p.pdf_1", "p.pdf_2"])],
)
def test_pages_join_and_a_sentence_runs_across_them(tmp_path, attribute, names):
    write(tmp_path / f"{names[1]}.html", region("Body Text", 100, 200, "tion grows.", attribute=attribute))
    write(tmp_path / f"{names[0]}.html", region("Body Text", 100, 200, "The ﬁrst popula-", attribute=attribute))
    document = only(tmp_path)
    assert [(r.page, r.text, r.continues) for r in document.regions] == [
        (1, "The first", False),
        (2, "population grows.", True),
    ]
    first = document.regions[0]
    assert (first.content.words[0].box, first.content.words[0].confidence) == (Box(110, 210, 140, 230), 0.9)
    assert first.image == "img/p/Body Text0.png"


def test_pages_are_counted_by_number_and_papers_kept_apart(tmp_path):
    for name in ("a.pdf_1", "a.pdf_10", "a.pdf_2", "b.pdf_1"):
        write(tmp_path / f"{name}.html", region("Body Text", 0, 0, "Some text."))
    first, second = map(read, discover([tmp_path]))
    assert [page.number for page in first.pages] == [1, 2, 10]
    assert (first.warnings, len(second.pages)) == (["pages 3 to 9 are missing"], 1)


def test_columns_are_read_one_after_the_other_between_wide_regions(page):
    wide = "across the whole width of this page, from one margin to the other."
    places = {
        "D.": (400, 200),
        f"E {wide}": (0, 300),
        "B.": (0, 200),
        "C.": (400, 100),
        "A.": (0, 100),
        f"0 {wide}": (0, 0),
    }
    document = page(*(region("Body Text", x, y, text) for text, (x, y) in places.items()))
    assert "".join(text[0] for text in texts(document)) == "0ABCDE"


def test_overlapping_regions_are_read_once_with_the_uncut_word(page):
    cut = region("Body Text", 0, 0, "Loss of nitrogen w:\nseen in all plots", size=(200, 200))
    whole = region("Body Text", 0, 0, "Loss of nitrogen was", size=(300, 45))
    for regions in ((cut, whole), (whole, cut)):
        assert " ".join(texts(page(*regions))) == "Loss of nitrogen was seen in all plots"


def test_a_sliver_of_the_next_column_does_not_swallow_it(page):
    left = region("Body Text", 0, 0, "Left one here. R\nLeft two here. R", size=(170, 80))
    right = region("Body Text", 150, 0, "Right one here,\nRight two here.")
    assert texts(page(left, right)) == ["Left one here. Left two here.", "Right one here, Right two here."]


def test_a_region_with_an_image_and_no_text_is_kept(page):
    document = page(region("Body Text", 0, 0, "", size=(300, 90)), region("Equation", 0, 100, "", size=(300, 50)))
    assert [(r.kind, r.text, r.image) for r in document.regions] == [
        (Kind.BODY_TEXT, "", "img/p/Body Text0.png"),
        (Kind.EQUATION, "", "img/p/Equation0.png"),
    ]


def test_running_heads_headings_and_captions_are_told_despite_their_class(tmp_path):
    for number in (1, 2):
        write(
            tmp_path / f"p.pdf_{number}.html",
            region("Body Text", 0, 0, f"Journal of Soil 5 (2005) 17{number}"),
            region("Body Text", 0, 100, f"2.{number}. Soil sampling"),
            region("Table", 0, 200, f"Table {number}\nRates of respiration"),
            region("Table", 0, 280, "Plot Rate\n1 0.5\n2 0.7"),
        )
    head, heading, caption, table = only(tmp_path).regions[4:]
    assert (head.kind, heading.kind, heading.level) == (Kind.PAGE_HEADER, Kind.SECTION_HEADER, 2)
    assert (caption.kind, table.caption, table.label) == (Kind.TABLE_CAPTION, caption, "2")


def test_dialect_c_has_latex_in_equations_and_in_a_twin_page(tmp_path):
    equation = region("Equation", 100, 0, "E = Kc", '<div class="rawtext">E = K _ { c }</div>')
    text = "where Kc, of it"
    write(
        tmp_path / "p.pdf_1.html", region("Equation label", 400, 0, "(3)"), equation, region("Body Text", 0, 60, text)
    )
    latex = {"Kc,": "K _ { c } ,", "of": r"\mathrm { o f }"}
    write(tmp_path / "latex/p.pdf_1.html", region("Body Text", 0, 60, text, part="latex", ids=latex))
    equation, label, body = only(tmp_path).regions
    assert (equation.latex, equation.label, label.kind) == ("E = K _ { c }", "3", Kind.EQUATION_LABEL)
    assert (body.text, len(body.content.math)) == ("where $K _ { c }$, of it", 1)


def test_dialect_d_reads_each_word_from_its_best_copy(page):
    text = "tbe rate kl"
    copies = (
        f'<div class="hocr_img2latex">{hocr(text, ids={"kl": "k _ { 1 }"})}</div>',
        f'<div class="text_unicode">{hocr(text, ids={"tbe": "the"})}</div>',
        '<div class="equation_unicode"> </div><div class="rawtext">tbe rate kl</div>',
    )
    document = page(
        '<div class="coordinates" data-height="1920" data-width="1400"></div>', region("Body Text", 0, 0, text, *copies)
    )
    assert (texts(document), document.pages) == (["the rate $k _ { 1 }$"], [Page(1, 1400, 1920)])


def test_dialect_e_has_no_latex_and_pads_its_crops(page):
    padded = region("Body Text", 100, 100, "Text.", size=(80, 40)).replace(
        "'ocr_page'", "'ocr_page' title='bbox 0 0 84 44'"
    )
    body, equation = page(
        padded, region("Equation", 100, 200, "a z B", '<div class="equation_unicode">α = β (2)</div>')
    ).regions
    assert body.content.words[0].box.x0 == 108
    assert (equation.latex, equation.text, equation.label) == ("", "α = β (2)", "2")


def test_a_number_is_taken_out_of_the_latex_but_an_argument_is_not(page):
    raw = ('<div class="rawtext">y _ { 1 } = x \\qquad ( 4 )</div>', '<div class="rawtext">y _ { 2 } = f ( 1 )</div>')
    document = page(region("Equation", 0, 0, "y", raw[0]), region("Equation", 0, 100, "y", raw[1]))
    assert [(e.latex, e.label) for e in document.equations] == [("y _ { 1 } = x", "4"), ("y _ { 2 } = f ( 1 )", None)]


def test_empty_hocr_and_an_unclosed_region_lose_nothing(page):
    document = page(
        '<div class="Equation label"><div class="hocr"></div><div class="rawtext">(1)</div></div>',
        '<div class="Equation"><div class="hocr"></div><div class="rawtext">a_{1} = b</div>',
        '<div class="Body Text"><div class="hocr"></div><div class="rawtext">One para-\ngraph.\n\nAnother.</div></div>',
    )
    assert texts(document) == ["", "(1)", "One paragraph.", "Another."]
    assert (document.equations[0].latex, document.equations[0].label) == ("a_{1} = b", "1")


def test_the_merged_form_has_its_pages_in_one_file(tmp_path):
    pages = (
        f'<div page="{number}">{region("Body Text", 0, 0, text)}</div>' for number, text in enumerate(["A.", "Bb."])
    )
    write(tmp_path / "p.html", *pages)
    assert [(r.page, r.text) for r in only(tmp_path).regions] == [(1, "A."), (2, "Bb.")]


def test_a_truncated_page_is_read_and_named(tmp_path):
    path = tmp_path / "p.pdf_1.html"
    write(path, region("Body Text", 0, 0, "Whole."), region("Body Text", 0, 90, "Lost."))
    path.write_text(path.read_text()[:-150])
    document = only(tmp_path)
    assert document.regions[0].text == "Whole."
    assert "p.pdf_1.html" in document.warnings[0]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_makes_no_difference(tmp_path, encoding):
    path = tmp_path / "p.pdf_1.html"
    write(path, region("Body Text", 0, 0, "5 µm — Größe."))
    path.write_bytes(path.read_text(encoding="utf-8").encode(encoding))
    assert texts(only(tmp_path)) == ["5 µm — Größe."]
