"""Matchers: tests of a mention, which combine with `&`, `|` and `~`."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable

from kbc.errors import KbcError
from kbc.relations.entities import entity_types
from kbc.relations.occurrence import Occurrence

Test = Callable[[Occurrence], object]


class Matcher(ABC):
    @abstractmethod
    def __call__(self, mention: Occurrence) -> bool:
        """Whether the mention is wanted."""

    def __and__(self, other: Test) -> "Matcher":
        return Function(lambda mention: self(mention) and other(mention))

    def __or__(self, other: Test) -> "Matcher":
        return Function(lambda mention: self(mention) or other(mention))

    def __invert__(self) -> "Matcher":
        return Function(lambda mention: not self(mention))


class Function(Matcher):
    """Matches where a function of the mention says so."""

    def __init__(self, test: Test) -> None:
        self._test = test

    def __call__(self, mention: Occurrence) -> bool:
        return bool(self._test(mention))


class Regex(Matcher):
    """Matches a value as a whole or, with `search`, anywhere in it."""

    def __init__(self, pattern: str, *, ignore_case: bool = False, search: bool = False) -> None:
        try:
            self._pattern = re.compile(pattern, re.IGNORECASE if ignore_case else 0)
        except re.error as error:
            raise KbcError(f"{pattern} is no regular expression: {error}") from error
        self._search = search

    def __call__(self, mention: Occurrence) -> bool:
        return bool((self._pattern.search if self._search else self._pattern.fullmatch)(mention.value))


class Dictionary(Matcher):
    """Matches the values in a list."""

    def __init__(self, entries: Iterable[str], *, ignore_case: bool = True) -> None:
        if isinstance(entries, str):
            raise KbcError("A Dictionary takes a list of entries, not one string. Split it first.")
        self._ignore_case = ignore_case
        self._entries = frozenset(self._spelt(" ".join(entry.lstrip("\ufeff").split())) for entry in entries)

    def __call__(self, mention: Occurrence) -> bool:
        return self._spelt(mention.value) in self._entries

    def _spelt(self, text: str) -> str:
        return text.casefold() if self._ignore_case else text


class Entity(Matcher):
    """Matches words that spaCy takes for a named entity of one of these types, such as PERSON, ORG, GPE or DATE."""

    def __init__(self, kind: str, *kinds: str) -> None:
        self._kinds = frozenset(map(str.upper, (kind, *kinds)))

    def __call__(self, mention: Occurrence) -> bool:
        span = mention.span
        if not len(span):
            return False
        found = set(entity_types(tuple(token.text for token in span.sentence.tokens))[span.start : span.end])
        return len(found) == 1 and found <= self._kinds
