"""`kbc status`."""

from kbc.cli.options import DEFAULT_DATABASE, DatabaseOption, Debug
from kbc.cli.output import print_rows
from kbc.terminal import one_line

_CONTENTS = """
SELECT * FROM (VALUES
    ('documents', (SELECT count(*) FROM documents WHERE status = 'done')),
    ('failed documents', (SELECT count(*) FROM documents WHERE status = 'failed')),
    ('documents with warnings', (SELECT count(*) FROM documents WHERE warnings <> '{}')),
    ('pages', (SELECT count(*) FROM store.pages)),
    ('sentences', (SELECT count(*) FROM sentences)),
    ('equations', (SELECT count(*) FROM equations)),
    ('tables', (SELECT count(*) FROM tables_and_figures WHERE kind = 'table' AND NOT continues)),
    ('figures', (SELECT count(*) FROM tables_and_figures WHERE kind = 'figure' AND NOT continues)),
    ('described symbols', (SELECT count(*) FROM glossary)),
    ('decisions', (SELECT count(*) FROM store.decisions))
) AS counts (contents, count)
"""
_RELATIONS = """
SELECT relation,
    (SELECT count(*) FROM store.candidates c WHERE c.relation = r.relation) AS candidates,
    (SELECT count(*) FROM facts f WHERE f.relation = r.relation) AS facts,
    coalesce('trained ' || (SELECT created_at::date FROM store.models m WHERE m.relation = r.relation AND active),
        'shipped') AS model
FROM (SELECT DISTINCT relation FROM store.extractions) r ORDER BY relation
"""
_FAILURES = "SELECT source AS failed, error AS cause FROM documents WHERE status = 'failed' ORDER BY source"
_SIZE = "SELECT pg_size_pretty(pg_database_size(current_database()))"


def status(db: DatabaseOption = DEFAULT_DATABASE, debug: Debug = False) -> None:
    """Show what a knowledge base holds, and what failed."""
    from kbc.store.database import Database
    from kbc.store.sql import run

    with Database(db, create=False) as database:
        with run(database, _SIZE) as answer:
            print(f"{one_line(database.name)} ({next(answer.rows)[0]})")
        for query in (_CONTENTS, _RELATIONS, _FAILURES):
            with run(database, query) as answer:
                if rows := list(answer.rows):
                    print()
                    print_rows(answer.columns, rows)
