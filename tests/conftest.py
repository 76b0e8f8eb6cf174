"""Fixtures for tests that need PostgreSQL or the `kbc` command. One embedded server serves a whole test run."""

import os
import signal
import subprocess
import sys
import uuid
from contextlib import closing

import pytest

from tests.browser import browser, page  # noqa: F401
from tests.library import library, library_template, library_url  # noqa: F401

# A shell's background job ignores Ctrl-C, and would pass that on to the commands that the tests interrupt.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _no_default_database(monkeypatch):
    monkeypatch.delenv("KBC_DB", raising=False)


@pytest.fixture(scope="session")
def create_database(tmp_path_factory):
    """Gives a function that makes a database, with `CREATE DATABASE` options, and returns its URL."""
    import psycopg2

    from kbc.store.database import Database
    from kbc.store.embedded import Lease

    with closing(Lease(tmp_path_factory.mktemp("server"))) as lease, closing(psycopg2.connect(lease.url)) as admin:
        admin.autocommit = True
        cursor = admin.cursor()
        cursor.execute("ALTER SYSTEM SET fsync = off")
        cursor.execute("SELECT pg_reload_conf()")

        def create(options="TEMPLATE migrated", name=None):
            name = name or f"test_{uuid.uuid4().hex}"
            cursor.execute(f"CREATE DATABASE {name} {options} STRATEGY file_copy")
            return lease.url.replace("/postgres?", f"/{name}?")

        Database(create("", "migrated")).close()
        yield create


@pytest.fixture
def database_url(create_database):
    """The URL of an empty knowledge base."""
    return create_database()


@pytest.fixture
def kb(database_url):
    """An empty, open knowledge base."""
    import kbc

    with kbc.open(database_url) as knowledge_base:
        yield knowledge_base


@pytest.fixture
def database(kb):
    return kb.database


@pytest.fixture
def rows(database):
    """Gives a function that runs a query and returns its rows as tuples."""
    from kbc.store import sql

    def run(query, **parameters):
        with sql.run(database, query, parameters) as answer:
            return list(answer.rows)

    return run


@pytest.fixture
def run_kbc(monkeypatch, capsys):
    """Gives a function that runs the command in this process, which spares it the imports."""
    from kbc.cli import main

    def run(*arguments):
        capsys.readouterr()
        monkeypatch.setattr(sys, "argv", ["kbc", *map(os.fspath, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return subprocess.CompletedProcess(sys.argv, stop.value.code, *capsys.readouterr())

    return run
