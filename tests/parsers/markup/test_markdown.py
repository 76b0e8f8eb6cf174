import pytest

from kbc.errors import ParseError


@pytest.fixture
def markdown(parse):
    return lambda text: parse("paper.md", text)


@pytest.mark.parametrize(
    ("text", "formulas"),
    [
        ("Both $a_1 * b$ and $c_2 * d$.", ["a_1 * b", "c_2 * d"]),
        (r"Both \(n\) and \(3\), near $\sim$60 and $ x $.", ["n", "3", r"\sim", "x"]),
        ("It costs $5 and $10, or $5-$10, for each $x$.", ["x"]),
        ("From US$ 20 to US$ 30.", []),
        (r"Pay \$a\$ or run `echo $a$b`.", []),
        (r"See \[12\] and [\(Smith](#page-1) [2019\)](#page-1).", []),
        ("With *x*<sub>i</sub> and K_c but not *this*.", ["x_{i}", "K_{c}"]),
        ("Use <math><mi>x</mi></math> now.", ["x"]),
    ],
)
def test_what_opens_a_formula(markdown, text, formulas):
    assert [formula.latex for formula in markdown(text).formulas()] == formulas


def test_marker(markdown, outline):
    document = markdown(
        "# Soil heat\n\n#### <span id='page-1'></span>1 Model\n\nThe <eos> flux is\n\n$$q = -k g \\tag{1}$$\n\n"
        "<sup>1</sup> A note.\n\nwhere $k$ is\n\n![](map.jpeg)\n\n- Figure 1: A map.\n\nconstant.\n\n## 1.1 Data\n\n"
        "Table 1: Rates.\n\n| Name | Value |\n|---|---|\n| $|x|$ | 3 |\n\nNote: per day.\n\nTable 1 shows it.\n"
    )
    assert outline(document) == [
        "title Soil heat",
        "section_header1 1 Model",
        "body_text The <eos> flux is",
        "equation(1) q = -k g",
        "body_text+ where $k$ is",
        "figure(1)",
        "figure_caption(1) Figure 1: A map.",
        "body_text+ constant.",
        "body_text [1] A note.",
        "section_header2 1.1 Data",
        "table_caption(1) Table 1: Rates.",
        "table(1)",
        "table_note(1) Note: per day.",
        "body_text Table 1 shows it.",
    ]
    assert [cell.text for cell in document.tables[0].cells] == ["Name", "Value", "$|x|$", "3"]


def test_mineru(markdown):
    document = markdown(
        "$$\nx = 1\n$$\n\n(2)\n\n<html><body><table><tr><td colspan=2>$a &lt; b$</td></tr>"
        "<tr><td>$5</td><td>$6</td></tr></table></body></html>\n\nAfter."
    )
    assert [(equation.latex, equation.label) for equation in document.equations] == [("x = 1", "2")]
    assert [(cell.text, cell.colspan) for cell in document.tables[0].cells] == [("$a < b$", 2), ("$5", 1), ("$6", 1)]
    assert document.regions[-1].text == "After."


def test_nougat(markdown, outline):
    document = markdown(
        "\\[a=b \\tag{8.1}\\]\n\n\\begin{table}\n\\begin{tabular}{c c} Name & Value \\\\ \\hline "
        "\\(k_{1}\\) & **3** \\\\ \\end{tabular}\n\\end{table}\nTable 2: Rates.\n\n[MISSING_PAGE_FAIL:4]\n"
    )
    assert outline(document) == ["equation(8.1) a=b", "table(2)", "table_caption(2) Table 2: Rates."]
    assert [cell.text for cell in document.tables[0].cells] == ["Name", "Value", "$k_{1}$", "3"]
    assert document.warnings == ["the converter could not read page 4"]


def test_front_matter_gives_title_and_doi(markdown):
    document = markdown('---\ntitle: "Soil heat"\ndoi: 10.1234/a\n---\n# Aims\n\nFew.')
    assert (document.title, document.doi, document.sections[-1].title) == ("Soil heat", "10.1234/a", "Aims")


def test_an_open_display_warns_of_truncation(markdown):
    assert "truncated" in markdown("Text.\n\n$$ x = ").warnings[0]


@pytest.mark.parametrize("mark", [">", "- "])
def test_text_that_is_nested_too_deeply_is_not_dropped_in_silence(parse, mark):
    assert parse("a.md", f"Before.\n\n{mark * 40} deep").regions[-1].text == "deep"
    with pytest.raises(ParseError, match="nested too deeply"):
        parse("a.md", f"Before.\n\n{mark * 150} deep")
