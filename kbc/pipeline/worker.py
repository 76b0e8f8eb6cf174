"""A worker process: `python -m kbc.pipeline.worker FD`. It reads a database's URL, then tasks, and answers each."""

import sys
from contextlib import suppress
from multiprocessing.connection import Connection

from kbc.pipeline.tasks import Performer
from kbc.store.database import connect


def serve(channel: Connection) -> None:
    perform = Performer(connect(channel.recv()))
    while True:
        channel.send(perform(channel.recv()))


if __name__ == "__main__":
    # The other end closes when the build is over, or when its process has died.
    with suppress(EOFError, ConnectionError):
        serve(Connection(int(sys.argv[1])))
