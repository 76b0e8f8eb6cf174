"""Sharing a server: its first user starts it and its last one stops it."""

import fcntl
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from kbc.errors import KbcError
from kbc.store.embedded import server
from kbc.store.embedded.folder import Folder, hold, is_held


class Lease:
    """Keeps a folder's server running until `close`, or until this process dies."""

    def __init__(self, path: Path, *, create: bool = True, port: int | None = None) -> None:
        self.folder = folder = Folder(path)
        if create:
            folder.create()
        else:
            folder.require()
        with folder.control():
            self._watcher = _watch(path)
            try:
                self._server = self._ensure_running(port)
                self._share = hold(folder.users_lock, fcntl.LOCK_SH)
            except BaseException:
                # With its input closed, the watcher stops a server that got half way up.
                assert self._watcher.stdin
                self._watcher.stdin.close()
                raise

    @property
    def url(self) -> str:
        """The address of the server's socket."""
        sockets = quote(str(self._server.sockets))
        return f"postgresql://{server.USER}@/{server.DATABASE}?host={sockets}&port={self._server.port}"

    @property
    def tcp_url(self) -> str | None:
        """The address on loopback, without the password, if the server has one."""
        address = f"postgresql://{server.USER}@127.0.0.1:{self._server.port}/{server.DATABASE}"
        return address if self._server.listens else None

    def revive(self) -> None:
        """Start the server again if it has died or was stopped. Its address then changes."""
        if not self._share.closed and not (is_held(self.folder.server_lock) and self._server.answers()):
            self.folder.require()
            with self.folder.control():
                port = self._server.port if self._server.listens else None
                self._server = server.running(self.folder) or server.start(self.folder, port)

    def keep_running(self) -> None:
        """Let the server outlive its users, until `stop`."""
        self.folder.keep.touch()

    def close(self) -> None:
        if not self._share.closed:
            self._share.close()
            stop_if_unused(self.folder)
            self._watcher.communicate(b"\n")

    def _ensure_running(self, port: int | None) -> server.Server:
        found = server.running(self.folder)
        if found and port and not (found.listens and found.port == port):
            if is_held(self.folder.users_lock):
                raise KbcError(f"The server must restart to listen on port {port}, but another command is using it.")
            server.shut_down(self.folder)
            found = None
        return found or server.start(self.folder, port)


def stop(path: Path) -> bool:
    """Undo `keep_running`. False if the server still has users, the last of whom will stop it."""
    folder = Folder(path)
    folder.require()
    folder.keep.unlink(missing_ok=True)
    return stop_if_unused(folder)


def stop_if_unused(folder: Folder) -> bool:
    # A server whose folder was deleted notices that and stops by itself.
    with suppress(FileNotFoundError):
        if not folder.control_lock.exists():
            return True
        with folder.control():
            if folder.keep.exists() or is_held(folder.users_lock):
                return False
            server.shut_down(folder)
    return True


def _watch(path: Path) -> subprocess.Popen[bytes]:
    """A shell that waits for a line. If this process dies first, it gets none, and stops the server if it is unused."""
    clean_up = (sys.executable, "-P", "-m", __package__, path)
    return subprocess.Popen(
        ["/bin/sh", "-c", 'read -r line || exec "$@"', "sh", *clean_up],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
