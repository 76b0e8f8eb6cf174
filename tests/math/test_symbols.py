import pytest

from kbc.document import Document, Equation, Formula, Kind, Region, Text
from kbc.math import analyse, analyse_formulas, canonical


def analysed(latex, *elsewhere):
    formulas = [Formula(source) for source in (latex, *elsewhere)]
    analyse_formulas(formulas)
    assert formulas[0].error is None
    return formulas[0]


def symbols(latex, *elsewhere):
    return [symbol.latex for symbol in analysed(latex, *elsewhere).symbols]


def displayed(latex, prose=""):
    equation = Equation(formula=Formula(latex))
    analyse(Document("paper", [Region(Kind.BODY_TEXT, Text.plain(prose)), equation]))
    return equation.formula


@pytest.mark.parametrize(
    ("expected", "spellings"),
    [
        ("a_{b}", ["a_b", "{a}_{b}", r"a_{\rm b}", r"a_\text{b}", "a{}_b", "𝑎_𝑏"]),
        (r"\alpha", ["α", r"\alpha", r"\upalpha", "𝛼"]),
        ("v_{eff}", [r"v_{\operatorname{eff}}"]),
        (r"\mu", ["\u00b5", "μ"]),
        ("K_{sat}", [r"K_{\mathrm{sat}}", "K_{s a t}", r"K_{\mbox{sat}}", r"K_{\text { s a t }}"]),
        ("T_{max}", [r"T_{\max}", r"T_\mathrm{max}"]),
        (r"\hat{x}_{i}", [r"\hat x_i", r"\widehat{x_i}"]),
        (r"\mathbf{x}_{i}", [r"\mathbf{x_i}", r"\bm{x}_i", r"{\bf x}_i", r"\mbox{\boldmath $x$}_i", "𝐱_i"]),
        (r"\boldsymbol{\theta}", [r"\bm\theta"]),
        (r"\mathcal{L}", [r"{\cal L}", r"\mathscr L", "ℒ"]),
        ("x^{*}", ["x^*", r"x^\ast"]),
        ("x'", ["x'", r"x^{\prime}"]),
        ("x'_{i}", ["x_i'", "x'_i"]),
        ("ET_{c}", [r"\mathrm{ET}_c", "ET_c", r"{\rm ET_c}", r"\text{ET}_c", r"\mathit{ET}_c"]),
        (r"\Delta T", [r"\Delta{T}", "ΔT"]),
    ],
)
def test_one_symbol_has_one_spelling(expected, spellings):
    for latex in [*spellings, expected]:
        assert (canonical(latex), analysed(latex).defines, symbols(latex)) == (expected, expected, [expected])


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        ("E = mc^2", "E m c"),
        (r"x + \mathbf{x} + \mathcal{X} + \mathbb{X}", r"x \mathbf{x} \mathcal{X} \mathbb{X}"),
        (r"y = x^n e^{-kt} \sin\theta", r"y x n k t \theta"),
        (r"\frac{dS}{dt} = \frac{\mathrm{d}^2 x}{\mathrm{d}t^2} + \frac{d}{dt} d_0", "S t x d_{0}"),
        (r"A = \pi d^2 / 4", r"A \pi d"),
        (r"x^{(i)} + T^{\mathrm{max}} + p^* + \theta^{old}", r"x^{(i)} T^{max} p^{*} \theta^{old}"),
        (r"x'^2 + \mathbf{A}^T \mathbf{b}", r"x' \mathbf{A} \mathbf{b}"),
        (r"\rho = 5\,\mathrm{kg\,m^{-3}}", r"\rho"),
        (r"v = 3 \times 10^{8}\ \text{m/s}", "v"),
        (r"T = 20\,^\circ\mathrm{C}", "T"),
        (r"r = 5\,\mu\mathrm{m}", "r"),
        ("F = 2mg", "F m g"),
        (r"F1 = j2\pi", r"F1 j \pi"),
        (r"y = 0.5\,\mathrm{Re}", "y Re"),
        (r"f = \begin{cases} a & \text{if } x > 0 \\ b & \text{otherwise} \end{cases}", "f a x b"),
        (r"y = exp(x) + \operatorname{tr} A + \mathrm{diag}(b)", "y x A b"),
        ("e_s - e", "e_{s} e"),
        ("\ufffd + a_\ufffd", "a_{\ufffd}"),
    ],
)
def test_symbols_are_those_a_scientist_would_list(latex, expected):
    assert symbols(latex) == expected.split()


@pytest.mark.parametrize(
    ("latex", "bound"),
    [
        (r"S = \sum_{i=1}^{n} x_i", {"i"}),
        (r"\prod_{1 \le i < j \le n} a", {"i", "j"}),
        (r"F(t) = \int_0^t f(s)\,ds", {"s"}),
        (r"\lim_{h \to 0} g(h, a)", {"h"}),
        (r"\max_{x \in X} f(x)", {"x"}),
        (r"F(t) = \int f(t)\,dt", set()),
    ],
)
def test_bound_variables_are_marked(latex, bound):
    assert {symbol.latex for symbol in analysed(latex).symbols if symbol.bound} == bound


def test_the_paper_settles_whether_letters_are_a_name_or_a_product():
    assert symbols("y = a ET") == ["y", "a", "E", "T"]
    for evidence in ("ET", "ET = 3", r"2 + \mathrm{ET}", r"1 + \mathit{ET}"):
        assert symbols("y = a ET", evidence) == ["y", "a", "ET"]
    assert symbols("PV = c", "P", "V") == ["P", "V", "c"]
    assert displayed("ET = E + T", "Evapotranspiration (ET) is a sum.").defines == "ET"


def test_delta_is_part_of_a_name_unless_it_stands_alone():
    assert symbols(r"q = h \Delta T") == ["q", "h", r"\Delta T"]
    assert symbols(r"q = \Delta R", r"\Delta") == ["q", r"\Delta", "R"]
    assert symbols(r"q = \Delta R", r"\Delta", r"\Delta R") == ["q", r"\Delta R"]


def test_a_superscript_that_is_always_there_is_a_label():
    assert symbols("y = Q^a", "z = 2 Q^a") == ["y", "Q^{a}"]
    assert symbols("y = Q^a", "z = 2 Q") == ["y", "Q", "a"]


@pytest.mark.parametrize(
    ("expected", "latexes"),
    [
        ("K_{c}", ["K_c", "K_c(t)", "K_c = ax", r"0 < K_c \le 1", "K_c,", r"K_c := 2", "a < K_c < b", "1 > K_c"]),
        ("x", [r"x \in X", r"x: A \to B", r"x\colon A \to B", "x > 0", r"x = 1, \dots, n", r"x \approx 5\,\mathrm{m}"]),
        (r"\sigma^{2}", [r"\sigma^2"]),
        (None, ["5", "10^{3}", "^{-3}", r"\mathrm{m\,s^{-1}}", r"\mu m", r"^\circ C", r"\mathrm{kg}", "cm^{-3}"]),
        (None, ["x, y", r"x, y \in X", "a + b", "a/b", "e^x", r"\sin x", "2x", r"\pm", r"\text{for all}", "= x"]),
    ],
)
def test_an_inline_formula_defines_what_it_is_about(expected, latexes):
    assert {latex: analysed(latex).defines for latex in latexes} == dict.fromkeys(latexes, expected)


def test_a_lone_power_keeps_its_base_as_the_symbol():
    assert symbols(r"\sigma^2") == [r"\sigma"]


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"\frac{dS}{dt} = -bSI", "S"),
        (r"\frac{\partial u(x,t)}{\partial t} = 0", "u"),
        (r"\frac{\mathrm{d}}{\mathrm{d}t} N_i(t) = r", "N_{i}"),
        ("dS/dt = r", "S"),
        (r"C_m \frac{dV}{dt} = I", "V"),
        (r"\begin{aligned} f(x) &= a \\ &= b \end{aligned}", "f"),
        (r"y = x \tag{3}", "y"),
        (r"\text{Precision} = a / b", "Precision"),
        ("a + b = c", None),
        ("a < b", None),
    ],
)
def test_a_display_defines_its_lone_left_hand_side(latex, expected):
    assert displayed(latex).defines == expected
