"""Parse rates and speed of kbc.math: python benchmarks/formulas.py FOLDER [-v]

FOLDER holds JSON Lines files whose rows have `paper`, `env`, `latex` and `own_macros`.
"""

import argparse
import json
import time
from collections import defaultdict
from pathlib import Path

from kbc.document import Formula
from kbc.math import analyse_formulas, parses
from kbc.math.repair import DEGRADED_CONFIDENCE

PAPER_FORMULAS = 1_200


def load(path: Path) -> list[Formula]:
    """The formulas that use no macros of their paper, each in its environment."""
    rows = (json.loads(line) for line in path.read_text(encoding="utf-8").splitlines())
    return [
        Formula(r["latex"] if r["env"] == "inline" else rf"\begin{{{r['env']}}}{r['latex']} \end{{{r['env']}}}")
        for r in rows
        if not r["own_macros"]
    ]


def outcome(formula: Formula) -> str:
    if formula.error:
        return "failed"
    return (
        "faithful" if formula.confidence == 1 else "mended" if formula.confidence > DEGRADED_CONFIDENCE else "degraded"
    )


def measure(path: Path, verbose: bool) -> None:
    formulas = load(path)
    start = time.process_time()
    for first in range(0, len(formulas), PAPER_FORMULAS):
        analyse_formulas(formulas[first : first + PAPER_FORMULAS])
    seconds = (time.process_time() - start) * PAPER_FORMULAS / len(formulas)
    outcomes = defaultdict(list)
    for formula in formulas:
        outcomes[outcome(formula)].append(formula)
    shares = ", ".join(f"{name} {len(group) / len(formulas):.2%}" for name, group in sorted(outcomes.items()))
    print(f"{path.name}: {len(formulas):,} formulas; {shares}; {seconds:.2f} CPU s per {PAPER_FORMULAS:,}")
    for formula in outcomes["failed"] if verbose else ():
        print(f"  {formula.error}: {formula.latex}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("-v", "--verbose", action="store_true", help="list the formulas that fail")
    arguments = parser.parse_args()
    start = time.process_time()
    parses(["x"])
    print(f"Starting KaTeX: {time.process_time() - start:.2f} CPU s")
    for path in sorted(arguments.folder.glob("*.jsonl")):
        measure(path, arguments.verbose)


if __name__ == "__main__":
    main()
