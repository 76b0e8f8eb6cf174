"""COSMOS segmented HTML in all its dialects, and the files that `kbc.writers.to_html` writes."""

import re
from collections.abc import Sequence
from pathlib import Path

from kbc.document import Document
from kbc.reading import Match, Parser, Sample, Source

from .files import group_pages

_MARKS = re.compile(
    r"""<html\s[^<>]*data-kbc-format|<div\s[^<>]*(?:class|id)=["'](?:hocr|rawtext)["']"""
    r"""|<div\s(?=[^<>]*class=["']latex["'])[^<>]*data-coordinates"""
    r"""|<div\s(?=[^<>]*class="([A-Z][A-Za-z ]+)")[^<>]*id="\1\d+">\s*<img[^<>]*img/"""
)
_BLANK_PAGE = re.compile(r"<title>[^<]*\.pdf[-_]\d+</title>\s*</head>\s*<body>\s*</body>")


class CosmosParser(Parser):
    name = "cosmos"
    suffixes = (".html", ".htm")
    reads_pixels = True

    def match(self, sample: Sample) -> Match:
        is_markup = sample.text.lstrip().startswith("<")
        return (
            Match.CERTAIN
            if is_markup and (_MARKS.search(sample.text) or _BLANK_PAGE.search(sample.text))
            else Match.NONE
        )

    def group(self, paths: Sequence[Path]) -> list[Source]:
        return group_pages(paths)

    def parse(self, source: Source) -> Document:
        from .pages import read_cosmos

        return read_cosmos(source)
