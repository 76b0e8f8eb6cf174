"""Majority vote, label model and extractor side by side on labelled LaTeX prose, with the candidates' recall.

Each line of a file has "text" and "links", a list of {"symbol": [start, end], "description": [start, end]}.
A link is right when its symbol is exact and its description overlaps the labelled one.
"""

import argparse
import json
from collections import Counter, defaultdict
from pathlib import Path

from kbc.learning.features import Features
from kbc.relations import builtin
from kbc.relations.describing import link, with_quantities
from kbc.relations.symbols.glossary import accepted
from kbc.relations.symbols.prose import Prose
from kbc.supervision import ABSTAIN, TRUE
from kbc.supervision.label_model import LabelModel
from kbc.supervision.voting import vote

Offsets = tuple[int, int]


def trimmed(text: str, span: Offsets) -> Offsets:
    inner = text[slice(*span)]
    return span[1] - len(inner.lstrip("$ \t\n")), span[0] + len(inner.rstrip("$ \t\n"))


def matched(gold: list[tuple[Offsets, Offsets]], symbol: Offsets, phrase: Offsets) -> int | None:
    overlapping = (k for k, (s, d) in enumerate(gold) if s == symbol and d[0] < phrase[1] and phrase[0] < d[1])
    return next(overlapping, None)


def measure(path: Path) -> dict[str, Counter[str]]:
    relation = with_quantities(builtin()["symbol_description"])
    model, names = relation.model, [function.name for function in relation.labeling_functions]
    assert model.extractor
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for row in map(json.loads, filter(None, path.read_text(encoding="utf-8").split("\n"))):
        text, prose = row["text"], Prose(row["text"])
        gold = sorted({(trimmed(text, g["symbol"]), trimmed(text, g["description"])) for g in row["links"]})
        candidates = relation.candidates(prose.document)
        links = [link(prose, candidate) for candidate in candidates]
        hits = [matched(gold, trimmed(text, found.symbol), found.description) for found in links]
        votes = vote(relation.labeling_functions, candidates)
        features = Features.of(map(relation.features, candidates))
        judges = {
            "majority vote": LabelModel().probabilities(votes, names),
            "label model": model.label_model.probabilities(votes, names),
            "extractor alone": model.extractor.probabilities(features),
            "shipped (both)": model.probabilities(features, votes, names),
        }
        chosen = {name: accepted(candidates, probabilities[:, TRUE]) for name, probabilities in judges.items()}
        chosen["  where no rule voted"] = [k for k in chosen["shipped (both)"] if (votes[k] == ABSTAIN).all()]
        chosen["all candidates"] = list(range(len(candidates)))
        for name, places in chosen.items():
            counts[name].update(found=len(places), wanted=len(gold), right=len({hits[k] for k in places} - {None}))
    return counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+")
    for path in parser.parse_args().files:
        print(f"{path}\n{'':24}{'links':>7}{'P':>7}{'R':>7}{'F1':>7}")
        for name, n in measure(path).items():
            shares = (n["right"] / total for total in (n["found"] or 1, n["wanted"], (n["found"] + n["wanted"]) / 2))
            print(f"{name:24}{n['found']:7}", *(f"{100 * share:6.1f}" for share in shares))


if __name__ == "__main__":
    main()
