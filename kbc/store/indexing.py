"""Keeping the search index in step with a document's rows."""

from sqlalchemy import Connection, func, select


def index_document(connection: Connection, document_id: int) -> None:
    """Index a document that was just stored, or clear the index of one that failed."""
    connection.execute(select(func.store.index_document(document_id)))


def index_equations(connection: Connection, document_id: int) -> None:
    """Index the symbols of a document's equations again, after one was corrected."""
    connection.execute(select(func.store.index_equations(document_id)))
