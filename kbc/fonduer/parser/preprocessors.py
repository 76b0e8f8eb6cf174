"""Files to documents that are yet to be parsed."""

import glob
import os
import sys
from collections.abc import Iterator
from html import escape
from itertools import islice
from pathlib import Path

from kbc.errors import ParseError
from kbc.fonduer.parser.models import Document
from kbc.reading import read_text
from kbc.terminal import report_failure


class DocPreprocessor:
    """Reads a file, the files of a folder, or those that match a pattern. A subclass writes `_parse_file`."""

    def __init__(self, path: str | os.PathLike[str], encoding: str = "utf-8", max_docs: int = sys.maxsize) -> None:
        self.path, self.encoding, self.max_docs = os.fspath(path), encoding, max_docs
        start = Path(path)
        found = start.iterdir() if start.is_dir() else [start] if start.exists() else map(Path, glob.glob(self.path))  # noqa: PTH207
        self.all_files = sorted(str(file) for file in found if self._can_read(file.name))
        if not self.all_files:
            raise OSError(f"No file that {type(self).__name__} can read is at {self.path}.")

    def __iter__(self) -> Iterator[Document]:
        return islice((document for path in self.all_files for document in self._documents(path)), self.max_docs)

    def __len__(self) -> int:
        return min(len(self.all_files), self.max_docs)

    def _documents(self, path: str) -> Iterator[Document]:
        try:
            yield from self._parse_file(path, Path(path).name)
        except ParseError as error:
            report_failure(path, str(error))

    def _parse_file(self, fp: str, file_name: str) -> Iterator[Document]:
        raise NotImplementedError

    def _can_read(self, fpath: str) -> bool:
        return not fpath.startswith(".")

    def _get_stable_id(self, doc_id: str) -> str:
        return f"{doc_id}::document:0:0"

    def _read(self, path: str) -> str:
        """The default encoding stands for any: it is told from the bytes."""
        return read_text(Path(path)) if self.encoding == "utf-8" else Path(path).read_text(self.encoding)


class HTMLDocPreprocessor(DocPreprocessor):
    def _parse_file(self, fp: str, file_name: str) -> Iterator[Document]:
        yield Document(name=Path(fp).stem, text=self._read(fp), meta={"file_name": file_name})

    def _can_read(self, fpath: str) -> bool:
        return super()._can_read(fpath) and fpath.lower().endswith("html")


class TextDocPreprocessor(DocPreprocessor):
    def _parse_file(self, fp: str, file_name: str) -> Iterator[Document]:
        text = f"<html><p>{escape(self._read(fp).strip())}</p></html>"
        yield Document(name=Path(fp).stem, text=text, meta={"file_name": file_name})
