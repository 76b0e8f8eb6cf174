"""Time each command from a cold start, on one paper: `python benchmarks/startup.py examples/epidemic.md`."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

KBC = Path(sys.executable).with_name("kbc")
RUNS = 5


def seconds(*arguments: str | Path) -> float:
    started = time.perf_counter()
    subprocess.run([KBC, *arguments], check=True, capture_output=True)
    return time.perf_counter() - started


def main(paper: Path) -> None:
    runs: list[dict[str, float]] = []
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as db:
            times = {
                "--help": seconds("--help"),
                "convert": seconds("convert", paper),
                "build, into a new database": seconds("build", paper, "--db", db),
                "build, with nothing changed": seconds("build", paper, "--db", db),
                "sql": seconds("sql", "SELECT * FROM glossary", "--db", db),
            }
        runs.append(times)
    for name in runs[0]:
        print(f"{name:30} {statistics.median(run[name] for run in runs):6.2f} s wall, median of {RUNS}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
