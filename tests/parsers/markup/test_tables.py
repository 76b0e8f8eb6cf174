import pytest


@pytest.fixture
def grid(page):
    def grid(rows):
        (table,) = page(f"<table>{rows}</table>").tables
        return [(c.text, c.row, c.col, c.rowspan, c.colspan, c.header) for c in table.cells]

    return grid


def test_spans_and_heads(grid):
    assert grid("<tr><th rowspan=2>Site<th colspan=2>Rate<tr><th>low<th>high<tr><th>North<td>-0.18<td>1.2e-3") == [
        ("Site", 0, 0, 2, 1, True),
        ("Rate", 0, 1, 1, 2, True),
        ("low", 1, 1, 1, 1, True),
        ("high", 1, 2, 1, 1, True),
        ("North", 2, 0, 1, 1, False),
        ("-0.18", 2, 1, 1, 1, False),
        ("1.2e-3", 2, 2, 1, 1, False),
    ]


def test_spans_are_bounded_as_in_a_browser(grid):
    rows = '<tbody><tr><td colspan="1000000" rowspan="0">a<td colspan="x" rowspan="99">b<tr><td colspan="0">c</tbody>'
    assert grid(rows + "<tbody><tr><td>d</tbody>") == [
        ("a", 0, 0, 2, 1000, False),
        ("b", 0, 1000, 2, 1, False),
        ("c", 1, 1001, 1, 1, False),
        ("d", 2, 0, 1, 1, False),
    ]


def test_words_above_numbers_are_a_head_and_letters_under_symbol_are_math(grid):
    cells = grid("<tr><td>Symbol<td>Value<tr><td>k<td>3")
    assert [(cell[0], cell[-1]) for cell in cells] == [("Symbol", True), ("Value", True), ("$k$", False), ("3", False)]


def test_rows_typed_into_one_are_taken_apart(grid):
    cells = grid("<tr><td>Length<br>Width<td>2<br>3<tr><td>Mean<br>(SD)<td>5<br>1")
    assert [cell[:2] for cell in cells] == [
        ("Length", 0),
        ("2", 0),
        ("Width", 1),
        ("3", 1),
        ("Mean (SD)", 2),
        ("5 1", 2),
    ]


def test_a_layout_table_is_read_as_text(page, outline):
    document = page("<table><tr><td><h2>Aims</h2><p>Few.</p></td><td><p>More.</p></td></tr></table>")
    assert outline(document) == ["section_header1 Aims", "body_text Few.", "body_text More."]
