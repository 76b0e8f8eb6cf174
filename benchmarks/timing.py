"""What the benchmarks of whole commands share."""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import psutil

KBC = str(Path(sys.executable).with_name("kbc"))
SAMPLING_SECONDS = 0.25


class Cost(NamedTuple):
    wall: float
    cpu: float
    """Of the command and its workers. The embedded server's is left out."""
    main_megabytes: float
    worker_megabytes: float
    """Resident, of the largest worker, with the memory that it shares."""
    messages: str


def compile_kbc() -> None:
    """As pip does when it installs a wheel. An editable install may have no bytecode."""
    for package in ("kbc", "kbc.parsers", "kbc.labeling_functions", "kbc.schema"):
        compileall.compile_dir(import_module(package).__path__[0], quiet=1)


def measure(command: Sequence[str | Path], *, status: int = 0, memory: bool = False) -> Cost:
    """Run a command, which must end with `status`. Memory is sampled only if asked for, since that costs time."""
    main = worker = 0
    with tempfile.TemporaryFile("w+") as messages:
        before, started = os.times(), time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages)
        while memory and process.poll() is None:
            with suppress(psutil.Error):
                root = psutil.Process(process.pid)
                main = max(main, root.memory_info().rss)
                worker = max([worker, *(child.memory_info().rss for child in root.children(recursive=True))])
            with suppress(subprocess.TimeoutExpired):
                process.wait(SAMPLING_SECONDS)
        process.wait()
        wall, after = time.perf_counter() - started, os.times()
        messages.seek(0)
        text = messages.read()
    if process.returncode != status:
        sys.exit(f"{command[0]} exited with {process.returncode}:\n{text}")
    cpu = after.children_user + after.children_system - before.children_user - before.children_system
    return Cost(wall, cpu, main / 1e6, worker / 1e6, text)
