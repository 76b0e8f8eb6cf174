"""kbc turns scientific papers into a PostgreSQL knowledge base."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from kbc.errors import KbcError, LimitError, ParseError

if TYPE_CHECKING:
    from kbc.knowledge_base import KnowledgeBase, open
    from kbc.limits import Limits
    from kbc.pipeline.stages import read
    from kbc.supervision import ABSTAIN, FALSE, TRUE, known_facts, labeling_function

__all__ = [
    "ABSTAIN",
    "FALSE",
    "TRUE",
    "KbcError",
    "KnowledgeBase",
    "LimitError",
    "Limits",
    "ParseError",
    "known_facts",
    "labeling_function",
    "open",
    "read",
]

# Imported on first use, so that a command pays only for the libraries that it needs.
_HOMES = {
    "KnowledgeBase": "kbc.knowledge_base",
    "Limits": "kbc.limits",
    "open": "kbc.knowledge_base",
    "read": "kbc.pipeline.stages",
    "ABSTAIN": "kbc.supervision",
    "FALSE": "kbc.supervision",
    "TRUE": "kbc.supervision",
    "known_facts": "kbc.supervision",
    "labeling_function": "kbc.supervision",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'kbc' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
