"""Mentions and candidates."""

from kbc.fonduer.candidates.candidates import CandidateExtractor
from kbc.fonduer.candidates.mentions import (
    MentionCaptions,
    MentionCells,
    MentionDocuments,
    MentionExtractor,
    MentionFigures,
    MentionNgrams,
    MentionParagraphs,
    MentionSections,
    MentionSentences,
    MentionTables,
)

__all__ = [
    "CandidateExtractor",
    "MentionCaptions",
    "MentionCells",
    "MentionDocuments",
    "MentionExtractor",
    "MentionFigures",
    "MentionNgrams",
    "MentionParagraphs",
    "MentionSections",
    "MentionSentences",
    "MentionTables",
]
