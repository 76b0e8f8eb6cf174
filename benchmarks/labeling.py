"""The loop of labeling at size: `python benchmarks/labeling.py [--candidates N] [--sample N] [--no-memory]`.

It stores made-up papers of 2,000 candidates each. It gives the peak memory of `kbc label` and `kbc train` on a fifth of
them and on all, and then times the new summary after one labeling function is edited. Needs Linux.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import kbc
from kbc.store.documents import save_document

METALS = ["copper", "gold", "iron", "lead", "nickel", "silver", "tin", "zinc"]
VERBS = ["melts at", "boils at", "was dried at", "was annealed at", "fuses near", "is stable below"]
CANDIDATES_A_PAPER, CLAUSES = 2000, 4
RELATION = f"""
from kbc import ABSTAIN, FALSE, TRUE
from kbc.relations import Dictionary, Ngrams, Regex, Relation
from kbc.supervision import LabelingFunction

def rule(verb):
    label = TRUE if verb.startswith(("melts", "fuses")) else FALSE
    return LabelingFunction(lambda c: label if c.between.text == verb else ABSTAIN, verb)

functions = [*map(rule, {VERBS}), LabelingFunction(lambda c: FALSE if len(c.between) > 4 else ABSTAIN, "far")]
spaces = {{"metal": Ngrams().where(Dictionary({METALS})), "celsius": Ngrams().where(Regex("[0-9]+"))}}
relation = Relation.of("melting_point", spaces)
"""
CELL = """
def melting_word(c):
    return 1 if set(c.between.words) & {WORDS} and "degrees" in c.celsius.right(2) else -1
"""


def store(kb: kbc.KnowledgeBase, folder: Path, numbers: range) -> None:
    draw = random.Random(0)

    def sentence() -> str:
        clauses = (f"{draw.choice(METALS)} {draw.choice(VERBS)} {draw.randrange(2000)} degrees" for _ in range(CLAUSES))
        return f"We found that {', and '.join(clauses)}."

    (folder / "paper.md").write_text("\n\n".join(sentence() for _ in range(CANDIDATES_A_PAPER // CLAUSES**2)))
    paper = kbc.read(folder / "paper.md")
    with kb.database.transaction() as connection:
        for number in numbers:
            save_document(connection, replace(paper, source=f"/papers/{number}.md"))


def measure(*arguments: object) -> str:
    command = [sys.executable, "-m", "kbc", *map(str, arguments)]
    job = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(job.pid, 0)
    if status:
        sys.exit(f"kbc {arguments[0]} failed.")
    return f"kbc {arguments[0]}: {usage.ru_maxrss / 1000:.0f} MB, {usage.ru_utime + usage.ru_stime:.1f} CPU s"


def time_edits(kb: kbc.KnowledgeBase, file: Path) -> None:
    relation = kb.relation(file)
    for title, words in (("first summary", {"melts"}), ("after an edit", {"melts", "fuses"})):
        exec(CELL.replace("{WORDS}", repr(words)), cell := {"__name__": "__main__"})
        wall, cpu = time.perf_counter(), time.process_time()
        summary = relation.label([*relation.labeling_functions, cell["melting_word"]]).summary()
        seconds = f"{time.perf_counter() - wall:.2f} s, {time.process_time() - cpu:.2f} CPU s"
        print(f"{title}: {seconds}; {summary.votes['melting_word']:,} votes on {summary.attrs['candidates']:,}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--candidates", type=int, default=100_000)
    parser.add_argument("--sample", type=int, default=10_000)
    parser.add_argument("--no-memory", action="store_true")
    options = parser.parse_args()
    papers = options.candidates // CANDIDATES_A_PAPER
    with tempfile.TemporaryDirectory() as name, kbc.open(Path(name) / "kb") as kb:
        folder = Path(name)
        os.environ["XDG_STATE_HOME"] = name
        (file := folder / "melting_point.py").write_text(RELATION)
        for numbers in (range(papers // 5), range(papers // 5, papers)):
            store(kb, folder, numbers)
            if not options.no_memory:
                given = "--db", folder / "kb", "--relation", file
                costs = measure("label", *given), measure("train", *given, "--sample", options.sample)
                print(f"{numbers.stop * CANDIDATES_A_PAPER:,} candidates. {'; '.join(costs)}", flush=True)
        time_edits(kb, file)


if __name__ == "__main__":
    main()
