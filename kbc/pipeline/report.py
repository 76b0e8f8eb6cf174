"""What became of the inputs of a build."""

from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum

from kbc.reading import Input
from kbc.terminal import counted


class Status(StrEnum):
    READ = "read"
    EXTRACTED = "extracted"
    """The file had not changed, but a relation had."""
    UNCHANGED = "unchanged"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Outcome:
    """What became of one input."""

    input: Input
    status: Status
    document_id: int | None = None
    error: str | None = None
    warnings: list[str] = field(default_factory=list)
    traceback: str = field(default="", repr=False)
    pages: int = 0
    """How many were read."""


@dataclass(frozen=True, slots=True)
class Report:
    """What became of each input of a build."""

    outcomes: list[Outcome]

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.status is Status.FAILED]

    @property
    def document_ids(self) -> list[int]:
        """The documents that are now stored and up to date."""
        return [o.document_id for o in self.outcomes if o.document_id is not None and o.status is not Status.FAILED]

    def __str__(self) -> str:
        counts = Counter(outcome.status for outcome in self.outcomes)
        words = {Status.EXTRACTED: "extracted again"}
        parts = ", ".join(f"{counts[status]} {words.get(status, status)}" for status in Status if counts[status])
        return counted(len(self.outcomes), "document") + (parts and f": {parts}")

    def __repr__(self) -> str:
        return f"<Report of {self}>"
