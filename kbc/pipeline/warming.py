"""What the template loads, so that workers need not. Nothing here may start a thread or a JavaScript context."""

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from types import SimpleNamespace
from typing import Any

from kbc.pipeline.template import template


def for_conversion(parsers: Collection[str | None] = (), *, several: bool) -> None:
    """Start the template, without waiting for it."""
    template.warm()
    if _pays(several):
        template.warm("parsing", *(["pdf"] if "pdf" in parsers else []))


def for_build(parsers: Collection[str | None] = (), *, several: bool) -> None:
    template.warm("storing", *(["language"] if _pays(several) else []))
    for_conversion(parsers, several=several)


def _pays(several: bool) -> bool:
    """A lone document loads just what it needs, and may be refused before it needs much."""
    return several or template.has_forked


def run(step: str) -> None:
    """Runs in the template."""
    # A worker that needs what is broken meets the same error, and reports it with the document.
    with suppress(Exception):
        {"parsing": _parsing, "pdf": _pdf, "storing": _storing, "language": _language}[step]()


def _parsing() -> None:
    from importlib.metadata import entry_points

    _import("kbc.pipeline.stages", "kbc.math", "py_mini_racer", "markdown_it")
    _import(*(entry.module for entry in entry_points(group="kbc.parsers") if entry.module.startswith("kbc.")))


def _pdf() -> None:
    _import("kbc.parsers.pdf.reading", "kbc.drawing", "PIL.PngImagePlugin", "numpy.ma")


def _storing() -> None:
    from sqlalchemy.orm import configure_mappers

    _import("kbc.pipeline.tasks", "sqlalchemy.dialects.postgresql.psycopg2", "psycopg2.extras")
    configure_mappers()


def _language() -> None:
    from kbc.document import Document, Kind, Region, Text
    from kbc.language import annotate, split
    from kbc.language.grammar import without_torch
    from kbc.quantities import read_unit
    from kbc.relations import builtin

    _ = [relation.version for relation in builtin().values()]
    # pint would import Dask to wrap its arrays, and spaCy its whole command line for one function.
    with _standing_in({"dask": None, "spacy.cli.info": SimpleNamespace(info=_spacy_info)}):
        _import("pint")
        with without_torch():
            _import("spacy")
    if unit := read_unit("km/h"):
        _ = unit.si
    document = Document("", [Region(Kind.BODY_TEXT, Text("The rates are low."))])
    split(document)
    annotate(document.sentences)


@contextmanager
def _standing_in(modules: dict[str, Any]) -> Iterator[None]:
    """While libraries are imported, these take the place of modules that cost much and serve no worker."""
    absent = modules.keys() - sys.modules.keys()
    sys.modules.update({name: modules[name] for name in absent})
    try:
        yield
    finally:
        for name in absent:
            del sys.modules[name]


def _spacy_info(*arguments: Any, **options: Any) -> Any:
    return import_module("spacy.cli.info").info(*arguments, **options)


def _import(*modules: str) -> None:
    for module in modules:
        import_module(module)
