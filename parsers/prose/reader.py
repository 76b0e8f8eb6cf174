"""Reads the text of a document's regions."""

from collections.abc import Sequence

from kbc.document import Box, Text, TextBuilder

from ..page.ink import Glyph
from ..page.runs import Line


class ProseReader:
    """Made once a document, from all its text lines and the glyphs of each display equation."""

    def __init__(self, lines: Sequence[Line], display_glyphs: Sequence[Sequence[Glyph]]) -> None:
        self._lines = lines

    def read(self, lines: Sequence[Line], rules: Sequence[Box] = ()) -> Text:
        """The text of one region or table cell."""
        builder = TextBuilder()
        for line in lines:
            for run in line.runs:
                builder.add(" " + run.text, run.box)
        return builder.build()

    def join(self, first: Text, second: Text) -> tuple[Text, Text]:
        """Mend a word that is hyphenated across two regions."""
        return first, second
