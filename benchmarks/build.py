"""Wall time of `kbc build` on born-digital PDFs, beside that of PyMuPDF4LLM's conversion of them.

    python benchmarks/build.py PDF... [--peer /path/to/venv/bin/python]

Each build starts from nothing: a new process and a new embedded database. Both programs may use every core.
The time with two workers is the median of three builds.
PyMuPDF4LLM is under the AGPL, so it goes into an environment of its own: `pip install pymupdf4llm pymupdf-layout`.
"""

import argparse
import os
import tempfile
from pathlib import Path
from statistics import median_low

from convert import PEER, count_pages
from timing import KBC, Cost, compile_kbc, measure

import kbc

TABLE_BYTES = "SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables"
CROP_BYTES = "SELECT coalesce(sum(length(crop)), 0) FROM store.regions"


def show(name: str, cost: Cost, note: str = "") -> None:
    print(f"{name:28} {cost.wall:6.1f} s wall {cost.cpu:6.1f} CPU s   {note}".rstrip(), flush=True)


def stored_bytes(folder: Path) -> tuple[float, float]:
    with kbc.open(folder) as kb:
        return float(kb.sql(TABLE_BYTES).iloc[0, 0]), float(kb.sql(CROP_BYTES).iloc[0, 0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="+")
    parser.add_argument("--peer", metavar="PYTHON", help="an interpreter that has pymupdf4llm and pymupdf-layout")
    options = parser.parse_args()
    compile_kbc()
    pages = sum(map(count_pages, options.files))
    print(f"{len(options.files)} papers, {pages} pages, {os.cpu_count()} cores")
    with tempfile.TemporaryDirectory() as scratch:

        def build(name: str, *more: str, memory: bool = False) -> Cost:
            return measure([KBC, "build", *options.files, "--db", Path(scratch, name), *more], memory=memory)

        one = build("one", "--jobs=1", memory=True)
        show("kbc build, one worker", one, f"{one.worker_megabytes:.0f} MB in the worker")
        two = median_low(build(name, "--jobs=2") for name in ("two", "again", "once more"))
        show("kbc build, two workers", two, f"{one.wall / two.wall:.2f} times one worker")
        ours = two if os.cpu_count() == 2 else build("all")
        show("kbc build, all cores", ours, f"{3600 * len(options.files) / ours.cpu:,.0f} papers a CPU hour")
        show("the same, nothing changed", build("two"))
        (full, crops), (empty, _) = stored_bytes(Path(scratch, "two")), stored_bytes(Path(scratch, "empty"))
        print(f"{(full - empty) / pages:,.0f} bytes of database a page, {crops / pages:,.0f} of them figures")
    if options.peer:
        theirs = measure([options.peer, "-c", PEER, *options.files])
        show("PyMuPDF4LLM, to Markdown", theirs, f"kbc takes {ours.wall / theirs.wall:.3f} of the wall time")


if __name__ == "__main__":
    main()
