"""One relation of a knowledge base, from Python."""

import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from sqlalchemy import Connection

from kbc import relations
from kbc.errors import KbcError
from kbc.evaluation.facts import Result, Tally
from kbc.learning.features import Features
from kbc.learning.fitting import fit
from kbc.pipeline.active import Active, Origins, named_file
from kbc.relations import Candidate, Relation, Splits
from kbc.relations.relation import Rule
from kbc.relations.splits import TRAIN
from kbc.store import documents
from kbc.store.database import Database
from kbc.store.extractions import save_extraction
from kbc.store.models import deactivate_model
from kbc.store.relations import decided_facts, drop_relation
from kbc.supervision import ABSTAIN, LabelingFunction, Votes, labeling_function
from kbc.supervision.analysis import summarise
from kbc.supervision.gold import DocumentNames, Gold, GoldFact, read_gold
from kbc.supervision.matching import alike, keys
from kbc.terminal import counted, progress, say
from kbc.workbench.corpus import Corpus
from kbc.workbench.explanation import Explanation, explain

if TYPE_CHECKING:
    import pandas as pd

_Path = str | os.PathLike[str]
EXTRACTORS = ("sparse", "lstm")


@dataclass(frozen=True)
class Training:
    """What `train` did."""

    relation: str
    documents: int
    candidates: int
    gold_labels: int
    label_model: str
    model: str
    facts: int
    summary: "pd.DataFrame"

    def __repr__(self) -> str:
        return (
            f"{self.relation}: trained model {self.model} on {counted(self.candidates, 'candidate')} of "
            f"{counted(self.documents, 'document')}, with {counted(self.gold_labels, 'gold label')} and "
            f"{self.label_model}. It finds {counted(self.facts, 'fact')}."
        )


class Workbench:
    """Nothing in the knowledge base changes until `train`, `apply` or `reset`."""

    def __init__(self, database: Database, active: Active, live: dict[str, Relation], splits: Splits | None) -> None:
        self._database, self._live = database, live
        self._saved = self._trial = active
        self._splits = splits or active.defined.splits
        self._corpus = Corpus()
        self._listed: dict[int, list[GoldFact]] = {}
        self._partial = False

    @property
    def name(self) -> str:
        return self._saved.relation.name

    @property
    def labeling_functions(self) -> tuple[LabelingFunction, ...]:
        """Those that the knowledge base uses. Others that `label` has tried join them with `train` or `apply`."""
        return self._saved.relation.labeling_functions

    def use_gold(self, path: _Path, *, partial: bool = False, columns: Sequence[str] | None = None) -> None:
        """Take gold from a CSV file, besides people's decisions. If `partial`, it lacks some subjects."""
        relation = self._trial.relation
        with self._database.snapshot() as connection:
            sources = _sources(connection)
        self._listed = read_gold(path, relation.name, relation.arguments, relation.labels, sources, columns)
        self._partial = partial

    def use_files(self, *paths: _Path) -> None:
        """Try the labeling functions of Python files too, in place of those of earlier files. Builds can run these."""
        files = [named_file(path) for path in paths]
        if empty := [file.path for file in files if not file.functions]:
            raise KbcError(f"{empty[0]} has no labeling function. Mark each with @kbc.labeling_function.")
        for path in self._trial.origins.files.keys() - {str(file.path) for file in files}:
            say(f"warning: {self.name}: {path} was not named this time, so its functions are left out")
        self._trial = self._trial.with_files(files)

    def label(self, functions: Iterable[Rule] | None = None, *, split: str | None = None) -> Votes[Candidate]:
        """Run labeling functions, by default those last given, on every candidate. Only new and edited ones run again.

        A function takes the place of one of the same name in `labeling_functions`.
        """
        if functions is not None:
            self._try(functions)
        relation = self._fresh()
        with self._database.snapshot() as connection:
            gold = self._gold(connection)
            batches = self._corpus.batches(connection, relation, "Labeling", self._ids(connection, split), keep=True)
            parts = [(batch, relation.vote(batch.candidates, batch.known)) for batch in batches]
        return Votes(
            [candidate for batch, _ in parts for candidate in batch.candidates],
            [voter.name for voter in relation.voters],
            np.concatenate([votes for _, votes in parts]),
            np.concatenate([batch.gold_labels(gold.get(batch.id), complete=not self._partial) for batch, _ in parts]),
            relation.labels,
        )

    def train(self, *, extractor: str = "sparse", seed: int = 0) -> Training:
        """Fit the label model and an extractor on the split "train", make them the active ones, and renew all facts."""
        if extractor not in EXTRACTORS:
            raise KbcError(f'No extractor "{extractor}". The extractors are: {", ".join(EXTRACTORS)}.')
        relation = self._fresh()
        features, cast, labels, taught = [], [], [], []
        with self._database.snapshot() as connection:
            gold, ids = self._gold(connection), self._ids(connection, TRAIN)
            for batch in self._corpus.batches(connection, relation, "Labeling", ids):
                cast.append(relation.vote(batch.candidates, batch.known))
                features.append(relation.features_of(batch.candidates, sentences=extractor == "lstm"))
                # A short list of gold must not teach that all else is false; with one argument there is only that.
                complete = len(relation.arguments) == 1 and not self._partial
                labels.append(batch.gold_labels(gold.get(batch.id), complete=complete))
                taught += [batch.document.source] * (batch.id in gold)
        votes, known, names = np.concatenate(cast), np.concatenate(labels), [v.name for v in relation.voters]
        if not len(votes):
            raise KbcError(f'There is nothing to train on: "{self.name}" has no candidates in these documents.')
        model = fit(Features.joined(features), votes, names, self._trial.defined.model, known, seed, _tracked)
        facts = self._save(relation.using(model), taught)
        summary, labelled = summarise(votes, names, known, relation.labels), int((known != ABSTAIN).sum())
        method = model.label_model.method
        return Training(self.name, len(ids), len(votes), labelled, method, model.digest, facts, summary)

    def apply(self) -> int:
        """Renew the facts with the functions last given and the present model, without training; give their number."""
        return self._save(self._fresh(), self._trial.origins.gold_sources)

    def reset(self) -> int:
        """Go back to the model and labeling functions that the relation comes with; give the number of facts."""
        defined = self._trial.defined
        self._trial = Active(defined, defined, Origins(self._trial.origins.definition))
        return self.apply()

    def remove(self) -> None:
        """Take a relation of your own out of the knowledge base, with its facts and its view."""
        if self.name in relations.builtin():
            raise KbcError(f'"{self.name}" is built in, and cannot be removed.')
        with self._database.transaction() as connection:
            drop_relation(connection, self.name)
        self._live.pop(self.name, None)

    def evaluate(self, *, split: str | None = None, best: bool = False) -> "pd.DataFrame":
        """Precision, recall and F1 of each way of judging; with `best`, of each subject's best fact alone."""
        import pandas as pd

        relation = self._fresh()
        tally, seen = Tally(relation, partial=self._partial, best=best), 0
        with self._database.snapshot() as connection:
            gold = self._gold(connection)
            if not (ids := gold.keys() & self._ids(connection, split)):
                where = f' in the split "{split}"' if split else ""
                raise KbcError(f'There is no gold for "{self.name}"{where}. Give a CSV file, or decide on some facts.')
            for batch in self._corpus.batches(connection, relation, "Evaluating", ids):
                tally.add(batch.candidates, relation.vote(batch.candidates, batch.known), gold[batch.id])
                seen += batch.document.source in self._trial.origins.gold_sources
        if seen:
            say(
                f"warning: the model was trained on the gold of {seen} of these {len(ids)} documents, which flatters it"
            )
        return pd.DataFrame(tally.results(), columns=list(Result._fields)).set_index("method")

    def why(self, candidate: Candidate | None = None, /, document: str | None = None, **values: str) -> Explanation:
        """Explain a candidate of `label`, or the most probable one with the given values, such as `symbol="k"`."""
        relation = self._fresh()
        if unknown := values.keys() - set(relation.arguments):
            raise KbcError(f'No argument "{min(unknown)}". The arguments are: {", ".join(relation.arguments)}.')
        names, wanted = list(values), keys(list(values), list(values.values()))
        found = []
        with self._database.snapshot() as connection:
            sources = _sources(connection)
            name = candidate.document.source if candidate else document
            ids = sources.keys() if name is None else {DocumentNames(sources).find(name) or -1}
            for batch in self._corpus.batches(connection, relation, "Looking", ids, keep=True):
                rows = [
                    row
                    for row, c in enumerate(batch.candidates)
                    if candidate in (None, c) and alike(names, wanted, keys(names, [c[each].value for each in names]))
                ]
                if rows:
                    votes = relation.vote(batch.candidates, batch.known)[rows]
                    chances = relation.probabilities([batch.candidates[row] for row in rows], votes, relation.model)
                    top = chances[:, 1:].max(axis=1).argmax()
                    found.append((chances[top, 1:].max(), batch.candidates[rows[top]], votes[top]))
        if not found:
            raise KbcError(f'"{self.name}" has no such candidate. Its matchers, scope or throttlers leave it out.')
        return explain(relation, *max(found, key=lambda each: each[0])[1:])

    def __repr__(self) -> str:
        return f"<Workbench of {self.name}({', '.join(self._saved.relation.arguments)})>"

    def _try(self, rules: Iterable[Rule]) -> None:
        given = [labeling_function(rule) for rule in dict.fromkeys(rules)]
        new = {function.name for function in given if function not in self.labeling_functions}
        kept = [f for f in given if not (f in self.labeling_functions and f.name in new)]
        self._trial = replace(self._trial, relation=self._trial.relation.using(labeling_functions=kept))

    def _fresh(self) -> Relation:
        """A relation works out its fingerprints once, and word lists may have been edited since."""
        return self._trial.relation.using()

    def _ids(self, connection: Connection, split: str | None) -> list[int]:
        if split is not None and split not in self._splits.names:
            raise KbcError(f'No split "{split}". "{self.name}" has: {", ".join(self._splits.names)}.')
        sources = _sources(connection)
        ids = [each for each, own in self._splits.of(sources).items() if own == split] if split else list(sources)
        if not ids:
            where = f'The split "{split}"' if sources else self._database.name
            raise KbcError(f"{where} has no documents. Add some with `kbc build`.")
        return ids

    def _gold(self, connection: Connection) -> dict[int, Gold]:
        relation = self._trial.relation
        listed, decided = self._listed, decided_facts(connection, relation)
        return {
            each: Gold(relation.arguments, listed.get(each, ()), decided.get(each, ())) for each in listed | decided
        }

    def _save(self, relation: Relation, gold_sources: list[str]) -> int:
        """The model and all its facts go in together, or not at all."""
        active = self._trial.using(relation)
        active = replace(active, origins=replace(active.origins, gold_sources=gold_sources))
        active.warn_of_absent_functions()
        facts = 0
        with self._database.transaction() as connection:
            if self.name in relations.builtin() and relation.version == active.defined.version:
                deactivate_model(connection, self.name)
            else:
                active.save(connection)
            ids = documents.document_ids(connection)
            for document_id in ids:
                documents.lock_document(connection, document_id)
            for batch in self._corpus.batches(connection, relation, "Renewing facts", ids):
                extraction = relation.judge(batch.candidates, relation.vote(batch.candidates, batch.known))
                save_extraction(connection, batch.id, extraction, relation.version)
                documents.save_grammar(connection, batch.id, batch.document)
                facts += len(extraction.facts)
        self._saved = self._trial = active
        self._live.pop(self.name, None)
        if active.origins.unfiled or not (active.origins.definition or self.name in relations.builtin()):
            self._live[self.name] = relation
        return facts


def _sources(connection: Connection) -> dict[int, str]:
    return {stored.id: source for source, stored in documents.stored_documents(connection).items()}


def _tracked(steps: range) -> Iterator[int]:
    with progress("Training", len(steps)) as advance:
        for step in steps:
            yield step
            advance()
