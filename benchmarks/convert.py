"""CPU time and peak memory of `kbc convert` on a folder of PDFs, and of PyMuPDF4LLM with its layout model.

    python benchmarks/convert.py papers/ [--peer /path/to/venv/bin/python]

PyMuPDF4LLM is under the AGPL, so it goes into an environment of its own: `pip install pymupdf4llm pymupdf-layout`.
Each program converts all the files to Markdown in one run, start-up included, held to one core where the system can.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import pypdfium2

KBC = "import sys; from kbc.cli import main; sys.exit(main())"
PEER = """
import sys
import pymupdf.layout, pymupdf4llm
for path in sys.argv[1:]:
    print(pymupdf4llm.to_markdown(path, use_ocr=False))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def measure(command: list[str]) -> Cost:
    """The user and system time of a command and its children, and the peak memory of the largest of them."""
    with tempfile.TemporaryFile() as messages:
        environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=messages, env=environment)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        if process.returncode:
            messages.seek(0)
            sys.exit(f"{command[0]} exited with {process.returncode}:\n{messages.read().decode(errors='replace')}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def count_pages(path: str) -> int:
    with pypdfium2.PdfDocument(path) as pdf:
        return len(pdf)


def report(name: str, cost: Cost, pages: int) -> None:
    print(f"{name:12} {cost.seconds:7.1f} CPU s {1000 * cost.seconds / pages:6.0f} ms a page {cost.megabytes:6.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, help="searched for PDFs, with its subfolders")
    parser.add_argument("--peer", metavar="PYTHON", help="an interpreter that has pymupdf4llm and pymupdf-layout")
    arguments = parser.parse_args()
    files = [str(path) for path in sorted(arguments.folder.rglob("*.pdf"))]
    if not files:
        parser.error(f"no PDFs in {arguments.folder}")
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})

    pages = sum(map(count_pages, files))
    print(f"{len(files)} files, {pages} pages")
    ours = measure([sys.executable, "-c", KBC, "convert", *files, "--to", "markdown"])
    report("kbc", ours, pages)
    if arguments.peer:
        theirs = measure([arguments.peer, "-c", PEER, *files])
        report("PyMuPDF4LLM", theirs, pages)
        print(f"kbc takes {ours.seconds / theirs.seconds:.2f} of the time")


if __name__ == "__main__":
    main()
