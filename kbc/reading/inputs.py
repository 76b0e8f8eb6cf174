"""From the paths that a user gives to documents."""

import hashlib
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from kbc.document import Document, Equation, Table
from kbc.errors import ParseError
from kbc.reading.formats import parser_for, parser_named
from kbc.reading.illustrations import illustrations
from kbc.reading.options import ReadOptions
from kbc.reading.parser import Source
from kbc.reading.walking import walk


@dataclass(frozen=True, slots=True)
class Input:
    """One document to read, with its parser's name, or with the reason why it cannot be read."""

    source: Source
    given: str
    """The path as the user gave it."""
    parser: str | None = None
    error: str | None = None

    def digest(self) -> str:
        """A hash that changes with the content of any of the files, the parser, its version and options."""
        parser = parser_named(self.parser) if self.parser else None
        digest = hashlib.sha256(f"{self.parser} {parser and parser.version}".encode())
        if parser and parser.reads_pixels:
            digest.update(_options_digest(self.source.options))
        for path in self.source.files:
            digest.update(_file_digest(path))
        return digest.hexdigest()


def discover(paths: Iterable[Path], options: ReadOptions | None = None) -> list[Input]:
    """The documents in files and folders, each once, in the order given."""
    files: dict[Path, Input] = {}
    starts = list(map(Path, paths))
    for path, error in (found for start in starts for found in walk(start)):
        real = _real(path)
        if real not in files:
            files[real] = _identify(path, error)
    files = _without_illustrations(files, named=set(map(_real, starts)))
    inputs = [item for item in files.values() if item.error]
    for name in dict.fromkeys(item.parser for item in files.values() if item.parser):
        inputs += _grouped(name, [item for item in files.values() if item.parser == name])
    if options:
        inputs = [replace(item, source=replace(item.source, options=options)) for item in inputs]
    parts = {_real(part) for item in inputs for part in item.source.parts if part != item.source.path}
    places = {real: place for place, real in enumerate(files)}
    return sorted(
        (item for item in inputs if item.source.parts or _real(item.source.path) not in parts),
        key=lambda item: min(places.get(_real(path), len(places)) for path in item.source.files),
    )


def read(input: Input) -> Document:
    """Parse a document, or raise ParseError with the cause."""
    if input.error or not input.parser:
        raise ParseError(input.error or "unknown format")
    try:
        parser = parser_named(input.parser)
        document = parser.parse(input.source)
    except OSError as error:
        raise ParseError(f"cannot be read: {error.strerror or error}") from error
    except RecursionError as error:
        raise ParseError("its markup is nested too deeply") from error
    if not _has_content(document):
        if document.warnings or not (parser.reads_pixels and any(page.width for page in document.pages)):
            raise ParseError("; ".join(["no text was found in it", *document.warnings[:1]]))
        document.warnings.append("nothing is written on its pages")
    document.source = str(input.source.path)
    return document


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))  # Path.resolve raises on a loop of links.


def _identify(path: Path, error: str | None) -> Input:
    # A link keeps its own name, which may be all that tells its format.
    source = Source(_real(path.parent) / path.name)
    if error:
        return Input(source, str(path), error=error)
    try:
        return Input(source, str(path), parser_for(source.path).name)
    except ParseError as refusal:
        return Input(source, str(path), error=str(refusal))


def _without_illustrations(files: dict[Path, Input], named: set[Path]) -> dict[Path, Input]:
    images = {item.source.path for real, item in files.items() if real not in named and _is_image(item)}
    texts = [item.source.path for item in files.values() if item.parser not in (None, "image", "pdf")]
    skipped = illustrations(images, texts)
    return {real: item for real, item in files.items() if item.source.path not in skipped}


def _is_image(item: Input) -> bool:
    return item.parser == "image" or item.source.path.suffix.lower() in (".png", ".jpg", ".jpeg", ".tif", ".tiff")


def _grouped(parser: str, files: list[Input]) -> list[Input]:
    given = {item.source.path: item.given for item in files}
    try:
        sources = parser_named(parser).group(list(given))
    except (ParseError, OSError):
        return files  # Reading each file alone names the one at fault.
    return [
        Input(source, next((given[path] for path in source.files if path in given), str(source.path)), parser)
        for source in sources
    ]


def _options_digest(options: ReadOptions) -> bytes:
    chosen = f"{options.ocr} {','.join(options.ocr_engines)} {options.ocr_language} {options.crop} {options.recogniser}"
    models = (options.ocr_model, options.layout_model)
    return b" ".join([chosen.encode(), *(_file_digest(Path(model)) if model else b"" for model in models)])


def _file_digest(path: Path) -> bytes:
    try:
        if path.is_file():
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").digest()
    except OSError:
        return b"unreadable"
    return b"missing"


def _has_content(document: Document) -> bool:
    return any(
        region.content
        or region.image
        or (isinstance(region, Equation) and region.latex)
        or (isinstance(region, Table) and region.cells)
        for region in document.regions
    )
