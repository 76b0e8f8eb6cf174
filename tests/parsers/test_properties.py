"""What holds for any input, tried on inputs that Hypothesis draws from a fixed seed."""

from html import escape
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kbc import ParseError, writers
from kbc.pipeline.stages import prepare
from kbc.reading import ReadOptions, discover
from kbc.store.flatten import content_rows
from kbc.words import words

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=25)
EXAMPLES = Path(__file__).parents[2] / "examples"
WORDS = st.lists(st.sampled_from(["rate", "Naïve", "流量", "of", "5", "R&D", "a<b", "50%"]), min_size=1, max_size=5)
PARAGRAPHS = st.lists(WORDS.map(lambda some: f"The {' '.join(some)} holds."), min_size=1, max_size=4)
FORMULAS = st.recursive(
    st.sampled_from(["x", r"\alpha", "2", "a<b", r"\%"]),
    lambda inner: st.builds(
        str.format, st.sampled_from(["{{{}}}_{{{}}}", r"\frac{{{}}}{{{}}}", "{}*{}", "{}|{}"]), inner, inner
    ),
    max_leaves=5,
)
HOCR_WORD = "<span class='ocrx_word' title='bbox {} 10 {} 30; x_wconf {}'>rate</span> "
NUMBERS = st.sampled_from(["0", "-5", "40", "90", "1e309", "nan", "9" * 400, ""])
HOCR = st.lists(st.builds(HOCR_WORD.format, NUMBERS, NUMBERS, NUMBERS), max_size=4).map(
    lambda some: (
        "<div class='ocr_page' title='bbox 0 0 500 700'><div class='ocr_carea'><p class='ocr_par'>"
        f"<span class='ocr_line'>{''.join(some)}</span></p></div></div>"
    )
)
TAGS = sorted(words("p h1 table tr td sup sub i math mi mfrac msub li figure figcaption sec title disp-formula"))
MARKUP = [*(f"<{tag}>" for tag in TAGS), *(f"</{tag}>" for tag in TAGS), '<td colspan="0" rowspan="99">', "&#0;", "$"]
TEX = sorted(words(r"{ } $ $$ & \\ ^ _ % # \[ \] \section \frac \def\a \a \ref \caption \item \multicolumn \verb \fi"))
TEX += [rf"\{end}{{{name}}}" for end in ("begin", "end") for name in ("align", "table", "tabular", "itemize")]
MARKDOWN = ["# ", "$", "$$", "|", "|-|\n", "```", "*", "[^1]", "> ", "- ", r"\(", r"\)", r"\begin{tabular}", "<math>"]
SOUPS = {
    "a.html": ("<html><body>{}</body></html>", MARKUP),
    "a.tex": (r"\documentclass{{article}}\begin{{document}}{}\end{{document}}", TEX),
    "a.md": ("{}", MARKDOWN),
    "a.txt": ("{}", ["1. ", "Abstract", "\f", "-\n", "$", "\t", "\r"]),
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("drawn")

    def read(name, content):
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return prepare(*discover([folder / name], ReadOptions(ocr="never")))

    return read


def assert_sound_or_refused(read, name, content):
    try:
        document = read(name, content)
    except ParseError as refusal:
        assert str(refusal)
        return
    for text in document.texts():
        assert "\0" not in text.string
        assert all(text.string[math.start] == "$" == text.string[math.end - 1] for math in text.math)
        assert all(0 <= word.start <= word.end <= len(text.string) for word in text.words)
    for table in document.tables:
        places = [(c.row + i, c.col + j) for c in table.cells for i in range(c.rowspan) for j in range(c.colspan)]
        assert len(places) == len(set(places))
    assert all(0 <= token.start < token.end <= len(s.text) for s in document.sentences for token in s.tokens)
    assert [list(rows) for _, rows in content_rows(document)]
    assert writers.to_record(document)["regions"] and writers.to_html(document)


def written(name, paragraphs, latex):
    if name == "a.tex":
        body = "\n\n".join(paragraphs).replace("&", r"\&").replace("%", r"\%")
        return rf"\documentclass{{article}}\begin{{document}}{body} So ${latex}$ holds.\end{{document}}"
    if name == "a.md":
        return "\n\n".join(paragraphs) + f" So ${latex}$ holds."
    body = "</p><p>".join(map(escape, paragraphs))
    if name == "a.html":
        return rf"<html><body><p>{body} So \({escape(latex)}\) holds.</p></body></html>"
    formula = f"<inline-formula><tex-math>{escape(latex)}</tex-math></inline-formula>"
    return f"<article><front/><body><p>{body} So {formula} holds.</p></body></article>"


@pytest.mark.parametrize("name", ["a.tex", "a.md", "a.html", "a.xml"])
@seeded
@given(paragraphs=PARAGRAPHS, latex=FORMULAS)
def test_prose_and_math_come_back_as_they_were_written(read, name, paragraphs, latex):
    document = read(name, written(name, paragraphs, latex))
    expected = [*paragraphs[:-1], f"{paragraphs[-1]} So ${latex}$ holds."]
    assert [region.text for region in document.regions] == expected
    assert [formula.error for formula in document.formulas()] == [None]


@pytest.mark.parametrize("name", SOUPS)
@seeded
@given(data=st.data())
def test_any_soup_of_markup_is_read_soundly_or_refused(read, name, data):
    frame, pieces = SOUPS[name]
    soup = data.draw(st.lists(st.sampled_from([*pieces, "x", " word ", "\n", "\n\n", "2"]), min_size=5, max_size=40))
    assert_sound_or_refused(read, name, frame.format("".join(soup)))


@pytest.mark.parametrize(
    ("name", "frame"),
    [
        ("a.hocr", "{}"),
        ("a.html", '<div class="Body Text"><div class="hocr" data-coordinates="0 0 99 99">{}</div></div>'),
    ],
)
@seeded
@given(page=HOCR)
def test_boxes_with_any_numbers_are_read_soundly_or_refused(read, name, frame, page):
    assert_sound_or_refused(read, name, f"<html><body>{frame.format(page)}</body></html>")


@pytest.mark.parametrize("name", ["enzyme.xml", "epidemic.md", "evaporation.tex", "oscillator.pdf", "settling.html"])
@settings(seeded, max_examples=8)
@given(place=st.floats(0, 1), length=st.integers(0, 3000), patch=st.binary(max_size=4))
def test_a_damaged_paper_is_read_soundly_or_refused(read, name, place, length, patch):
    data = (EXAMPLES / name).read_bytes()
    start = int(place * len(data))
    assert_sound_or_refused(read, name, data[:start] + patch + data[start + length :])
