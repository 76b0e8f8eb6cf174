import dataclasses
from collections import defaultdict

import pytest
from sqlalchemy import func, select
from sqlalchemy.orm import Session

import kbc.document
from kbc import KbcError
from kbc.document import Cell, Document, Kind, Region, Table, Text
from kbc.store import documents, orm


def save(database, document):
    with database.transaction() as connection:
        return documents.save_document(connection, document)


def row_counts(database):
    with database.snapshot() as connection:
        return {t.name: connection.scalar(select(func.count()).select_from(t)) for t in orm.Base.metadata.sorted_tables}


def fields_in_use(value, found):
    """By class, the fields that have a value other than their default anywhere below `value`."""
    if isinstance(value, list | tuple):
        for item in value:
            fields_in_use(item, found)
    elif dataclasses.is_dataclass(value):
        for field in dataclasses.fields(value):
            held = getattr(value, field.name)
            default = field.default if field.default_factory is dataclasses.MISSING else field.default_factory()
            if held != default:
                for owner in type(value).__mro__:
                    found[owner].add(field.name)
            fields_in_use(held, found)
    return found


def test_the_sample_uses_every_field_of_the_model(paper):
    """A new field fails here until the sample has it, and then fails the round trip until it is stored."""
    used = fields_in_use(paper, defaultdict(set))
    exported = (getattr(kbc.document, name) for name in kbc.document.__all__)
    stored = {model for model in (*exported, *used) if dataclasses.is_dataclass(model)}
    derived = {"Section", "Span", "MathNode"}
    for model in (model for model in stored if model.__name__ not in derived):
        inherited = {field.name for field in dataclasses.fields(Region)} if Region in model.__mro__[1:] else set()
        assert {field.name for field in dataclasses.fields(model) if field.compare} - inherited <= used[model], model


def test_a_document_is_restored_whole(kb, paper):
    assert kb.document(save(kb.database, paper)) == paper


def test_restored_parts_point_at_each_other(kb, paper):
    restored = kb.document(save(kb.database, paper))
    first, in_cell, _ = restored.sentences
    assert first.tokens[0].formula is restored.equations[0].formula
    assert first.tokens[2].formula is first.region.content.math[0].formula
    assert first.references[0].target is restored.tables[0]
    assert in_cell.cell is restored.tables[0].cells[4]
    assert restored.figures[0].caption is restored.regions[-1]


def test_the_orm_leads_from_a_document_to_its_parts(database, paper):
    document_id = save(database, paper)
    with Session(database.engine) as session:
        stored = session.get(orm.Document, document_id)
        equation, table = stored.regions[2], stored.regions[6]
        assert [symbol.latex for symbol in equation.formula.symbols] == ["i", r"\rho"]
        assert (table.caption.text, table.cells[4].text, table.section.parent.title) == ("Soils", "clay", "Model")
        assert stored.sentences[0].references[0].target is table
        assert stored.sentences[0].grammar.pos == ["NOUN", "SCONJ", "NOUN"]


def test_saving_again_keeps_the_id_and_duplicates_nothing(database, paper):
    first, counts = save(database, paper), row_counts(database)
    assert (save(database, paper), row_counts(database)) == (first, counts)


def test_removal_leaves_only_the_vocabulary(kb, paper):
    save(kb.database, paper)
    assert kb.remove("/papers") == [paper.source]
    assert [table for table, count in row_counts(kb.database).items() if count] == ["vocabulary"]


def test_a_save_that_fails_half_way_leaves_the_earlier_document(kb, paper):
    document_id = save(kb.database, paper)
    stray = Table(caption=Region(Kind.TABLE_CAPTION))
    with pytest.raises(ValueError, match="not one of its own"):
        save(kb.database, Document(paper.source, [stray]))
    assert kb.document(document_id) == paper


def test_characters_that_postgresql_refuses_cost_only_themselves(kb):
    document = Document("/caf\udce9.txt", [Region(Kind.BODY_TEXT, Text("a\0b\ud800"))], title="\0", warnings=["\0"])
    save(kb.database, document)
    restored = kb.document(document.source)
    assert (restored.regions[0].text, restored.title) == ("a\ufffdb?", "\ufffd")


def test_a_document_is_found_by_id_path_or_unambiguous_name(kb):
    ids = [save(kb.database, Document(source)) for source in ("/a/x.md", "/b/x.md", "/b_/y.md")]
    assert [kb.document(key).source for key in (ids[0], "/b/x.md", "y.md", "/b")] == [
        "/a/x.md",
        "/b/x.md",
        "/b_/y.md",
        "/b/x.md",
    ]
    assert [document.source for document in kb.documents()] == ["/a/x.md", "/b/x.md", "/b_/y.md"]
    with pytest.raises(KbcError, match="Several documents"):
        kb.remove("x.md")
    for key in ("", "%", "z.md", 10**30):
        with pytest.raises(KbcError, match="No document"):
            kb.remove(key)


def test_a_large_table_is_stored_with_its_headers(database, rows):
    cells = [Cell(row, col, Text(f"{row}:{col}"), header=row == 0) for row in range(500) for col in range(10)]
    save(database, Document("/big.html", [Table(cells=cells)]))
    assert rows("SELECT row_header, column_header FROM table_cells WHERE text = '499:9'") == [("499:0", "0:9")]
