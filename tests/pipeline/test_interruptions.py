"""What goes wrong with a whole build leaves no partial document and no stray process, and the build resumes."""

import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial

import psutil
import psycopg2
import pytest

import kbc
from kbc.store.embedded.folder import Folder, is_held
from kbc.store.embedded.server import Server

STORED = "SELECT DISTINCT document FROM sentences"
ON_A_SMALL_DISK = """
import os, subprocess, sys
from pathlib import Path
import kbc
from kbc.store.embedded.folder import Folder, is_held

template, disk, papers = map(Path, sys.argv[1:])
subprocess.run(["cp", "-a", template, disk / "kb"], check=True)
room = os.statvfs(disk)
(disk / "ballast").write_bytes(bytes(room.f_bavail * room.f_frsize - 900_000))
for _ in range(2):
    try:
        with kbc.open(disk / "kb") as kb:
            print(kb.build(papers, jobs=1).failures)
    except kbc.KbcError as error:
        print(error)
    print(is_held(Folder(disk / "kb").server_lock))
    (disk / "ballast").unlink(missing_ok=True)
    with kbc.open(disk / "kb") as kb:
        counts = kb.sql("SELECT count(s.*) FROM documents LEFT JOIN sentences s USING (document) GROUP BY document")
        print(counts["count"].tolist())
"""


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template")
    kbc.open(path).close()
    return path


@pytest.fixture
def folder(template, tmp_path):
    return Folder(shutil.copytree(template, tmp_path / "kb"))


@pytest.fixture
def halt_while_storing(folder, readers, until):
    """Gives a function that holds up a file's worker at its last statement. It returns the connection that does so."""

    def halt(waiting):
        until(lambda: readers(waiting))
        server = Server.recorded(folder)
        connection = psycopg2.connect(host=server.sockets, port=server.port, user="kbc", dbname="postgres")
        cursor = connection.cursor()
        cursor.execute("LOCK store.attempts")
        waiting.with_suffix(".go").touch()
        until(lambda: cursor.execute("SELECT FROM pg_locks WHERE NOT granted") or cursor.rowcount)
        return closing(connection)

    return halt


@pytest.mark.parametrize(("blow", "status"), [(signal.SIGINT, 130), (signal.SIGKILL, -9)])
def test_a_build_that_is_stopped_while_it_stores_resumes(
    folder, moody, halt_while_storing, until, is_gone, blow, status
):
    files = moody("quite fine"), moody("wait")
    command = [sys.executable, "-m", "kbc", "build", *files, "-j1", "--db", folder.path]
    # A test run in the background of a shell would hand down its deafness to Ctrl-C.
    hearing = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    build = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, preexec_fn=hearing)
    with build, halt_while_storing(files[1]):
        started = [child.pid for child in psutil.Process(build.pid).children(recursive=True)]
        build.send_signal(blow)
        assert (build.communicate()[1].strip(), build.returncode) == ("", status)
        until(lambda: all(map(is_gone, started)) and not is_held(folder.server_lock))
    with kbc.open(folder.path) as kb:
        assert kb.sql("SELECT file FROM documents").file.tolist() == ["quite fine.moody"]
        assert kb.sql("SELECT text FROM store.regions").shape[0] == 1
        assert str(kb.build(files)) == "2 documents: 1 read, 1 unchanged"


@pytest.mark.parametrize("blow", [signal.SIGINT, signal.SIGKILL])
def test_a_build_outlives_a_stop_or_a_crash_of_its_embedded_server(folder, moody, halt_while_storing, blow):
    files = moody("quite fine"), moody("wait"), moody("ok")
    with kbc.open(folder.path) as kb, ThreadPoolExecutor(1) as thread:
        report = thread.submit(kb.build, files, jobs=1)
        with halt_while_storing(files[1]):
            server = psutil.Process(Server.recorded(folder).pid)
            for process in [server, *(server.children() if blow == signal.SIGKILL else [])]:
                process.send_signal(blow)
            report.result()
        assert (report.result().failures, len(kb.sql(STORED))) == ([], 3)
        assert Server.recorded(folder).pid != server.pid
    assert not is_held(folder.server_lock)


def test_a_build_waits_for_an_external_server_that_restarts(folder, moody, halt_while_storing, until):
    files = moody("wait"), moody("ok")
    with kbc.open(folder.path) as owner, ThreadPoolExecutor(1) as thread:
        url = owner.database.url.render_as_string()
        with kbc.open(url) as kb:
            report = thread.submit(kb.build, files, jobs=1)
            with halt_while_storing(files[0]) as connection:
                # When one of its processes is killed, PostgreSQL ends all sessions, recovers and starts again.
                os.kill(connection.get_backend_pid(), signal.SIGKILL)
                assert (report.result().failures, len(kb.sql(STORED))) == ([], 2)


def test_a_full_disk_stops_the_build_and_blames_no_document(template, tmp_path):
    disk, papers = tmp_path / "disk", tmp_path / "papers"
    for path in (disk, papers):
        path.mkdir()
    for number in range(6):
        (papers / f"{number}.md").write_text("It rains. " * 1000)
    mounted = ["unshare", "-rm", "sh", "-c", 'mount -t tmpfs -o size=100m none "$0" && exec "$@"', disk]
    if not shutil.which("unshare") or subprocess.run([*mounted, "true"], capture_output=True).returncode:
        pytest.skip("needs user namespaces, for a small file system")
    script = [sys.executable, "-c", ON_A_SMALL_DISK, template, disk, papers]
    result = subprocess.run([*mounted, *script], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    error, is_running, sentences, *resumed = result.stdout.splitlines()
    assert ("No space left on device" in error, is_running) == (True, "False")
    assert sentences in [str([1000] * stored) for stored in range(6)]
    assert resumed == ["[]", "False", str([1000] * 6)]
