"""What a service says of a work."""

import html
import re
from dataclasses import asdict, dataclass, field, replace
from typing import Any, NamedTuple

from kbc.store.copy import storable

_BLOCK_TAG = re.compile(r"</?(?:jats:)?(?:p|sec|title|br)\b[^<>]*>")
_TAG = re.compile(r"</?[A-Za-z][\w:-]*(?:\s+[\w:-]+=[^<>]*)?/?>")


class Link(NamedTuple):
    url: str
    kind: str | None = None
    """What it should give: pdf, xml, html or source."""


@dataclass(slots=True)
class Record:
    title: str | None = None
    authors: list[str] = field(default_factory=list)
    year: int | None = None
    journal: str | None = None
    publisher: str | None = None
    doi: str | None = None
    arxiv: str | None = None
    abstract: str | None = None
    licence: str | None = None
    links: list[Link] = field(default_factory=list)
    """The open ones, best first."""

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, values: dict[str, Any]) -> "Record":
        return replace(cls(**values), links=[Link(*link) for link in values["links"]])


def clean(value: object) -> str | None:
    """A service's text on one line; None for anything else."""
    return storable(" ".join(value.split())) or None if isinstance(value, str) else None


def unmarked(value: object) -> str | None:
    """The same without the JATS or HTML tags that publishers leave in titles and abstracts."""
    return clean(html.unescape(_TAG.sub("", _BLOCK_TAG.sub(" ", value)))) if isinstance(value, str) else None
