import pytest

from kbc.relations import describe


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Then $$F = ma,$$ where $m$ is the mass of the body.", {"m": "mass of the body"}),
        ("The decay rate $k$ is small.", {"k": "decay rate"}),
        ("The net radiation ($R_n$) drives it.", {"R_{n}": "net radiation"}),
        ("The wall thickness is denoted by $d$.", {"d": "wall thickness"}),
        ("Let $G$ be a directed graph.", {"G": "directed graph"}),
        ("Here $w$ and $h$ are the width and the height, respectively.", {"w": "width", "h": "height"}),
        ("Here $m$ is the mass and $v$ the velocity.", {"m": "mass", "v": "velocity"}),
        ("Here $a$ and $b$ are the upper and lower bounds.", {"a": "upper bounds", "b": "lower bounds"}),
        ("The kinetic energy is given by $$E = mv^2/2.$$", {"E": "kinetic energy"}),
        ("The number of particles $N$ is fixed.", {"N": "number of particles"}),
        ("## Nomenclature\n\n- $q$: heat flux\n- $T$: temperature", {"q": "heat flux", "T": "temperature"}),
        ("Then $$ET = 2 P,$$ where ET is the evapotranspiration.", {"ET": "evapotranspiration"}),
        (
            "So $y = 2$, where $r$ is the radius of $A$, $b$ and $c$ are rate constants.",
            {"r": "radius of $A$", "b": "rate constants", "c": "rate constants"},
        ),
    ],
)
def test_a_definition_is_read(facts, text, expected):
    assert facts(text) == expected


@pytest.mark.parametrize(
    "text",
    [
        "For large $n$, the error vanishes.",
        "Then $x$ is not a solution.",
        "Now $x$ exceeds the threshold.",
        "We counted 10 events at a repetition rate of 80 MHz.",
        "The total length $a + b$ is fixed.",
        "Consider a system of the form $$y = f(x).$$",
        "Run loss_value = model.fit(the_data) with learning_rate $r$ and max_steps += 1.",
    ],
)
def test_what_defines_no_symbol_gives_no_fact(facts, text):
    assert facts(text) == {}


def test_a_definition_is_preferred_to_a_passing_remark(facts):
    text = "The parameter $k$ matters. We get $$y = kx,$$ where $k$ is the spring constant."
    assert facts(text) == {"k": "spring constant"}


def test_tables_of_symbols_are_read_in_either_order_and_side_by_side(facts):
    reverse = "| Quantity | Symbol | Source |\n|-|-|-|\n| Birth rate | $b$ | Fitted |\n| Death rate | $d$ | Assumed |"
    assert facts(reverse) == {"b": "Birth rate", "d": "Death rate"}
    double = "| Symbol | Meaning | Symbol | Meaning |\n|-|-|-|-|\n| $m$ | Mass | $v$ | Speed |"
    assert facts(double) == {"m": "Mass", "v": "Speed"}


def test_describe_gives_offsets_into_the_text_as_written():
    text = "Café \\cite{x} 𝛼:\r\n\r\nwhere $ k_1 = 3 $ is the \\emph{decay   rate}, at a repetition rate of 80 MHz."
    [links] = describe([text])
    found = {text[slice(*link.symbol)]: text[slice(*link.description)] for link in links}
    assert found == {"k_1": "decay   rate", "80 MHz": "repetition rate"}


def test_describe_survives_text_with_nothing_to_find():
    assert list(describe(["", "$", "$$ $$", r"$\frac{$ is", "It costs $5 or $6."])) == [[]] * 5


def test_the_shipped_models_weigh_no_function_that_is_gone(relations):
    for relation in relations.values():
        assert set(relation.model.label_model.weights) <= {function.name for function in relation.labeling_functions}


def test_a_symbol_that_only_a_table_prints_in_bold_is_the_plain_one(facts):
    table = "| Symbol | Meaning |\n|-|-|\n| $\\boldsymbol{\\alpha}_1$ | Loss rate |\n| $\\mathbf{v}$ | Velocity |"
    found = facts(table + "\n\nWe have $$v = \\alpha_1 |\\mathbf{v}|.$$")
    assert found == {r"\alpha_{1}": "Loss rate", r"\mathbf{v}": "Velocity"}
