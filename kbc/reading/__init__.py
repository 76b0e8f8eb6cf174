"""From paths to documents: what a parser is, which one a file needs, and how its bytes become text."""

from kbc.reading.parser import Match, Parser, Sample, Source

__all__ = ["Match", "Parser", "Sample", "Source"]
