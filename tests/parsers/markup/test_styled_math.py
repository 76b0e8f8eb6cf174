import pytest


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("the factor <i>K</i><sub>c</sub> is", "the factor $K_{c}$ is"),
        ("<i>K<sub>c</sub></i> and ET<sub>0</sub>", r"$K_{c}$ and $\mathrm{ET}_{0}$"),
        ("set <i>x</i> = 3 m (<i>n</i> = 12).", "set $x = 3$ m ($n = 12$)."),
        ("<i>β</i> = 1.2 × 10<sup>−3</sup> per day", r"$\beta = 1.2 \times 10^{-3}$ per day"),
        ("the rate <i>f</i>(<i>x</i>, <i>t</i>) and the length (<i>L</i>)", "the rate $f(x, t)$ and the length ($L$)"),
        ("<i>σ</i><sub>s</sub><sup>2</sup>", r"$\sigma_{s}^{2}$"),
        ("where α is small", r"where $\alpha$ is small"),
        ("the vector <b>v</b> is", r"the vector $\mathbf{v}$ is"),
        ("the <i>i</i>th and 4<sup>th</sup> runs", "the $i$th and 4th runs"),
        ("kg m<sup>-3</sup> and 10<sup>5</sup>", "kg m$^{-3}$ and 10$^{5}$"),
        ("CO<sub>2</sub>, H<sub>2</sub>SO<sub>4</sub> and <sup>14</sup>C", "CO$_{2}$, H$_{2}$SO$_{4}$ and $^{14}$C"),
        ("the <span style='font-style: italic'>k</span> value", "the $k$ value"),
        ('is <span class="texhtml"><i>n</i> − 1</span> here', "is $n - 1$ here"),
        ("the 𝑥 and ℝ", r"the $x$ and $\mathbb{R}$"),
    ],
)
def test_styled_text_is_math(page, html, text):
    content = page(f"<p>So {html}</p>").regions[0].content
    assert content.string == f"So {text}"
    assert all(inline.inferred for inline in content.math)


@pytest.mark.parametrize(
    "html",
    [
        "<i>E. coli</i> grows <i>in vitro</i>, <i>i.e.</i> <i>a priori</i>, in <i>Zea</i>",
        "5 μm of β-catenin, 3 <i>μ</i>g of TNF-α and 4 Ω",
        "(<b>A</b>) Left, as in Fig. 2<i>B</i>",
        "<code>x_i</code> in run_all.py costs $5 or $6",
    ],
)
def test_words_and_units_stay_text(page, html):
    assert page(f"<p>{html}</p>").regions[0].content.math == []


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ('in 2010<sup><a href="#r12">12</a></sup>.', "in 2010 [12]."),
        ('of <i>x</i><a href="#r1"><sup>1</sup></a><sup>,</sup><a href="#r2"><sup>2</sup></a> is', "of $x$ [1,2] is"),
        ("as shown<sup>3–5</sup> before.<sup>7</sup>", "as shown [3–5] before. [7]"),
        ('the model<a href="#ref-4">4</a> has', "the model [4] has"),
        ("about 0.35<sup>a</sup> and 12<sup>**</sup>", "about 0.35 [a] and 12 [**]"),
        ('is 42<a class="footnote-ref" href="#fn1"><sup>1</sup></a>.', "is 42."),
    ],
)
def test_marks_never_join_a_word_or_number(page, html, text):
    assert page(f"<p>{html}</p>").regions[0].text == text


def test_script_in_math_markup_joins_its_letter(page):
    (inline,) = page("<p>Use <i>K</i><math><msub><mi></mi><mi>c</mi></msub></math> here</p>").regions[0].content.math
    assert (inline.formula.latex, inline.inferred) == ("K_{c}", False)
