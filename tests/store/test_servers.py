import os
import pwd
import shutil
import signal
import socket
import stat
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

import kbc
from kbc import KbcError
from kbc.store.embedded.folder import Folder, is_held
from kbc.store.embedded.programs import program
from kbc.store.embedded.server import Server

NOBODY = pwd.getpwnam("nobody")
AS_NOBODY = {"user": NOBODY.pw_uid, "group": NOBODY.pw_gid, "extra_groups": [], "cwd": "/"}
OPEN_AND_WAIT = "import kbc, sys; kb = kbc.open(sys.argv[1]); print('open', flush=True); sys.stdin.read()"
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="needs root")


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template")
    kbc.open(path).close()
    return path


@pytest.fixture
def folder(template, tmp_path):
    return shutil.copytree(template, tmp_path / "kb")


@pytest.fixture
def port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture
def tcp_url(folder, port, run_kbc):
    """An embedded server on a loopback port stands in for an external one."""
    url = run_kbc("db", "start", "--db", folder, "--port", str(port)).stdout.strip()
    yield url.replace("@", f":{(folder / 'password').read_text().strip()}@")
    run_kbc("db", "stop", "--db", folder)


def is_running(path):
    return is_held(Folder(path).server_lock)


def works(location):
    with kbc.open(location) as kb:
        return kb.sql("SELECT * FROM glossary").empty


def start_user(path, prefix=()):
    command = [*prefix, sys.executable, "-c", OPEN_AND_WAIT, path]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)


def wait_until_stopped(path):
    for _ in range(3000):
        with Folder(path).control():
            if not is_running(path):
                return
        time.sleep(0.02)
    pytest.fail("the server is still running")


def skip_unless_nobody_can_run_postgres():
    if subprocess.run(["/bin/sh", "-c", 'test -x "$0"', program("psql")], **AS_NOBODY).returncode:
        pytest.skip("other users cannot reach this environment")


def test_two_commands_share_a_new_server_and_the_last_stops_it(tmp_path):
    path = tmp_path / "kb"
    with start_user(path) as first, start_user(path) as second:
        assert [first.stdout.readline(), second.stdout.readline()] == ["open\n"] * 2
        sockets = Server.recorded(Folder(path)).sockets
        first.communicate()
        assert is_running(path)
        second.communicate()
    assert (first.returncode, second.returncode, is_running(path), sockets.exists()) == (0, 0, False, False)


def test_the_server_stops_when_its_last_user_is_killed(folder):
    with start_user(folder) as user:
        assert user.stdout.readline() == "open\n"
        user.kill()
    wait_until_stopped(folder)


def test_a_very_long_path_with_odd_characters_works_and_opens_no_parent(tmp_path, monkeypatch):
    path = tmp_path.joinpath("my papers, \"é\" $x 'y' %s", *["long" * 50] * (6 if sys.platform == "linux" else 3))
    path.mkdir(parents=True)
    monkeypatch.setattr(tempfile, "tempdir", str(path.parent))
    for name in ("PGPORT", "PGHOSTADDR", "PGDATA"):
        monkeypatch.setenv(name, "not for this server")
    modes = [parent.stat().st_mode for parent in path.parents]
    assert works(path)
    assert [parent.stat().st_mode for parent in path.parents] == modes


def test_a_killed_server_recovers_even_if_its_process_id_is_taken(folder):
    with kbc.open(folder) as kb:
        kb.sql("CREATE TABLE notes AS SELECT 1 AS n", write=True)
        os.kill(Server.recorded(Folder(folder)).pid, signal.SIGKILL)
        wait_until_stopped(folder)
        assert kb.sql("SELECT n FROM notes").n.tolist() == [1]
        os.kill(Server.recorded(Folder(folder)).pid, signal.SIGKILL)
        wait_until_stopped(folder)
    record = folder / "data" / "postmaster.pid"
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as bystander:
        record.write_text(f"{bystander.pid}\n" + record.read_text().partition("\n")[2])
        with kbc.open(folder) as kb:
            assert kb.sql("SELECT n FROM notes").n.tolist() == [1]
        assert bystander.poll() is None


def test_a_copy_of_a_folder_in_use_gets_its_own_server(folder, tmp_path):
    with kbc.open(folder) as original:
        with kbc.open(shutil.copytree(folder, tmp_path / "copy")) as copy:
            copy.sql("CREATE TABLE notes ()", write=True)
        assert original.sql("SELECT * FROM pg_tables WHERE tablename = 'notes'").empty


def test_the_server_is_private_and_has_no_port(folder):
    with kbc.open(folder) as kb:
        private = [Server.recorded(Folder(folder)).sockets, folder / "data", folder / "password", folder / "server.log"]
        assert [stat.S_IMODE(path.stat().st_mode) & 0o077 for path in private] == [0] * 4
        assert kb.sql("SHOW listen_addresses").iloc[0, 0] == ""


@as_root
def test_another_user_cannot_connect(database_url):
    skip_unless_nobody_can_run_postgres()
    command = [program("psql"), database_url, "-c", "SELECT 1"]
    assert subprocess.run(command, capture_output=True).returncode == 0
    assert b"Permission denied" in subprocess.run(command, capture_output=True, **AS_NOBODY).stderr


@as_root
def test_an_ordinary_user_needs_no_disguise(tmp_path):
    """Every other test shows this too when an ordinary user runs them."""
    prefix = ["unshare", "--user", f"--map-user={NOBODY.pw_uid}", f"--map-group={NOBODY.pw_gid}"]
    if not shutil.which("unshare") or subprocess.run([*prefix, "true"]).returncode:
        pytest.skip("needs user namespaces")
    with start_user(tmp_path / "kb", prefix) as user:
        assert user.communicate()[0] == "open\n"


@as_root
def test_root_without_user_namespaces_runs_the_server_as_nobody(tmp_path, monkeypatch):
    skip_unless_nobody_can_run_postgres()
    monkeypatch.setenv("PATH", "")
    with pytest.raises(KbcError, match="cannot run as root"):
        kbc.open(tmp_path / "closed to nobody")
    with tempfile.TemporaryDirectory(dir="/tmp") as reachable:
        assert works(reachable)
        assert Path(reachable, "data").owner() == "nobody"


def test_a_folder_that_holds_something_else_is_left_alone(tmp_path):
    (tmp_path / "thesis.tex").write_text("mine")
    with pytest.raises(KbcError, match="not empty and is not a knowledge base"):
        kbc.open(tmp_path)
    with pytest.raises(KbcError, match="is a file"):
        kbc.open(tmp_path / "thesis.tex")
    assert [path.name for path in tmp_path.iterdir()] == ["thesis.tex"]


def test_data_of_another_major_version_is_refused(folder):
    (folder / "data" / "PG_VERSION").write_text("99\n")
    with pytest.raises(KbcError, match="made by PostgreSQL 99"):
        kbc.open(folder)


def test_a_server_that_cannot_start_says_why(folder):
    (folder / "data" / "postgresql.auto.conf").write_text("work_mem = much")
    with pytest.raises(KbcError, match=r"did not start.*contains errors"):
        kbc.open(folder)


def test_db_start_keeps_the_server_until_db_stop(folder, run_kbc):
    url = run_kbc("db", "start", "--db", folder).stdout.strip()
    assert works(folder)
    assert subprocess.run([program("psql"), url, "-c", "TABLE glossary"], capture_output=True).returncode == 0
    with kbc.open(folder):
        assert "still in use" in run_kbc("db", "stop", "--db", folder).stderr
    assert not is_running(folder)
    assert "stopped" in run_kbc("db", "stop", "--db", folder).stderr


def test_a_build_works_over_tcp_and_never_shows_the_password(tcp_url, folder, tmp_path, run_kbc):
    for name in "ab":
        (tmp_path / f"{name}.md").write_text(f"# Paper {name}\n\nSome words.")
    password = (folder / "password").read_text().strip()
    in_query = tcp_url.replace(f":{password}@", "@").replace("postgresql:", "postgres:") + f"?password={password}"
    results = [
        run_kbc("build", tmp_path / "a.md", tmp_path / "b.md", "--jobs", "1", "--db", tcp_url),
        run_kbc("status", "--db", in_query),
        run_kbc("db", "stop", "--db", tcp_url),
        run_kbc("status", "--debug", "--db", tcp_url.replace(password, password + "x")),
        run_kbc("status", "--debug", "--db", tcp_url.replace(password, "x@" + password)),
        run_kbc("status", "--debug", "--db", tcp_url.replace("@", "")),
    ]
    assert [result.returncode for result in results] == [0, 0, 2, 2, 2, 2]
    assert "2 read" in results[0].stdout
    assert "password authentication failed" in results[3].stderr
    assert not any(password in result.stdout + result.stderr for result in results)


def test_a_url_of_another_kind_is_refused():
    with pytest.raises(KbcError, match="Cannot use a sqlite:// URL"):
        kbc.open("sqlite:///kb.db")
