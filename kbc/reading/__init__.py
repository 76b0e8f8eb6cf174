"""From paths to documents: what a parser is, which one a file needs, and how its bytes become text."""

from kbc.reading.decoding import decode, read_text
from kbc.reading.inputs import Input, discover, read
from kbc.reading.options import ReadOptions
from kbc.reading.parser import Match, Parser, Sample, Source

__all__ = ["Input", "Match", "Parser", "ReadOptions", "Sample", "Source", "decode", "discover", "read", "read_text"]
