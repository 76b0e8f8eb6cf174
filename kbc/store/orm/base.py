"""What the tables have in common."""

from datetime import datetime
from typing import Annotated, Any, ClassVar

from sqlalchemy import (
    Boolean,
    DateTime,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Integer,
    MetaData,
    SmallInteger,
    Text,
    func,
)
from sqlalchemy.dialects.postgresql import ARRAY, JSONB
from sqlalchemy.orm import DeclarativeBase, Mapped, Relationship, mapped_column, relationship

from kbc.store.migration import SCHEMA

Key = Annotated[int, mapped_column(primary_key=True, autoincrement=False, sort_order=-1)]
Now = Annotated[datetime, mapped_column(server_default=func.now())]
SmallIntegers = Annotated[list[int], mapped_column(ARRAY(SmallInteger))]
Spans = list[list[int]]
"""A start and an end for each item."""
Boxes = list[list[float]]
"""x0, y0, x1 and y1 for each item; four nulls for one that has no box."""


class Base(DeclarativeBase):
    metadata = MetaData(schema=SCHEMA)
    type_annotation_map: ClassVar = {
        str: Text,
        float: Double,
        datetime: DateTime(timezone=True),
        dict[str, Any]: JSONB,
        list[str]: ARRAY(Text),
        list[bool]: ARRAY(Boolean),
        list[int]: ARRAY(Integer),
        list[float]: ARRAY(Double),
        Spans: ARRAY(Integer, dimensions=2),
        Boxes: ARRAY(Double, dimensions=2),
    }


class DocumentPart:
    """A row that belongs directly to a document, and goes with it."""

    document_id: Mapped[int] = mapped_column(
        ForeignKey("documents.id", ondelete="CASCADE"), primary_key=True, sort_order=-2
    )


def part_of(table: str, column: str, key: str = "position") -> ForeignKeyConstraint:
    """The constraint of a row that belongs to another row of its document, and goes with it."""
    return ForeignKeyConstraint(
        ["document_id", column], [f"{SCHEMA}.{table}.document_id", f"{SCHEMA}.{table}.{key}"], ondelete="CASCADE"
    )


def parts(order_by: str) -> Relationship[Any]:
    """The rows that belong to this one."""
    return relationship(order_by=order_by, viewonly=True)


def pointer(column: str, target: str) -> Relationship[Any]:
    """The row of the class `target` in the same document whose position is in `column`, given as `Class.attribute`."""
    owner = column.partition(".")[0]
    join = f"and_({owner}.document_id == remote({target}.document_id), foreign({column}) == remote({target}.position))"
    return relationship(target, primaryjoin=join, viewonly=True)
