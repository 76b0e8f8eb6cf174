from pathlib import Path
from xml.etree.ElementTree import fromstring

import numpy as np
import pandas as pd
import pytest

import kbc
from kbc.document import Document, Equation, Formula, Kind, Region, Text
from kbc.notebook import html, plots
from kbc.relations import Candidate, Mention

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="module")
def paper():
    return kbc.read(EXAMPLES / "evaporation.tex")


def test_a_paper_and_its_parts_draw_themselves_offline(paper, page):
    sentence = next(s for s in paper.sentences if "Bowen" in s.text)
    mentions = {"symbol": Mention(sentence.span(4, 5), "B"), "description": Mention(sentence.span(1, 3), "Bowen ratio")}
    page.set_content(paper._repr_html_())
    assert page.locator("math[display=block]").count() == len(paper.equations)
    above, below = (part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all())
    assert above["y"] + above["height"] <= below["y"]
    page.set_content(paper.tables[0]._repr_html_() + Candidate(paper, **mentions)._repr_html_())
    assert page.locator("td math").count() >= 4
    marks = page.locator("blockquote mark").all()
    assert [(mark.get_attribute("title"), mark.text_content()) for mark in marks] == [
        ("description", "Bowen ratio"),
        ("symbol", "B"),
    ]


def test_a_papers_text_stays_text():
    attack = "<img src=x onerror=alert(1)>"
    forged = '<math><mtext href="x" onclick="y"><img src="x"/></mtext></math>'
    regions = [
        Region(Kind.BODY_TEXT, Text(attack)),
        Equation(label=attack, formula=Formula(attack)),
        Equation(formula=Formula("x", mathml=forged)),
    ]
    drawn = html.document(Document("a", regions, title=attack)) + html.latex(rf"\text{{{attack}}}")
    elements = list(fromstring(f"<div>{drawn}</div>").iter())
    assert "img" not in {element.tag for element in elements}
    assert {name for element in elements for name in element.attrib} == {"class", "display"}


def test_fonts_of_letters_survive_in_browsers_that_ignore_mathvariant():
    drawn = fromstring(html.latex(r"\mathbf{v} \in \mathbb{R} \mathcal{L} \boldsymbol{\beta} \mathfrak{g}"))
    assert "".join(drawn.itertext()) == "𝐯∈ℝℒ𝜷𝔤"


def test_the_plots_show_the_right_numbers():
    scores, truth = {"model": np.array([0.95, 0.95, 0.65, 0.15])}, np.array([True, False, True, False])
    curve, dot = plots.precision_recall(scores, truth).axes[0].lines
    assert curve.get_xydata() == pytest.approx(np.array([[0, 0.5], [0.5, 0.5], [1, 2 / 3], [1, 0.5]]))
    assert dot.get_xydata() == pytest.approx(np.array([[1, 2 / 3]]))
    bins = plots.calibration(scores, truth).axes[0].lines[1]
    assert bins.get_xydata() == pytest.approx(np.array([[0.15, 0], [0.65, 1], [0.95, 0.5]]))
    plot = plots.coverage(pd.DataFrame({"coverage": [0.6], "overlap": [0.3], "conflict": [0.1]}, index=[r"$\f$"]))
    assert [bar.get_width() for bar in plot.axes[0].patches] == pytest.approx([0.3, 0.2, 0.1])
    assert plot._repr_png_().startswith(b"\x89PNG")
