"""The store at size: `python benchmarks/views.py FOLDER [--documents N]`.

It stores ever larger tables, then copies the folder's papers until there are N documents and times the views.
"""

import argparse
import tempfile
import time

import kbc
from kbc.document import Cell, Document, Table, Text
from kbc.store import orm
from kbc.store.documents import save_document
from kbc.store.upkeep import tidy

TABLE_COLUMNS = 20
VIEWS = ("glossary", "symbol_descriptions", "parameters", "equations", "equation_symbols", "table_cells", "votes")


def time_tables(kb: kbc.KnowledgeBase) -> None:
    for size in (10_000, 100_000):
        places = (divmod(place, TABLE_COLUMNS) for place in range(size))
        table = Table(cells=[Cell(row, col, Text(f"{row}.{col}"), header=row == 0) for row, col in places])
        started = time.perf_counter()
        with kb.database.transaction() as connection:
            document_id = save_document(connection, Document("/table", [table]))
        print(f"a table of {size:,} cells is stored in {time.perf_counter() - started:.2f} s")
        kb.remove(document_id)


def multiply(kb: kbc.KnowledgeBase, ids: list[int], total: int) -> None:
    """Copy each document's rows under new ids, one document after another, as a build would write them."""
    copies = f"generate_series({max(ids)}, {max(ids) * (total // len(ids) - 1)}, {max(ids)}) AS copies (shift)"
    changed = {"id": "id + shift", "document_id": "document_id + shift", "source": "'/' || shift || source"}
    for table in orm.Base.metadata.sorted_tables:
        is_head = table is orm.Document.__table__
        if is_head or "document_id" in table.columns:
            names = [column.name for column in table.columns if is_head or column.identity is None]
            values = ", ".join(changed.get(name, f'"{name}"') for name in names)
            columns = ", ".join(f'"{name}"' for name in names)
            kb.sql(f"INSERT INTO {table} ({columns}) SELECT {values} FROM {copies}, {table} ORDER BY 1", write=True)
    tidy(kb.database, total)


def time_views(kb: kbc.KnowledgeBase, document_id: int) -> None:
    print(f"{'view':20} {'rows':>10} {'all rows':>10} {'a document':>12} {'first 20':>10}")
    for view in VIEWS:
        times, counts = [], []
        for rest in ("", f"WHERE document = {document_id}", "LIMIT 20"):
            started = time.perf_counter()
            # Counting whole rows makes the server work out every column.
            counts.append(kb.sql(f"SELECT count(v.*) FROM (SELECT * FROM {view} {rest}) v").iloc[0, 0])
            times.append(1000 * (time.perf_counter() - started))
        print(f"{view:20} {counts[0]:10,} {times[0]:7.0f} ms {times[1]:9.0f} ms {times[2]:7.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder")
    parser.add_argument("--documents", type=int, default=2000)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as db, kbc.open(db) as kb:
        ids = kb.build(options.folder).document_ids
        time_tables(kb)
        multiply(kb, ids, options.documents)
        time_views(kb, ids[0])


if __name__ == "__main__":
    main()
