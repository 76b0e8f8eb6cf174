"""What the views say of one paper."""

import os
from typing import Any

from sqlalchemy import Connection, text

from kbc.errors import KbcError
from kbc.store.documents import find_documents

Key = int | str | os.PathLike[str]
Record = dict[str, Any]


def find_paper(connection: Connection, key: Key) -> Record:
    """The row of the view `documents` for an id, a path or a file's name."""
    found = find_documents(connection, key)
    if len(found) > 1:
        raise KbcError(f"{key} holds {len(found)} documents. Name a single one.")
    [paper] = records(connection, "documents", "document, source, file, title, doi, error", min(found), "document")
    if error := paper.pop("error"):
        raise KbcError(f"{paper['source']} could not be read: {error}")
    return paper


def records(connection: Connection, view: str, columns: str, document: int, order: str) -> list[Record]:
    query = text(f"SELECT {columns} FROM {view} WHERE document = :document ORDER BY {order}")
    return [dict(row) for row in connection.execute(query, {"document": document}).mappings()]
