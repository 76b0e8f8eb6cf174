"""hOCR, as Tesseract, OCRopus and Kraken write it. Its words and paragraphs also serve the COSMOS parser."""

import re

from kbc.document import Document
from kbc.reading import Match, Parser, Sample, Source

_HOCR = re.compile(r"""<(?:div|span|p)\s[^<>]*class\s*=\s*["']?(?:ocr_page|ocr_line|ocrx_word)\b""")
_COSMOS = re.compile(r"""<div\s[^<>]*data-coordinates|<html\s[^<>]*data-kbc-format""")


class HocrParser(Parser):
    name = "hocr"
    suffixes = (".hocr", ".html", ".htm", ".xhtml", ".xml")

    def match(self, sample: Sample) -> Match:
        is_markup = sample.text.lstrip().startswith("<")
        return (
            Match.CERTAIN if is_markup and _HOCR.search(sample.text) and not _COSMOS.search(sample.text) else Match.NONE
        )

    def parse(self, source: Source) -> Document:
        from .pages import read_hocr

        return read_hocr(source.path)
