"""Rows as Parquet, a group at a time. The types come from the server's, so that an empty view has them too."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from kbc.export.rows import as_text, distinct, json_line
from kbc.store.sql import Answer

_GROUP_ROWS = 10_000

# By PostgreSQL's OIDs of a type and of its arrays. Any other becomes text.
_SCALARS = {
    (16, 1000): pa.bool_(),
    (21, 1005): pa.int16(),
    (23, 1007): pa.int32(),
    (20, 1016): pa.int64(),
    (700, 1021): pa.float32(),
    (701, 1022): pa.float64(),
    (25, 1009): pa.string(),
    (1043, 1015): pa.string(),
    (1082, 1182): pa.date32(),
    (1114, 1115): pa.timestamp("us"),
    (1184, 1185): pa.timestamp("us", "UTC"),
}
_TYPES = {oid: kind for (oid, _), kind in _SCALARS.items()} | {
    oid: pa.list_(kind) for (_, oid), kind in _SCALARS.items()
}
_CONVERTED: dict[int, tuple[pa.DataType, Callable[[Any], object]]] = {
    17: (pa.binary(), bytes),
    1700: (pa.float64(), float),
    114: (pa.string(), json_line),
    3802: (pa.string(), json_line),
}


def write_answer(path: Path, answer: Answer) -> None:
    columns = [
        (_TYPES[oid], None) if oid in _TYPES else _CONVERTED.get(oid, (pa.string(), as_text)) for oid in answer.types
    ]
    schema = pa.schema(zip(distinct(answer.columns), (kind for kind, _ in columns), strict=True))
    with pq.ParquetWriter(path, schema, compression="zstd") as writer:
        while group := list(islice(answer.rows, _GROUP_ROWS)):
            arrays = [
                pa.array([None if v is None else convert(v) for v in values] if convert else values, kind)
                for values, (kind, convert) in zip(zip(*group, strict=True), columns, strict=True)
            ]
            writer.write_batch(pa.record_batch(arrays, schema=schema))
