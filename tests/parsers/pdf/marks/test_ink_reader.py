import io

import pypdfium2
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.t2CharStringPen import T2CharStringPen

from kbc.parsers.page.ink import UNREADABLE
from kbc.parsers.pdf.marks import InkReader

HELVETICA = b"<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding %s >>"


def stream(data, entries=b""):
    return b"<< /Length %d %s >>\nstream\n%s\nendstream" % (len(data), entries, data)


def read(content, page=b"", font=HELVETICA % b"", extra=b"null"):
    """A page 200 by 100 points. `extra` is object 6, and is also the form /X."""
    objects = [
        b"<< /Type /Catalog /Pages 2 0 R >>",
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
        b"<< /Type /Page /Parent 2 0 R /MediaBox [0 0 200 100] /Contents 4 0 R %s"
        b" /Resources << /Font << /F 5 0 R >> /XObject << /X 6 0 R >> >> >>" % page,
        stream(content),
        font,
        extra,
    ]
    body = b"".join(b"%d 0 obj\n%s\nendobj\n" % pair for pair in enumerate(objects, 1))
    pdf = pypdfium2.PdfDocument(b"%PDF-1.4\n" + body + b"trailer << /Root 1 0 R >>\n%%EOF")
    return InkReader(pdf).read(0)


def show(text, x=20, y=50):
    return b"BT /F 10 Tf %g %g Td (%s) Tj ET " % (x, y, text)


def text_of(ink):
    return "".join(glyph.text for glyph in ink.glyphs)


def read_embedded(glyphs):
    """Show each glyph of an embedded font with a meaningless name. `glyphs` has names, codes and bounds."""
    outlines = {".notdef": T2CharStringPen(500, None).getCharString()}
    for name, _, (left, bottom, right, top) in glyphs:
        pen = T2CharStringPen(800, None)
        pen.moveTo((left, bottom))
        for corner in ((right, bottom), (right, top), (left, top)):
            pen.lineTo(corner)
        pen.closePath()
        outlines[name] = pen.getCharString()
    builder = FontBuilder(1000, isTTF=False)
    builder.setupGlyphOrder(list(outlines))
    builder.setupCFF("Q17", {}, outlines, {})
    program = io.BytesIO()
    builder.font["CFF "].cff.compile(program, builder.font)
    font = (
        b"<< /Type /Font /Subtype /Type1 /BaseFont /Q17 /FirstChar 0 /LastChar 255 /Widths [%s]"
        b" /Encoding << /Differences [%s] >> /FontDescriptor << /FontName /Q17 /Flags 4 /FontFile3 6 0 R >> >>"
    ) % (b"800 " * 256, " ".join(f"{code} /{name}" for name, code, _ in glyphs).encode())
    codes = b"".join(b"\\%03o" % code for _, code, _ in glyphs)
    return read(show(codes), font=font, extra=stream(program.getvalue(), b"/Subtype /Type1C"))


def test_the_size_includes_the_text_matrix():
    (glyph,) = read(b"BT /F 1 Tf 12 0 0 12 20 30 Tm (H) Tj ET").glyphs
    assert (glyph.size, glyph.x, glyph.baseline, glyph.angle) == (12, 20, 70, 0)
    assert glyph.advance == pytest.approx(12 * 0.722, abs=0.05)
    assert glyph.box.height == pytest.approx(12 * 0.72, abs=0.3)


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        (b"/CropBox [10 20 190 90]", (180, 70, 10, 40, 0)),
        (b"/Rotate 90", (100, 200, 50, 20, 270)),
        (b"/Rotate 180", (200, 100, 180, 50, 180)),
        (b"/Rotate 270 /CropBox [10 20 190 90]", (70, 180, 40, 170, 90)),
    ],
)
def test_positions_are_on_the_page_as_it_shows(page, expected):
    ink = read(show(b"H"), page)
    assert (ink.width, ink.height, ink.glyphs[0].x, ink.glyphs[0].baseline, ink.glyphs[0].angle) == expected


def test_spaces_are_noted_on_the_next_glyph():
    assert [(g.text, g.space_before) for g in read(show(b"a bc")).glyphs] == [("a", False), ("b", True), ("c", False)]


def test_a_hyphen_at_the_end_of_a_line_is_a_hyphen():
    assert text_of(read(show(b"well-") + show(b"known", y=38))) == "well-known"


def test_overprinted_bold_is_read_once():
    assert text_of(read(show(b"bold") + show(b"bold", x=20.3))) == "bold"


def test_hidden_text_is_kept_and_flagged():
    assert [glyph.invisible for glyph in read(show(b"a") + b"3 Tr " + show(b"b", x=40)).glyphs] == [False, True]


def test_an_accent_of_prose_joins_its_letter():
    assert text_of(read(show(b"\\264", x=21) + show(b"e"))) == "é"


def test_ligatures_and_letters_outside_the_basic_plane_are_one_glyph_each():
    entries = b"3 beginbfchar <61> <00660069> <62> <D835DC65> <63> <D835DC9C> endbfchar"
    cmap = b"begincmap 1 begincodespacerange <00> <FF> endcodespacerange %s endcmap" % entries
    glyphs = read(show(b"abc"), font=HELVETICA % b"/ToUnicode 6 0 R", extra=stream(cmap)).glyphs
    assert [(glyph.text, glyph.font.italic) for glyph in glyphs] == [("fi", False), ("x", True), ("𝒜", False)]


def test_unmapped_glyphs_are_read_by_their_names():
    glyphs = [("summationdisplay", 2, (56, -1400, 1387, 0)), ("H11002", 3, (80, 230, 700, 270))]
    assert text_of(read_embedded(glyphs)) == "∑−"


def test_a_copy_of_texs_symbol_font_is_known_by_its_shapes():
    ink = read_embedded([("onequarter", 188, (56, 133, 721, 367)), ("C0", 3, (83, 230, 694, 270))])
    assert text_of(ink) == "=−"
    assert ink.glyphs[0].font.math


def test_a_redrawn_copy_is_known_by_shapes_that_no_letter_has():
    glyphs = [("eth", 240, (60, -180, 300, 680)), ("thorn", 254, (40, -30, 640, 540))]
    assert text_of(read_embedded(glyphs)) == "(+"


def test_digits_and_capitals_of_times_are_not_taken_for_symbol():
    glyphs = [("zero", 48, (24, -14, 476, 676)), ("one", 49, (111, 0, 394, 676)), ("two", 50, (30, 0, 475, 676))]
    glyphs += [("K", 75, (35, 0, 722, 662)), ("S", 83, (42, -14, 491, 676))]
    assert text_of(read_embedded(glyphs)) == "012KS"


def test_one_hanging_glyph_does_not_make_an_extension_font():
    glyphs = [("parenleft", 40, (100, -1100, 400, 40)), ("x", 120, (10, 0, 480, 450)), ("z", 122, (30, 0, 420, 450))]
    assert text_of(read_embedded(glyphs)) == "(xz"


def test_a_minus_at_the_code_of_a_digit_is_a_minus():
    assert text_of(read_embedded([("two", 50, (100, 300, 730, 350))])) == "−"


def test_greek_under_latin_names_is_greek():
    glyphs = [("b", 98, (20, -200, 520, 710)), ("l", 108, (20, -200, 540, 450))]
    assert text_of(read_embedded(glyphs)) == "βμ"


def test_what_nothing_names_is_unreadable():
    glyphs = [("g77", 3, (10, 10, 333, 444))]
    assert text_of(read_embedded(glyphs)) == UNREADABLE


def test_style_is_measured_where_the_name_says_nothing():
    thin, thick = (read_embedded([("l", 108, (100, 0, right, 700))]).glyphs[0].font for right in (180, 250))
    assert (thin.bold, thick.bold) == (False, True)


def test_lines_thin_rectangles_and_frames_are_rules():
    ink = read(b"0.5 w 10 90 m 60 90 l S 10 80 50 0.5 re f 10 10 50 40 re S 0.8 g 100 10 50 40 re f")
    assert ink.rules[:2] == [(10, 9.75, 60, 10.25), (10, 19.5, 60, 20)]
    assert len(ink.rules) == 6
    assert [(graphic.box, graphic.filled_rectangle) for graphic in ink.graphics] == [((100, 50, 150, 90), True)]


def test_a_form_is_moved_and_cut_to_what_shows():
    form = stream(show(b"a", 5, 5) + show(b"b", 60, 5) + b"0 20 90 1 re f", b"/Subtype /Form /BBox [0 0 40 40]")
    ink = read(b"1 0 0 1 100 10 cm /X Do", extra=form)
    assert [(glyph.text, glyph.x, glyph.baseline) for glyph in ink.glyphs] == [("a", 105, 85)]
    assert ink.rules == [(100, 69, 140, 70)]


def test_a_crowded_plot_gives_few_graphics():
    dots = b"".join(b"%d %d 2 2 re f " % (at % 150, at % 83) for at in range(20_000))
    assert 0 < len(read(dots).graphics) < 3000


def test_a_drawn_parenthesis_and_root_are_glyphs():
    parenthesis = b"19 62 m 15 57 15 48 19 43 c 16 48 16 57 19 62 c f "
    root = b"0.5 w 52 53 m 54 54 l 56 48 l 59 60 l 70 60 l S "
    ink = read(parenthesis + show(b"x") + root + show(b"y", x=61))
    assert (text_of(ink), len(ink.rules), ink.graphics) == ("(x√y", 1, [])
