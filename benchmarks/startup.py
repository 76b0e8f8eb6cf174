"""Time each command from a cold start, on one paper: `python benchmarks/startup.py examples/epidemic.md`."""

import statistics
import sys
import tempfile
from pathlib import Path

from timing import KBC, compile_kbc, measure

RUNS = 3


def seconds(*arguments: str | Path) -> float:
    return measure([KBC, *arguments]).wall


def main(paper: Path) -> None:
    compile_kbc()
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
