"""An open database, embedded or external."""

import os
import weakref
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Self

import psycopg2
from sqlalchemy import URL, Connection, Engine, create_engine, text
from sqlalchemy.exc import DBAPIError

from kbc.errors import KbcError
from kbc.store import migration
from kbc.store.location import display, locate, parse_url

if TYPE_CHECKING:
    from kbc.store.embedded import Lease

_OLDEST_SERVER = 15
_CONNECT_SECONDS = 10


class Database:
    """A knowledge base's PostgreSQL database, with its schema up to date."""

    def __init__(self, location: str | os.PathLike[str] | None = None, *, create: bool = True) -> None:
        place = locate(location)
        self.name = display(place)
        self.folder = place if isinstance(place, Path) else None
        lease = None
        if isinstance(place, Path):
            from kbc.store.embedded import Lease

            lease = Lease(place, create=create)
            place = parse_url(lease.url)
        self.engine = connect(place)
        self._close = weakref.finalize(self, _close, self.engine, lease, os.getpid())
        try:
            with self.transaction() as connection:
                self._check_server(connection)
                migration.bring_up_to_date(connection, self.name, create=create)
        except BaseException:
            self.close()
            raise

    @contextmanager
    def transaction(self, isolation: str = "READ COMMITTED") -> Iterator[Connection]:
        """A connection whose work is committed at the end of the block, or not at all."""
        if not self._close.alive:
            raise KbcError(f"The knowledge base {self.name} is closed. Open it again with kbc.open().")
        with explained(self.name), self.engine.execution_options(isolation_level=isolation).begin() as connection:
            yield connection

    def snapshot(self) -> AbstractContextManager[Connection]:
        """A connection for reading, which sees nothing that others commit meanwhile."""
        return self.transaction("REPEATABLE READ")

    def close(self) -> None:
        """Disconnect, and stop an embedded server that has no other user. It also happens when Python exits."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _check_server(self, connection: Connection) -> None:
        version = int((connection.dialect.server_version_info or (0,))[0])
        if version < _OLDEST_SERVER:
            raise KbcError(f"{self.name} runs PostgreSQL {version}. kbc needs {_OLDEST_SERVER} or later.")
        encoding = connection.scalar(text("SHOW server_encoding"))
        if encoding != "UTF8":
            raise KbcError(f"{self.name} has the encoding {encoding}. Create a database with ENCODING 'UTF8'.")


def connect(url: URL) -> Engine:
    options: dict[str, object] = {"client_encoding": "utf8", "fallback_application_name": "kbc"}
    if "connect_timeout" not in url.query:
        options["connect_timeout"] = _CONNECT_SECONDS
    if str(url.query.get("host")).startswith("/"):
        options["hostaddr"] = ""  # or $PGHOSTADDR would take the socket's place
    return create_engine(url, connect_args=options, pool_pre_ping=True, use_native_hstore=False)


@contextmanager
def explained(name: str) -> Iterator[None]:
    """Turn the driver's errors into one line, with the server's hint and without the statement."""
    try:
        yield
    except (DBAPIError, psycopg2.Error) as error:
        original = error.orig if isinstance(error, DBAPIError) else error
        if isinstance(original, psycopg2.Error) and original.diag.message_primary:
            parts = (original.diag.message_primary, original.diag.message_hint)
            raise KbcError(". ".join(filter(None, parts))) from error
        raise KbcError(f"Cannot use {name}: {' '.join(str(original).split())}") from error


def _close(engine: Engine, lease: "Lease | None", opener: int) -> None:
    # A forked child shares these with its parent, whose they stay.
    if os.getpid() == opener:
        engine.dispose()
        if lease:
            lease.close()
