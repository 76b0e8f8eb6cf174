"""Runs one Fonduer program on Fonduer and on kbc; compares CPU time, database size and the helpers' answers.

    python benchmarks/fonduer/compare.py DATASHEETS OUT --peer PYTHON_WITH_FONDUER

Without --peer, the results of Fonduer that an earlier run left in OUT are used. Needs Linux, for /proc.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import psycopg2

from kbc.store.embedded import Lease

HERE = Path(__file__).parent
MARK = "matrices done"
PAUSE = f"\nimport os; print({MARK!r}, sum(os.times()[:4]), flush=True); input()\n"
SIZE = "SELECT pg_database_size(current_database())"
POSITION_TOLERANCE = 0.01
"""As a share of the page."""


def status(process):
    return Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()


def server_seconds(server):
    """The CPU time of a server's processes, ended ones included."""
    ticks = 0
    for process in filter(str.isdigit, os.listdir("/proc")):  # noqa: PTH208
        try:
            fields = status(process)
        except OSError:
            continue
        if server in (process, fields[1]):
            ticks += sum(map(int, fields[11:15]))
    return ticks / os.sysconf("SC_CLK_TCK")


def run(name, python, package, data, out, prologue=""):
    code = prologue + (HERE / "program.py").read_text() + PAUSE + (HERE / "answers.py").read_text()
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Lease(Path(folder) / "kb")) as lease,
        closing(psycopg2.connect(lease.url)) as connection,
    ):
        script = Path(folder) / "program.py"
        script.write_text(re.sub(r"(?m)^from fonduer\b", f"from {package}", code))
        connection.autocommit = True
        cursor = connection.cursor()
        cursor.execute(f"SELECT pg_backend_pid(), ({SIZE})")
        backend, empty = cursor.fetchone()
        server = status(backend)[1]
        before = server_seconds(server)
        command = [python, script, data, lease.url, out / f"{name}-answers.json"]
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        with subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment, text=True
        ) as job:
            line = next((line for line in job.stdout if line.startswith(MARK)), None)
            if line is None:
                sys.exit(f"The program failed on {name}.")
            cursor.execute(SIZE)
            costs = {"python": float(line.split()[-1]), "server": server_seconds(server) - before}
            costs |= {"bytes": cursor.fetchone()[0], "empty bytes": empty}
            (out / f"{name}-costs.json").write_text(json.dumps(costs))
            job.communicate("\n")


def agree(ours, theirs):
    if isinstance(ours, float) and isinstance(theirs, float):
        return abs(ours - theirs) <= POSITION_TOLERANCE
    return set(ours) == set(theirs) if isinstance(ours, list) and isinstance(theirs, list) else ours == theirs


def report(out):
    seconds = {}
    for name in ("fonduer", "kbc"):
        costs = json.loads((out / f"{name}-costs.json").read_text())
        seconds[name] = costs["python"] + costs["server"]
        print(f"{name}: {seconds[name]:.1f} CPU s ({costs['server']:.1f} in PostgreSQL), ", end="")
        print(f"{costs['bytes'] / 1e6:.1f} MB ({costs['empty bytes'] / 1e6:.1f} when empty)")
    print(f"kbc takes 1/{seconds['fonduer'] / seconds['kbc']:.1f} of the time")
    theirs, ours = (json.loads((out / f"{name}-answers.json").read_text()) for name in seconds)
    for matrix in ("features", "labels", "gold"):
        print(f"{matrix}: Fonduer {theirs[matrix]}, kbc {ours[matrix]}")
    boxed = json.loads((out / "boxes-answers.json").read_text())
    print("The same answers, with kbc's word boxes and with Fonduer's:")
    for helper, wanted in theirs["helpers"].items():
        print(f"{helper:62}", *(agreement(answers["helpers"][helper], wanted) for answers in (ours, boxed)))


def agreement(given, wanted):
    both = wanted.keys() & given.keys()
    return f"{sum(agree(given[name], wanted[name]) for name in both) / len(both):7.1%} of {len(both)}"


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("data", type=Path)
    options.add_argument("out", type=Path)
    options.add_argument("--peer", help="the Python of an environment that has Fonduer 0.9.0")
    given = options.parse_args()
    given.out.mkdir(parents=True, exist_ok=True)
    if given.peer:
        run("fonduer", given.peer, "fonduer", given.data, given.out)
    run("kbc", sys.executable, "kbc.fonduer", given.data, given.out)
    run("boxes", sys.executable, "kbc.fonduer", given.data, given.out, (HERE / "boxes.py").read_text())
    report(given.out)
