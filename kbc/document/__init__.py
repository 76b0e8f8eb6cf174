"""The document model: plain typed data that parsers return, labeling functions read and the store restores."""

from kbc.document.box import Box
from kbc.document.document import Document, Page, Section
from kbc.document.formula import Formula, Symbol
from kbc.document.markup import Markup
from kbc.document.math_node import MathNode
from kbc.document.region import Equation, Figure, Kind, Region
from kbc.document.sentence import Reference, Sentence, Span, Token
from kbc.document.table import Cell, Table, whole_tables
from kbc.document.text import InlineMath, Text, TextBuilder, Word

__all__ = [
    "Box",
    "Cell",
    "Document",
    "Equation",
    "Figure",
    "Formula",
    "InlineMath",
    "Kind",
    "Markup",
    "MathNode",
    "Page",
    "Reference",
    "Region",
    "Section",
    "Sentence",
    "Span",
    "Symbol",
    "Table",
    "Text",
    "TextBuilder",
    "Token",
    "Word",
    "whole_tables",
]
