"""Finding sections, equations, tables and figures, and the words that are related to a word."""

from kbc.search.embeddings import related
from kbc.search.hit import KINDS, Hit, Results
from kbc.search.searching import search

__all__ = ["KINDS", "Hit", "Results", "related", "search"]
