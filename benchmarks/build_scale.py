"""Time and memory of `kbc build` as the corpus grows: `python benchmarks/build_scale.py [SIZE...] [--jobs N]`.

The papers are the short PDF, JATS, HTML and Markdown examples in turn. Each copy has words and symbols of its own,
where its format is text, so that caches and indexes grow as they would with different papers.
"""

import argparse
import random
import re
import string
import tempfile
from pathlib import Path

from timing import KBC, compile_kbc, measure

import kbc

EXAMPLES = [
    Path(__file__).parents[1] / "examples" / name
    for name in ("oscillator.pdf", "enzyme.xml", "settling.html", "epidemic.md")
]
# From the first document to the last, which leaves out the start-up.
SPAN = "SELECT extract(epoch FROM max(built_at) - min(built_at)), count(*) FROM documents WHERE status = 'done'"


def write_papers(folder: Path, size: int) -> None:
    folder.mkdir()
    chance = random.Random(0)

    def word(letters: int) -> bytes:
        return "".join(chance.choices(string.ascii_lowercase, k=letters)).encode()

    for number in range(size):
        example = EXAMPLES[number % len(EXAMPLES)]
        data = example.read_bytes()
        if example.suffix != ".pdf":
            data = re.sub(rb" of the ", lambda _: b" of the %s " % word(7), data)
            data = re.sub(rb"_(?:\w\b|\{\w+\})", lambda _: b"_{%s}" % word(2), data)
        (folder / f"{number}{example.suffix}").write_bytes(data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sizes", nargs="*", type=int, default=[100, 1000])
    parser.add_argument("--jobs", default="2")
    options = parser.parse_args()
    compile_kbc()
    print("papers   wall s   ms a paper: whole command, after start-up, CPU   MB: worker, main   unchanged rerun s")
    for size in options.sizes:
        with tempfile.TemporaryDirectory() as scratch:
            papers, db = Path(scratch, "papers"), Path(scratch, "kb")
            write_papers(papers, size)
            command = [KBC, "build", papers, "--db", db, "--jobs", options.jobs]
            cost, rerun = measure(command, memory=True), measure(command)
            with kbc.open(db) as kb:
                span, stored = kb.sql(SPAN).iloc[0]
        each = (1000 * seconds for seconds in (cost.wall / size, span / (stored - 1), cost.cpu / size))
        print(
            f"{size:6} {cost.wall:8.1f} {{:27.0f}} {{:15.0f}} {{:4.0f}}".format(*each),
            f"{cost.worker_megabytes:12.0f} {cost.main_megabytes:5.0f} {rerun.wall:19.2f}",
            flush=True,
        )


if __name__ == "__main__":
    main()
