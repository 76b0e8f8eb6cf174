"""Time, memory and database size of a build: `python benchmarks/build.py FOLDER... [--jobs N]`."""

import argparse
import resource
import sys
import tempfile
import time

import kbc

PEAK_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024
TABLE_BYTES = "SELECT sum(pg_total_relation_size(relid)) FROM pg_stat_user_tables"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+")
    parser.add_argument("--jobs", type=int)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as db, kbc.open(db) as kb:
        before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        report = kb.build(options.folders, jobs=options.jobs)
        wall, workers = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
        cpu = workers.ru_utime + workers.ru_stime - before.ru_utime - before.ru_stime
        size = kb.sql(TABLE_BYTES).iloc[0, 0]
    print(report)
    print(f"{wall:.1f} s wall, {cpu:.1f} s of workers' CPU")
    print(f"{workers.ru_maxrss * PEAK_UNIT_BYTES / 1e6:.0f} MB in the largest worker")
    print(f"{size / len(report.document_ids) / 1e6:.2f} MB of tables and indexes a document")


if __name__ == "__main__":
    main()
