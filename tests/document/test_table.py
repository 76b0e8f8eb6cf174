import pytest

from kbc.document import Cell, Kind, Region, Table, Text


def cell(row, col, text, rowspan=1, colspan=1, header=False):
    return Cell(row, col, Text(text), rowspan, colspan, header)


def plain(*rows):
    lines = enumerate(row.split("|") for row in rows)
    return Table(cells=[cell(r, c, text, header=r == 0) for r, line in lines for c, text in enumerate(line) if text])


def texts(cells):
    return [cell.text for cell in cells]


@pytest.fixture
def table():
    head = [(0, 0, "Site", 2, 2), (0, 2, "Depth", 1, 2), (1, 2, "Mean", 1, 1), (1, 3, "SD", 1, 1)]
    body = [
        (2, 0, "Inland", 1, 4),
        (3, 0, "Lake", 2),
        (3, 1, "wet"),
        (3, 2, "1"),
        (3, 3, "2"),
        (4, 1, "dry"),
        (4, 3, "4"),
    ]
    return Table(cells=[*(cell(*place, header=True) for place in head), *(cell(*place) for place in body)])


def test_rows_and_columns_include_the_cells_that_span_into_them(table):
    assert table.shape == (5, 4)
    assert texts(table.row(4)) == ["Lake", "dry", "4"]
    assert texts(table.column(3)) == ["Depth", "SD", "Inland", "2", "4"]
    assert table.row(5) == []


def test_headers_come_outermost_first(table):
    assert texts(table.column_headers(table.cells[-1])) == ["Depth", "SD"]
    assert texts(table.row_headers(table.cells[-1])) == ["Inland", "Lake", "dry"]
    assert table.row_headers(table.cells[3]) == []


def test_a_label_names_the_blank_rows_below_it():
    table = plain("Model|Parameter|Value", "Linear|a|1", "|b|2", "Cubic|a|3", "|b|4")
    assert texts(table.row_headers(table.cells[-1])) == ["Cubic", "b"]


def test_queries_do_not_affect_equality_and_see_new_cells():
    table = plain("a|b", "1|2")
    assert table.shape == (2, 2)
    assert table == plain("a|b", "1|2")
    table.cells.append(cell(2, 0, "3"))
    assert table.shape == (3, 2)


def test_a_huge_span_is_not_spelled_out():
    table = Table(cells=[cell(0, 0, "wide", 10**12, 10**12)])
    assert texts(table.row(10**11)) == texts(table.column(10**12 - 1)) == ["wide"]


def test_nested_headers_become_a_multi_index(table):
    assert table.to_pandas()["Depth", "SD"].tolist() == ["Inland", "2", "4"]
    assert plain("a|b", "1|2").to_pandas().to_dict("records") == [{"a": "1", "b": "2"}]
    assert Table().to_pandas().empty


def test_csv_holds_no_formulas_and_keeps_numbers():
    assert plain("=A1|@x|-1+2", "-0.18|+1.2e-3|-").to_csv() == "'=A1,'@x,'-1+2\n-0.18,+1.2e-3,-\n"


def test_html_is_escaped_and_keeps_spans_and_blanks(table):
    table.caption = Region(Kind.TABLE_CAPTION, Text("<b>"))
    table.cells[-1].content = Text("<4")
    html = table._repr_html_()
    assert "&lt;b&gt;</p>" in html
    assert '<table><tr><th rowspan="2" colspan="2">Site</th>' in html
    assert "<tr><td>dry</td><td></td><td>&lt;4</td></tr></table>" in html
