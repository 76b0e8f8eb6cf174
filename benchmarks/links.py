"""Majority vote, label model and extractor side by side on labelled LaTeX prose, with the candidates' recall.

Each line of a file has "text" and "links", a list of {"symbol": [start, end], "description": [start, end]}.
A link is right when its symbol is exact and its description overlaps the labelled one.
"""

import argparse
import json
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from kbc.labeling_functions.symbol_description import objections
from kbc.learning import Model
from kbc.learning.features import Features
from kbc.learning.fitting import fit
from kbc.relations import Relation, builtin
from kbc.relations.describing import link, with_quantities
from kbc.relations.symbols.glossary import accepted
from kbc.relations.symbols.prose import Prose
from kbc.supervision import ABSTAIN, TRUE
from kbc.supervision.label_model import LabelModel
from kbc.supervision.voting import vote

Offsets = tuple[int, int]
FEW_RULES = ("where_is", "let_be", "denotes", "quantity_then_symbol", "symbol_in_brackets")


def trimmed(text: str, span: Offsets) -> Offsets:
    inner = text[slice(*span)]
    return span[1] - len(inner.lstrip("$ \t\n")), span[0] + len(inner.rstrip("$ \t\n"))


def matched(gold: list[tuple[Offsets, Offsets]], symbol: Offsets, phrase: Offsets) -> int | None:
    overlapping = (k for k, (s, d) in enumerate(gold) if s == symbol and d[0] < phrase[1] and phrase[0] < d[1])
    return next(overlapping, None)


def rows(path: Path) -> list[dict[str, Any]]:
    return [json.loads(line) for line in path.read_text(encoding="utf-8").split("\n") if line]


def with_few_rules(relation: Relation, texts: Path) -> Relation:
    """The relation trained anew with the negative functions and FEW_RULES, as by a user who has just begun."""
    rules = [f for f in relation.labeling_functions if f.name in FEW_RULES or f.name in vars(objections)]
    votes, features = [], []
    for row in rows(texts):
        candidates = relation.candidates(Prose(row["text"]).document)
        votes.append(vote(rules, candidates))
        features.append(Features.of(map(relation.features, candidates)))
    model = fit(Features.joined(features), np.concatenate(votes), [rule.name for rule in rules], Model(), seed=0)
    return relation.using(model, rules)


def measure(relation: Relation, path: Path) -> dict[str, Counter[str]]:
    model, names = relation.model, [function.name for function in relation.labeling_functions]
    assert model.extractor
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for row in rows(path):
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
    parser.add_argument("--few-rules", type=Path, metavar="TEXTS", help="retrain on these with five positive rules")
    arguments = parser.parse_args()
    relation = with_quantities(builtin()["symbol_description"])
    if arguments.few_rules:
        relation = with_few_rules(relation, arguments.few_rules)
    for path in arguments.files:
        print(f"{path}\n{'':24}{'links':>7}{'P':>7}{'R':>7}{'F1':>7}")
        for name, n in measure(relation, path).items():
            shares = (n["right"] / total for total in (n["found"] or 1, n["wanted"], (n["found"] + n["wanted"]) / 2))
            print(f"{name:24}{n['found']:7}", *(f"{100 * share:6.1f}" for share in shares))


if __name__ == "__main__":
    main()
