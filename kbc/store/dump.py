"""A database in pg_dump's custom format, written and loaded by PostgreSQL's own programs."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from sqlalchemy import URL, Connection, text
from sqlalchemy.exc import DBAPIError

from kbc.errors import KbcError
from kbc.store.database import Database, connect, explained
from kbc.store.embedded import Lease
from kbc.store.embedded.programs import major_version, program
from kbc.store.location import display, locate, parse_url
from kbc.store.migration import SCHEMA

_Location = str | os.PathLike[str] | None

_HEADER_LINES = 40
_TRIGRAM_EXTENSION = re.compile(r" (?:EXTENSION - |COMMENT - EXTENSION )pg_trgm\b")
_HAS_SCHEMA = text("SELECT EXISTS (SELECT FROM pg_namespace WHERE nspname = :name)")


def dump(database: Database, path: Path) -> None:
    """Write everything in the database as it is at one moment. Others may go on using it."""
    url = database.engine.url
    version = (database.engine.dialect.server_version_info or (0,))[0]
    # The bundled programs have no TLS, which an external server may demand.
    dumper = program("pg_dump") if database.folder else _installed("pg_dump", int(version))
    _run([dumper, "--format=custom", "--compress=1", f"--file={path}", *_target(url)], "back up", env=_environment(url))


@contextmanager
def loaded(path: Path, location: _Location) -> Iterator[Database]:
    """Fill a new folder or an empty database from a dump, wholly or not at all, and open it."""
    contents = _run([program("pg_restore"), "--list", path], "read the backup", stdout=subprocess.PIPE).splitlines()
    if not any(f" TABLE DATA {SCHEMA} alembic_version " in line for line in contents):
        raise KbcError("This is not the backup of a knowledge base.")
    place = locate(location)
    with ExitStack() as stack:
        url = parse_url(stack.enter_context(closing(Lease(place))).url) if isinstance(place, Path) else place
        engine = connect(url)
        stack.callback(engine.dispose)
        with explained(display(place)), engine.begin() as connection:
            if connection.scalar(_HAS_SCHEMA, {"name": SCHEMA}):
                raise KbcError(
                    f"{display(place)} holds a knowledge base already. Restore to a new folder or an empty database."
                )
            if not _add_trigrams(connection):
                contents = [line for line in contents if " vocabulary_by_trigram " not in line]
        shell = program("psql") if isinstance(place, Path) else _installed("psql", int(major_version()))
        _load(path, [line for line in contents if not _TRIGRAM_EXTENSION.search(line)], shell, url)
        with Database(location, create=False) as database:
            yield database


def _add_trigrams(connection: Connection) -> bool:
    try:
        with connection.begin_nested():
            connection.execute(text("CREATE EXTENSION IF NOT EXISTS pg_trgm"))
    except DBAPIError:
        return False
    return bool(connection.scalar(text("SELECT to_regtype('public.gtrgm') IS NOT NULL")))


def _load(path: Path, contents: list[str], shell: Path, url: URL) -> None:
    """By way of SQL, because pg_restore's own session sets an option that servers before 17 refuse."""
    with tempfile.NamedTemporaryFile("w", encoding="utf-8") as chosen, tempfile.TemporaryFile() as messages:
        print(*contents, sep="\n", file=chosen, flush=True)
        reading: list[str | Path] = [
            program("pg_restore"),
            "--no-owner",
            "--no-privileges",
            "--no-tablespaces",
            f"--use-list={chosen.name}",
            "--file=-",
            path,
        ]
        loading: list[str | Path] = [shell, "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", *_target(url)]
        with subprocess.Popen(reading, stdout=subprocess.PIPE, stderr=messages) as reader:
            loader = subprocess.Popen(
                loading, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=messages, env=_environment(url)
            )
            assert reader.stdout and loader.stdin
            with suppress(BrokenPipeError), loader.stdin:
                _pass_on(reader.stdout, loader.stdin)
                # A backup that is cut short must not be committed as far as it goes.
                if reader.wait() == 0:
                    loader.stdin.write(b"COMMIT;\n")
            loader.wait()
        if reader.returncode or loader.returncode:
            messages.seek(0)
            raise KbcError(f"Cannot restore the backup: {_cause(messages.read())}")


def _pass_on(script: IO[bytes], shell: IO[bytes]) -> None:
    shell.write(b"BEGIN;\n")
    header = (script.readline() for _ in range(_HEADER_LINES))
    shell.writelines(line for line in header if not line.startswith(b"SET transaction_timeout"))
    shutil.copyfileobj(script, shell)


def _installed(name: str, oldest: int) -> Path:
    """The system's program if it is of a version from `oldest` to the bundled one, or else the bundled one."""
    if found := shutil.which(name):
        said = subprocess.run([found, "--version"], capture_output=True, text=True).stdout
        if (version := re.search(r"\) (\d+)", said)) and oldest <= int(version[1]) <= int(major_version()):
            return Path(found)
    return program(name)


def _target(url: URL) -> list[str]:
    """Without the password, since anyone can see a process's arguments."""
    bare = url._replace(password=None).difference_update_query(["password"]).set(drivername="postgresql")
    # libpq does not take a plus for a space.
    address, mark, options = bare.render_as_string().partition("?")
    return ["--no-password", f"--dbname={address}{mark}{options.replace('+', '%20')}"]


def _environment(url: URL) -> dict[str, str]:
    environment = dict(os.environ)
    if password := url.password or url.query.get("password"):
        environment["PGPASSWORD"] = str(password)
    if str(url.query.get("host")).startswith("/"):
        environment.pop("PGHOSTADDR", None)
    return environment


def _run(command: list[str | Path], purpose: str, **options: Any) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, **options)
    if done.returncode:
        raise KbcError(f"Cannot {purpose}: {_cause(done.stderr)}")
    return (done.stdout or b"").decode(errors="replace")


def _cause(messages: bytes) -> str:
    lines = messages.decode(errors="replace").splitlines()
    return next((line for line in lines if "error" in line.lower()), " ".join(lines) or "the program was stopped")
