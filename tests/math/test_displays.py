import pytest

from kbc.math import split_display


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"$$ a = b \tag{2.1} $$", [("a = b", "2.1")]),
        (r"\begin{equation} a = b \label{x} \tag*{(3)} \end{equation}", [("a = b", "3")]),
        (r"\begin{eqnarray} a &=& b \\[2pt] c &=& d \\ \end{eqnarray}", [("a = b", None), ("c = d", None)]),
        (r"\begin{align} a &= b \tag{1} \\ &= c \tag{2} \end{align}", [("a = b", "1"), ("= c", "2")]),
        (r"\begin{aligned} a &= b \tag{1} \\ c &= d \tag{2} \end{aligned}", [("a = b", "1"), ("c = d", "2")]),
        (r"\begin{alignat}{2} a &= b & c &= d \end{alignat}", [(r"a = b \quad c = d", None)]),
        (
            r"\begin{align} a &= b \nonumber \\ &\quad + c \tag{1} \\ d &= e \tag{2} \end{align}",
            [(r"\begin{aligned} a & = b \\ & \quad + c \end{aligned}", "1"), ("d = e", "2")],
        ),
        (r"f = \begin{cases} a & x \\ b & y \end{cases}", [(r"f = \begin{cases} a & x \\ b & y \end{cases}", None)]),
        (r"\begin{multline} a \\ b \end{multline}", [(r"\begin{gathered} a \\ b \end{gathered}", None)]),
        (r"\begin{gather*} a = 1 \\ [b, c] = 2 \end{gather*}", [("a = 1", None), ("[b, c] = 2", None)]),
        (" ", []),
    ],
)
def test_each_numbered_line_is_an_equation_with_its_continuations(latex, expected):
    assert split_display(latex) == expected
