"""A knowledge base, from Python."""

import os
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Self

from kbc.document import Document
from kbc.errors import KbcError
from kbc.store import documents, sql
from kbc.store.database import Database

if TYPE_CHECKING:
    import pandas as pd

    from kbc.pipeline.build import Report

_Path = str | os.PathLike[str]


class KnowledgeBase:
    """An open knowledge base. Close it, or use it in a `with` block, to let its embedded server stop."""

    def __init__(self, database: Database) -> None:
        self.database = database

    def build(self, *paths: _Path | Iterable[_Path], jobs: int | None = None, force: bool = False) -> "Report":
        """Read the new and changed papers in files and folders. A file that fails is reported, and raises nothing."""
        from kbc.pipeline.build import build
        from kbc.pipeline.inputs import find_inputs

        flat = (path for given in paths for path in ([given] if isinstance(given, str | os.PathLike) else given))
        return build(self.database, find_inputs(flat), jobs=jobs, force=force)

    def sql(self, query: str, /, *, write: bool = False, **parameters: object) -> "pd.DataFrame":
        """Run SQL, read-only unless `write` is set. Each keyword's value takes the place of its `:name`."""
        import pandas as pd

        with sql.run(self.database, query, parameters, write=write) as answer:
            return pd.DataFrame.from_records(list(answer.rows), columns=answer.columns, coerce_float=True)

    def document(self, key: int | _Path) -> Document:
        """A stored document, whole, by its id, its path or its file's name."""
        with self.database.snapshot() as connection:
            found = documents.find_documents(connection, key)
            if len(found) > 1:
                raise KbcError(f"{key} holds {len(found)} documents. Name a single one.")
            return documents.load_document(connection, *found)

    def documents(self) -> Iterator[Document]:
        """Every document that did not fail, loaded one at a time."""
        with self.database.snapshot() as connection:
            ids = documents.document_ids(connection)
        return map(self.document, ids)

    def remove(self, *keys: int | _Path) -> list[str]:
        """Take out documents, named as for `document` or by their folder, and give their sources."""
        with self.database.transaction() as connection:
            found = (documents.find_documents(connection, key).values() for key in keys)
            sources = list(dict.fromkeys(source for matches in found for source in matches))
            documents.remove_documents(connection, sources)
        return sources

    def close(self) -> None:
        self.database.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"KnowledgeBase({self.database.name!r})"


def open(location: _Path | None = None, *, create: bool = True) -> KnowledgeBase:
    """Open the knowledge base in a folder or at a postgresql:// URL; by default `$KBC_DB`, or else `./kb`."""
    return KnowledgeBase(Database(location, create=create))
