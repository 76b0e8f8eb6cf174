"""Worker processes, each with one task at a time, so that a crash costs that task alone.

They are new interpreters, because a JavaScript context hangs after a fork. They are not `multiprocessing`'s, whose
workers would run a user's script again unless it had a main guard.
"""

import os
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Generator, Iterable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import wait

from sqlalchemy import URL

from kbc.pipeline.tasks import Outcome, Status, Task

# The workers already fill the cores.
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS"), "1")


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_in_workers(tasks: Iterable[Task], url: URL, jobs: int) -> Generator[tuple[Task, Outcome], None, None]:
    """Each task with its outcome, in the order of completion. Closing the generator kills the workers."""
    waiting = deque(tasks)
    busy: list[_Worker] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < jobs:
                busy.append(_Worker(url))
                busy[-1].begin(waiting.popleft())
            ready = wait([worker.channel for worker in busy])
            worker = next(worker for worker in busy if worker.channel in ready)
            result = worker.task, worker.outcome()
            if waiting and worker.alive:
                worker.begin(waiting.popleft())
            else:
                worker.kill()
                busy.remove(worker)
            yield result
    finally:
        for worker in busy:
            worker.kill()


class _Worker:
    task: Task

    def __init__(self, url: URL) -> None:
        self.channel, far_end = Pipe()
        with far_end:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "kbc.pipeline.worker", str(far_end.fileno())],
                env=_ONE_THREAD | dict(os.environ) | {"PYTHONPATH": os.pathsep.join(sys.path)},
                pass_fds=[far_end.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=2,  # What a parser prints is no result.
                process_group=0,  # Ctrl-C is for the main process to handle.
            )
        self._send(url)

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def begin(self, task: Task) -> None:
        self.task = task
        self._send(task)

    def outcome(self) -> Outcome:
        try:
            return self.channel.recv()
        except (EOFError, ConnectionError):
            return Outcome(self.task.input, Status.FAILED, error=_cause_of_death(self._process.wait()))

    def kill(self) -> None:
        """Whatever it has not committed, the server rolls back."""
        self._process.kill()
        self._process.wait()
        self.channel.close()

    def _send(self, message: object) -> None:
        with suppress(ConnectionError):  # `outcome` reports the death.
            self.channel.send(message)


def _cause_of_death(status: int) -> str:
    if status == -signal.SIGKILL:
        return "its worker was killed, perhaps for want of memory"
    return f"its worker crashed ({signal.strsignal(-status) if status < 0 else f'exit status {status}'})"
