"""Candidates: tuples of mentions that may or may not be in a relation."""

from dataclasses import dataclass

from kbc.document import Document, Sentence, Span


@dataclass(frozen=True, slots=True)
class Mention:
    """A span of text and the value it stands for, such as `$K_c = 1$` for the symbol `K_{c}`."""

    span: Span
    value: str


class Candidate:
    """One mention for each argument of a relation, reached by the argument's name or position."""

    def __init__(self, document: Document, **mentions: Mention) -> None:
        self.document = document
        self.mentions = mentions

    def __getitem__(self, argument: int | str) -> Mention:
        return self.mentions[argument] if isinstance(argument, str) else list(self.mentions.values())[argument]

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
        return f"Candidate({', '.join(f'{name}={value!r}' for name, value in self.values.items())})"
