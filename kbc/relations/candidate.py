"""Candidates: tuples of mentions that may or may not be in a relation."""

from pathlib import PurePath

from kbc.document import Document, Sentence, Span
from kbc.relations.index import DocumentIndex
from kbc.relations.mention import Mention
from kbc.relations.occurrence import Occurrence

__all__ = ["Candidate", "Mention"]


class Candidate:
    """One mention for each argument of a relation, reached as `c.name`, `c["name"]` or `c[0]`."""

    def __init__(self, document: Document, **mentions: Mention) -> None:
        self.document = document
        self.mentions = mentions

    def __getitem__(self, argument: int | str) -> Mention:
        return self.mentions[argument] if isinstance(argument, str) else list(self.mentions.values())[argument]

    def around(self, argument: int | str) -> Occurrence:
        """A mention with its surroundings. Those of a relation made by `Relation.of` have them already."""
        mention = self[argument]
        if isinstance(mention, Occurrence):
            return mention
        return Occurrence(mention.span, mention.value, DocumentIndex(self.document))

    @property
    def values(self) -> dict[str, str]:
        return {name: mention.value for name, mention in self.mentions.items()}

    @property
    def sentence(self) -> Sentence:
        """The sentence of the last argument, which is quoted as evidence."""
        return self[-1].span.sentence

    @property
    def between(self) -> Span:
        """The tokens between the first two mentions; none when they are in different sentences."""
        first, second = sorted((self[0].span, self[1].span), key=lambda span: span.start)
        return first.sentence.span(first.end, second.start if first.sentence is second.sentence else first.end)

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self.values.items())
        page = self[-1].span.page
        return f"<Candidate {values} in {PurePath(self.document.source).name}{f', page {page}' if page else ''}>"

    def _repr_html_(self) -> str:
        from kbc.notebook import show

        return show(self)


class Combination(Candidate):
    """A candidate whose mentions are also its attributes."""

    def __init__(self, document: Document, **mentions: Occurrence) -> None:
        super().__init__(document, **mentions)
        vars(self).update(mentions)
