"""Telling that a document is one that people decided on under another path."""

import os
from pathlib import PurePath
from typing import Any

from sqlalchemy import Connection, exists, or_, select
from sqlalchemy.dialects.postgresql import insert

from kbc.store import orm
from kbc.store.evidence import Evidence

# Names and titles recur, as in "main.tex" and "Supplement", so more than this share of the evidence must be there too.
FOUND_SHARE = 0.5
# A table cell or two may be in any paper.
LEAST_FOUND_CHARACTERS = 20


def note_paper(connection: Connection, source: str, **marks: object) -> None:
    """Record that a path has decisions, and what its paper can be known by."""
    known = {"file": PurePath(source).name} | {name: mark for name, mark in marks.items() if mark is not None}
    upsert = insert(orm.DecidedPaper).values(source=source, **known)
    connection.execute(upsert.on_conflict_do_update(index_elements=["source"], set_=known))


def decided_sources(connection: Connection, evidence: Evidence, *, follow: bool) -> list[str]:
    """The paths whose decisions hold for a document. With `follow`, look for paths that it may have come from."""
    document, paper = orm.Document, orm.DecidedPaper
    query = select(document.source, document.digest, document.doi, document.title, paper.formerly)
    query = query.outerjoin(paper, paper.source == document.source).where(document.id == evidence.document_id)
    head = connection.execute(query).one()
    sources = [] if head.formerly is None else [head.source, *head.formerly]
    if follow:
        for former in _namesakes(connection, head):
            if former.source not in sources and _has_moved(connection, former, head, evidence):
                sources = list(dict.fromkeys([head.source, *sources, former.source, *former.formerly]))
        if sources:
            note_paper(connection, head.source, formerly=sources[1:], **_marks(head))
    return sources


def _marks(head: Any) -> dict[str, str | None]:
    return {"digest": head.digest, "doi": head.doi, "title": head.title}


def _namesakes(connection: Connection, head: Any) -> list[Any]:
    paper = orm.DecidedPaper
    marks = _marks(head) | {"file": PurePath(head.source).name}
    alike = or_(*(getattr(paper, name) == mark for name, mark in marks.items() if mark))
    stored = exists().where(orm.Document.source == paper.source).label("stored")
    return list(connection.execute(select(paper.source, paper.digest, paper.formerly, stored).where(alike)))


def _has_moved(connection: Connection, former: Any, head: Any, evidence: Evidence) -> bool:
    if former.stored and os.path.lexists(former.source):  # A copy is a paper of its own.
        return False
    if former.digest and former.digest == head.digest:
        return True
    decision = orm.Decision
    query = select(decision.evidence).where(decision.source.in_([former.source, *former.formerly])).distinct()
    texts = [text for text in connection.scalars(query) if text]
    found = list(filter(evidence.holds, texts))
    return len(found) > FOUND_SHARE * len(texts) and sum(map(len, found)) >= LEAST_FOUND_CHARACTERS
