"""What a curator's decisions teach the description model: F1 on held-out prose after so many of them.

python -m benchmarks.curation TRAIN.jsonl DEV.jsonl

The files are those of benchmarks/links.py, and each line stands for a document. The labels of TRAIN play the curator,
who accepts a candidate that has a labelled link and rejects any other. The model is trained again after each round.
The queue, gold and training are the product's rules on arrays, so that the texts are parsed only once.
"""

import argparse
import hashlib
import json
import tempfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from kbc.learning import Model
from kbc.learning.features import Features
from kbc.learning.fitting import fit
from kbc.relations import Relation, builtin
from kbc.relations.describing import link, with_quantities
from kbc.relations.extraction import THRESHOLD
from kbc.relations.symbols.prose import Prose
from kbc.supervision import ABSTAIN, TRUE
from kbc.supervision.gold import Gold, GoldFact
from kbc.supervision.matching import keys
from kbc.supervision.voting import VoteMatrix, vote

from .links import matched, trimmed

ROUNDS = (0, 100, 500, 2000)
Fact = tuple[int, tuple[str, ...]]
"""A document and the keys of a candidate's values: what one decision settles."""


@dataclass
class Texts:
    """The candidates of a file."""

    features: Features
    votes: VoteMatrix
    rows: list[list]
    """For each: its document, its values, the labelled link that it matches or None, and the side of its mention."""
    links: int

    def probabilities(self, model: Model, names: list[str]) -> NDArray[np.float32]:
        return model.probabilities(self.features, self.votes, names)[:, TRUE]

    def score(self, model: Model, names: list[str]) -> tuple[float, float, float]:
        """As in `kbc describe`, each side of a mention keeps its most probable candidate."""
        probabilities = self.probabilities(model, names)
        accepted = sorted(np.flatnonzero(probabilities > THRESHOLD), key=lambda k: (probabilities[k], -k))
        kept = {(self.rows[k][0], *self.rows[k][3]): self.rows[k] for k in accepted}.values()
        right = len({(document, hit) for document, _, hit, _ in kept if hit is not None})
        return 100 * right / len(kept), 100 * right / self.links, 200 * right / (len(kept) + self.links)


def read(path: Path, relation: Relation, cache: Path) -> Texts:
    stamp = hashlib.sha256(path.read_bytes() + relation.version.encode()).hexdigest()[:16]
    file = cache / f"{path.stem}-{stamp}.npz"
    if not file.exists():
        texts = _parse(path, relation)
        rest = json.dumps([texts.rows, texts.links]).encode()
        cache.mkdir(parents=True, exist_ok=True)
        np.savez(file, texts.features.keys, texts.features.offsets, texts.votes, np.frombuffer(rest, np.uint8))
    names, offsets, votes, rest = np.load(file).values()
    return Texts(Features(names, offsets), votes, *json.loads(rest.tobytes()))


def _parse(path: Path, relation: Relation) -> Texts:
    features, votes, rows, links = [], [], [], 0
    for document, row in enumerate(map(json.loads, filter(None, path.read_text(encoding="utf-8").split("\n")))):
        text, prose = row["text"], Prose(row["text"])
        gold = sorted({(trimmed(text, g["symbol"]), trimmed(text, g["description"])) for g in row["links"]})
        candidates = relation.candidates(prose.document)
        for candidate in candidates:
            found = link(prose, candidate)
            hit = matched(gold, trimmed(text, found.symbol), found.description)
            rows.append([document, list(candidate.values.values()), hit, [*found.symbol, candidate.symbol_first]])
        features.append(Features.of(map(relation.features, candidates)))
        votes.append(vote(relation.labeling_functions, candidates))
        links += len(gold)
    return Texts(Features.joined(features), np.concatenate(votes), rows, links)


class Curator:
    def __init__(self, texts: Texts, arguments: tuple[str, ...]) -> None:
        self._texts, self._arguments = texts, arguments
        self._facts = [(document, keys(arguments, values)) for document, values, _, _ in texts.rows]
        self.decided: dict[Fact, GoldFact] = {}

    def decide(self, order: NDArray[np.intp], total: int | None) -> None:
        """Go through candidates until there are `total` decisions."""
        for place in order.tolist():
            if len(self.decided) == total:
                return
            _, values, hit, _ = self._texts.rows[place]
            self.decided.setdefault(self._facts[place], GoldFact(tuple(values), int(hit is not None)))

    def gold(self) -> NDArray[np.int8]:
        by_document = defaultdict(list)
        for (document, _), fact in self.decided.items():
            by_document[document].append(fact)
        gold = {document: Gold(self._arguments, decided=facts) for document, facts in by_document.items()}
        rows = self._texts.rows
        return np.array([gold[d].label(v, complete=False) if d in gold else ABSTAIN for d, v, _, _ in rows], np.int8)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("train", type=Path)
    parser.add_argument("dev", type=Path)
    parser.add_argument("--order", choices=("queue", "random"), default="queue")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir()) / "kbc-curation-benchmark")
    given = parser.parse_args()
    relation = with_quantities(builtin()["symbol_description"])
    names, model = [function.name for function in relation.labeling_functions], relation.model
    train, dev = (read(path, relation, given.cache) for path in (given.train, given.dev))
    curator, shuffled = (
        Curator(train, relation.arguments),
        np.random.default_rng(given.seed).permutation(len(train.rows)),
    )
    print(
        f"{'decisions':>10}{'P':>7}{'R':>7}{'F1':>7}\n{'shipped':>10}", *(f"{x:6.1f}" for x in dev.score(model, names))
    )
    for total in (*ROUNDS, None):
        by_doubt = np.argsort(abs(train.probabilities(model, names) - THRESHOLD), kind="stable")
        curator.decide(by_doubt if given.order == "queue" else shuffled, total)
        model = fit(train.features, train.votes, names, relation.model, curator.gold(), given.seed)
        shares = (f"{share:6.1f}" for share in dev.score(model, names))
        print(f"{len(curator.decided):10,}", *shares, f" {model.label_model.method}", flush=True)


if __name__ == "__main__":
    main()
