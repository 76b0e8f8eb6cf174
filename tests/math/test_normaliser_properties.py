"""What holds for any LaTeX, tried on formulas that Hypothesis draws from a fixed seed."""

from hypothesis import given, settings
from hypothesis import strategies as st

from kbc.document import Formula
from kbc.math import analyse_formulas, canonical, parses, repair

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)
LETTERS = st.sampled_from(["x", "K", "q", r"\alpha", r"\Omega", r"\rho"])
DRESSES = st.sampled_from(["{}", r"\hat{{{}}}", r"\bar{{{}}}", r"\mathbf{{{}}}", r"\tilde{{{}}}"])
SCRIPTS = st.sampled_from(["0", "c", "ij", r"\beta", "max"])
SYMBOLS = st.builds(lambda dress, letter, script: f"{dress.format(letter)}_{{{script}}}", DRESSES, LETTERS, SCRIPTS)
JOINTS = st.sampled_from(["{} + {}", r"\frac{{{}}}{{{}}}", r"\left({}\right) - {}", r"\sqrt{{{}}} \cdot {}"])
FORMULAS = st.recursive(SYMBOLS, lambda inner: st.builds(str.format, JOINTS, inner, inner), max_leaves=6)
PIECES = r"""
    { } ^ _ & \\ $ % # ' ( ] x 2 α \ \frac \left \right \sqrt \mbox \text \over \label \tag \SI \rm \unknown
""".split()  # noqa: SIM905
PIECES += [" ", r"\begin{array}", r"\end{array}", r"\begin{eqnarray}", r"\end{cases}", r"\def\a{\a}", r"\a"]
DEBRIS = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=12).map("".join)


def analysed(latex):
    analyse_formulas([formula := Formula(latex)])
    return formula


@seeded
@given(DEBRIS.filter(str.strip))
def test_anything_gets_either_mathml_or_an_error(latex):
    formula = analysed(latex)
    assert (formula.mathml is None) != (formula.error is None)


@seeded
@given(DEBRIS)
def test_what_is_repaired_parses_and_needs_no_more_repair(latex):
    first = repair.parse([latex])[latex]
    if first.mathml:
        assert parses([first.latex]) == [True]
        assert repair.parse([first.latex])[first.latex].confidence == 1


@seeded
@given(SYMBOLS)
def test_a_canonical_spelling_is_its_own_and_ignores_braces_fonts_and_spaces(latex):
    spelling = canonical(latex)
    upright = latex.replace("_{max}", r"_\mathrm{max}").replace("_{c}", r"_\text{c}").replace("_{0}", "_0")
    assert {canonical(each) for each in (spelling, f"{{{latex}}}", latex.replace("_", " _ "), upright)} == {spelling}


@seeded
@given(FORMULAS)
def test_a_sound_formula_is_not_doubted_and_keeps_its_symbols_under_noise(latex):
    formula = analysed(latex)
    assert (formula.error, formula.confidence, bool(formula.symbols)) == (None, 1, True)
    for noisy in (rf"\displaystyle {latex} \label{{eq:a_b}}", rf"{latex} \, \nonumber", f"{{{latex}"):
        assert analysed(noisy).symbols == formula.symbols
