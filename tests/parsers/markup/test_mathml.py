import pytest

from kbc.math import parses
from kbc.parsers.markup.mathml import latex_of
from kbc.parsers.markup.tree import parse_html

CELLS = "<mtable><mtr><mtd><mn>1</mn></mtd><mtd><mi>a</mi></mtd></mtr><mtr><mtd><mn>0</mn></mtd></mtr></mtable>"


@pytest.mark.parametrize(
    ("mathml", "latex"),
    [
        ("<msub><mi>ET</mi><mn>0</mn></msub>", r"\mathrm{ET}_{0}"),
        ('<mi mathvariant="normal">R</mi><mi mathvariant="normal">e</mi>', r"\mathrm{Re}"),
        ("<mi>α</mi><mo>&#x2062;</mo><mi>x</mi><mo>−</mo><mi>sin</mi><mo>&#x2061;</mo><mi>y</mi>", r"\alpha x-\sin y"),
        ("<mover><mi>x</mi><mo>^</mo></mover><mover><mi>uv</mi><mo>¯</mo></mover>", r"\hat{x}\bar{\mathrm{uv}}"),
        ("<munderover><mo>∑</mo><mi>i</mi><mi>n</mi></munderover><mi>x</mi>", r"\sum_{i}^{n}x"),
        ("<munder><mi>x</mi><mi>y</mi></munder>", r"\underset{y}{x}"),
        ("<mfenced><mi>a</mi><mi>b</mi></mfenced>", "(a,b)"),
        ('<mfenced open="{" close="}"><mfrac><mn>1</mn><mi>b</mi></mfrac></mfenced>', r"\left\{\frac{1}{b}\right\}"),
        (f'<mfenced open="{{" close="">{CELLS}</mfenced>', r"\begin{cases}1 & a \\ 0\end{cases}"),
        (f"<mo>[</mo>{CELLS}<mo>]</mo>", r"\left[\begin{matrix}1 & a \\ 0\end{matrix}\right]"),
        ("<mmultiscripts><mi>C</mi><mi>a</mi><none/><mprescripts/><none/><mn>14</mn></mmultiscripts>", "^{14}C_{a}"),
        ("<mi>𝐱</mi><mi>𝛃</mi><mi>𝓔</mi><mi>𝑘</mi>", r"\mathbf{x}\boldsymbol{\beta}\mathcal{E}k"),
        ("<mroot><mi>x</mi><mn>3</mn></mroot><msup><mi>f</mi><mo>′</mo></msup>", r"\sqrt[3]{x}f^{\prime}"),
        ("<msup><msub><mi>x</mi><mi>i</mi></msub><mn>2</mn></msup>", "{x_{i}}^{2}"),
        ("<mtext>50% of a_b</mtext><mo>#</mo>", r"\text{50\% of a\_b}\#"),
        ("<mfrac><mi>x</mi></mfrac>", r"\frac{x}{}"),
        ('<semantics><mi>x</mi><annotation encoding="application/x-tex">\\vec x</annotation></semantics>', r"\vec x"),
    ],
)
def test_mathml_becomes_latex_that_parses(mathml, latex):
    assert latex_of(parse_html(f"<math>{mathml}</math>").find("math")) == latex
    assert parses(latex)


def test_each_labelled_row_is_an_equation(page, outline):
    rows = "".join(
        f"<mlabeledtr><mtd><mtext>({n})</mtext></mtd><mtd><mi>x</mi><mo>=</mo><mn>{n}</mn></mtd></mlabeledtr>"
        for n in (1, 2)
    )
    document = page(f'<math display="block"><mtable>{rows}</mtable></math>')
    assert outline(document) == ["equation(1) x=1", "equation(2) x=2"]
