"""What segmentation costs, and what the table network adds.

    python benchmarks/segmentation.py pages IMAGE...
    python benchmarks/segmentation.py tables GOLD.jsonl...

The first gives CPU seconds a page, apart from straightening and OCR. The second scores pictures of single tables,
listed as for `kbc evaluate tables`, with each of the network's masks on and off.
"""

import argparse
import time
from contextlib import closing
from itertools import product
from pathlib import Path
from statistics import fmean

from kbc.document import Document
from kbc.evaluation.gold_tables import read_gold
from kbc.evaluation.tables import adjacency
from kbc.parsers.scan.images import Frame, ImageFile
from kbc.parsers.scan.pages import read_scan
from kbc.parsers.scan.prepare import prepare
from kbc.parsers.vision import tables
from kbc.parsers.vision.segmentation import segment
from kbc.reading import ReadOptions


def first_frame(path: Path) -> Frame:
    with closing(ImageFile(path)) as file:
        return file.frame(0)


def time_pages(paths: list[Path]) -> None:
    seconds = []
    for path in paths:
        scan = read_scan(first_frame(path), 1, ReadOptions())
        started = time.process_time()
        segment(scan)
        seconds.append(time.process_time() - started)
    first, *rest = seconds
    print(f"first page, with loading the model: {first:.2f} CPU s")
    if rest:
        print(f"{len(rest)} further pages: mean {fmean(rest):.2f}, most {max(rest):.2f} CPU s")


def compare_masks(gold: Path) -> None:
    scores: dict[tuple[bool, ...], list[float]] = {masks: [] for masks in product((False, True), repeat=2)}
    for file, wanted in read_gold(gold).items():
        scan = prepare(first_frame(file))
        for (table_mask, column_mask), own in scores.items():
            regions = tables.read_table(scan, table_mask=table_mask, column_mask=column_mask)
            for region in regions:
                region.page = 1
            score = adjacency(Document(str(file), regions=regions), wanted)
            own.append(score.f1 if score else 0.0)
    for (table_mask, column_mask), own in scores.items():
        print(f"{gold}: table mask {table_mask!s:5}  column mask {column_mask!s:5}  F1 {100 * fmean(own):.1f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=["pages", "tables"])
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()
    if arguments.what == "pages":
        time_pages(arguments.files)
    else:
        for gold in arguments.files:
            compare_masks(gold)


if __name__ == "__main__":
    main()
