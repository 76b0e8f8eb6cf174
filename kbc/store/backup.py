"""A whole knowledge base as one zip file: its database, and the uploaded papers, which have no other copy."""

import json
import os
import tempfile
import zipfile
from pathlib import Path

from sqlalchemy import Connection, func, literal_column, select, text, update

from kbc.errors import KbcError
from kbc.files import replacing
from kbc.store import orm
from kbc.store.database import Database
from kbc.store.dump import dump, loaded

_DUMP, _MANIFEST, _UPLOADS = "database.dump", "backup.json", "uploads"
_LISTS_OF_PATHS = {"files", "formerly"}


def backup(database: Database, path: Path) -> None:
    uploads = database.folder / _UPLOADS if database.folder else None
    with replacing(path) as draft, tempfile.TemporaryDirectory(prefix=".", dir=path.resolve().parent) as scratch:
        dump(database, Path(scratch, _DUMP))
        with zipfile.ZipFile(draft, "w", strict_timestamps=False) as archive:
            archive.writestr(_MANIFEST, json.dumps({"uploads": uploads and str(uploads)}))
            archive.write(Path(scratch, _DUMP), _DUMP)
            for file in sorted(uploads.rglob("*")) if uploads else ():
                if file.is_file():
                    archive.write(file, file.relative_to(database.folder or ""))


def restore(path: Path, location: str | os.PathLike[str] | None) -> None:
    """Fill a new folder or an empty database from a backup, and bring it up to date."""
    if not path.is_file():
        raise KbcError(f"No such file: {path}")
    try:
        with zipfile.ZipFile(path) as archive, tempfile.TemporaryDirectory() as scratch:
            if damaged := archive.testzip():
                raise zipfile.BadZipFile(f"{damaged} is damaged")
            former = json.loads(archive.read(_MANIFEST))["uploads"]
            with loaded(Path(archive.extract(_DUMP, scratch)), location) as database:
                # `kbc serve` keeps the uploads of an external database in the working folder.
                home = database.folder or Path.cwd()
                archive.extractall(home, [name for name in archive.namelist() if name.startswith(f"{_UPLOADS}/")])
                with database.transaction() as connection:
                    if former:
                        _repoint(connection, f"{former}/", f"{home / _UPLOADS}/")
                    connection.execute(text("ANALYZE"))
    except (zipfile.BadZipFile, KeyError) as error:
        raise KbcError(f"{path} is not a whole backup from `kbc db backup`: {error.args[0]}") from error


def _repoint(connection: Connection, old: str, new: str) -> None:
    """Documents, decisions and tags are all known by their paper's path."""
    for table in orm.Base.metadata.sorted_tables:
        for column in table.columns:
            if column.name == "source":
                moved = update(table).where(func.starts_with(column, old))
                connection.execute(moved.values({column: func.replace(column, old, new)}))
            elif column.name in _LISTS_OF_PATHS:
                each = select(func.replace(literal_column("path"), old, new)).select_from(
                    text(f"unnest({column.name}) path")
                )
                moved = update(table).where(func.strpos(func.array_to_string(column, " "), old) > 0)
                connection.execute(moved.values({column: func.array(each.scalar_subquery())}))
