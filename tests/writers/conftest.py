import pytest

from kbc.document import (
    Box,
    Cell,
    Document,
    Equation,
    Figure,
    Formula,
    Kind,
    Page,
    Region,
    Symbol,
    Table,
    Text,
    TextBuilder,
)


@pytest.fixture
def paper():
    text = TextBuilder()
    text.add("where ", Box(10.125, 20, 30.5, 29), 0.75)
    text.add_math(
        Formula("K_c", 0.9, "<math/>", None, (Symbol("K_{c}"), Symbol("i", True)), "K_{c}"), Box(32, 20, 40, 29)
    )
    text.add(" and ")
    text.add_math(Formula("T"), inferred=True)
    text.add(" are")
    cell = TextBuilder()
    cell.add_math(Formula("|x|"))
    caption = Region(Kind.TABLE_CAPTION, Text("Table 1. Rates"), 2, label="1")
    cells = [Cell(1, 1, cell.build(), box=Box(1, 2, 3, 4)), Cell(0, 0, Text("a|b"), colspan=2, header=True)]
    regions = [
        Region(Kind.TITLE, Text("Water use"), 1),
        Region(Kind.SECTION_HEADER, Text("2.1 Model"), 1, level=2),
        Equation(page=1, label="3", formula=Formula("E = K_c\n E_0", error="bad")),
        Region(Kind.BODY_TEXT, text.build(), 1, Box(10, 20, 300, 40), continues=True),
        Region(Kind.PAGE_HEADER, Text("Running head"), 2),
        caption,
        Table(page=2, box=Box(0, 0, 9, 9), label="1", cells=cells, caption=caption),
        Figure(page=2, image="img/a b.png", crop=b"\x89PNG", caption=Region(Kind.FIGURE_CAPTION, Text("Loose"))),
        Region(Kind.BODY_TEXT, Text("constants."), 2, continues=True),
    ]
    return Document(
        "a.pdf", regions, "Water use", "10.1/x", [Page(1, 612.0, 792.0), Page(2), Page(3)], ["page 3: 'blank'"]
    )
