import pytest

from kbc.document import (
    Box,
    Cell,
    Document,
    Equation,
    Figure,
    Formula,
    InlineMath,
    Kind,
    Page,
    Reference,
    Region,
    Sentence,
    Symbol,
    Table,
    Text,
    Token,
    Word,
)


@pytest.fixture
def paper():
    """A document in which every field of the model has, somewhere, a value other than its default."""
    box = Box(0.1, 1 / 3, 20.5, 1e3)
    rate = Formula(r"\rho", 0.9, "<math><mi>ρ</mi></math>", symbols=(Symbol(r"\rho"),), defines=r"\rho")
    inline = InlineMath(6, 12, rate, box, inferred=True)
    words = [Word(0, 5, box, 0.75), Word(13, 15, box)]
    body = Region(Kind.BODY_TEXT, Text(r"where $\rho$ is in Table 1", [inline], words), 2, box, continues=True)
    equation = Equation(
        page=1, label="3", formula=Formula(r"\sum_i \rho", symbols=(Symbol("i", True), Symbol(r"\rho")))
    )
    broken = Equation(formula=Formula(r"\frac{", error='Expected "}"'))
    caption = Region(Kind.TABLE_CAPTION, Text("Soils"), label="1")
    cells = [
        Cell(0, 0, Text("Soil"), rowspan=2, header=True, box=box),
        Cell(0, 1, Text("Density"), colspan=2, header=True),
        Cell(1, 1, Text("dry"), header=True),
        Cell(1, 2, Text("wet"), header=True),
        Cell(2, 0, Text("clay")),
        Cell(2, 1, Text("$1.2$", [InlineMath(0, 5, Formula("1.2"))])),
        Cell(2, 2, Text("=1+1")),
    ]
    table = Table(label="1", cells=cells, caption=caption)
    legend = Region(Kind.FIGURE_CAPTION, Text('\\N \t"{NULL}",\r\n\\.\n𝛼'))
    figure = Figure(caption=legend, crop=bytes(range(256)), image="figures/1.png")
    headers = [
        Region(Kind.SECTION_HEADER, Text(title), level=level) for level, title in enumerate(["Model", "Soil"], 1)
    ]
    tokens = [
        Token("[equation]", 0, 0, equation.formula, display=True, page=1, lemma="NULL", pos="NOUN", tag="NN", head=0),
        Token("where", 0, 5, page=2, box=box, lemma='"\\,', pos="SCONJ", tag="WRB", dep="advmod", head=2),
        Token(r"$\rho$", 6, 12, rate, page=2, pos="NOUN", head=2),
    ]
    sentences = [
        Sentence(0, body.text, tokens, body, references=[Reference(19, 26, table)]),
        Sentence(1, "clay", [Token("clay", 0, 4)], table, cells[4]),
        Sentence(2, "", [], legend),
    ]
    regions = [*headers, equation, body, broken, caption, table, figure, legend]
    pages = [Page(1, 612, 792.5), Page(2)]
    return Document("/papers/soil.pdf", regions, "Soil", "10.1000/1", pages, ["page 3 is blank"], sentences)
