"""The connection, and the session that holds a program's objects."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from sqlalchemy import select

from kbc.errors import KbcError
from kbc.fonduer.annotations import Annotations
from kbc.fonduer.query import Query, Record
from kbc.store import orm
from kbc.store.database import Database
from kbc.terminal import progress

if TYPE_CHECKING:
    from kbc.fonduer.parser.models import Document

PARSER = "fonduer"
"""The parser that the view `documents` shows."""

_T = TypeVar("_T")


class Session:
    """Objects live in this process. Documents, candidates and votes are also written to the knowledge base."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.documents: dict[str, Document] = {}
        self.annotations: dict[type, Annotations] = defaultdict(Annotations)

    def query(self, kind: type[Record]) -> Query:
        if not (isinstance(kind, type) and issubclass(kind, Record)):
            raise KbcError("A query takes one class, such as Document. For anything else use SQL, with kbc.open().")
        return Query(kind._rows(self))

    def parsed(self) -> list["Document"]:
        if not self.documents and self.stored_sources():
            raise KbcError(
                "These documents were parsed by another process. Run Parser.apply and the later steps again."
            )
        return [self.documents[name] for name in sorted(self.documents)]

    def stored_sources(self) -> list[str]:
        with self.database.snapshot() as connection:
            return list(connection.scalars(select(orm.Document.source).filter_by(parser=PARSER)))

    def commit(self) -> None:
        """Each step has already committed its work."""

    def rollback(self) -> None:
        """A step that failed has already rolled back."""

    def close(self) -> None:
        """The database stays open for `Meta`'s other sessions."""


class Meta:
    """Fonduer's one global connection."""

    _session: ClassVar[Session | None] = None
    conn_string: ClassVar[str | None] = None
    log_path: ClassVar[str | None] = None

    @classmethod
    def init(cls, conn_string: str | None = None) -> type["Meta"]:
        """Connect to a postgresql:// URL, or to the embedded server in a folder."""
        if conn_string and conn_string != cls.conn_string:
            cls._session, cls.conn_string = Session(Database(conn_string)), conn_string
        return cls

    @classmethod
    def Session(cls) -> Session:
        if cls._session is None:
            raise KbcError("Call Meta.init with a postgresql:// URL or a folder first.")
        return cls._session


def init_logging(
    log_dir: str | None = None,
    format: str = "[%(asctime)s][%(levelname)s] %(name)s:%(lineno)s - %(message)s",
    level: int = logging.INFO,
) -> None:
    """Log to standard error. `log_dir` is only kept, as `Meta.log_path`."""
    Meta.log_path = log_dir
    logging.basicConfig(format=format, level=level)


def tracked(title: str, items: Iterable[_T], shown: bool) -> Iterator[_T]:
    every = list(items)
    with progress(title, len(every), shown=shown) as advance:
        for item in every:
            yield item
            advance()


def as_list(given: Any) -> list[Any]:
    """Fonduer takes one thing wherever it takes a list."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
