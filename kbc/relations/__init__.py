"""Relations: their mentions and candidates, and the facts that are drawn from them."""

from kbc.relations.candidate import Candidate
from kbc.relations.catalogue import builtin
from kbc.relations.describing import Link, describe
from kbc.relations.features import candidate_features
from kbc.relations.matchers import Dictionary, Entity, Function, Matcher, Regex
from kbc.relations.mention import Mention
from kbc.relations.occurrence import Occurrence
from kbc.relations.relation import Relation
from kbc.relations.spaces import (
    Cells,
    Equations,
    Figures,
    MentionSpace,
    Ngrams,
    NounPhrases,
    Quantities,
    Symbols,
    Tables,
)
from kbc.relations.splits import Splits

__all__ = [
    "Candidate",
    "Cells",
    "Dictionary",
    "Entity",
    "Equations",
    "Figures",
    "Function",
    "Link",
    "Matcher",
    "Mention",
    "MentionSpace",
    "Ngrams",
    "NounPhrases",
    "Occurrence",
    "Quantities",
    "Regex",
    "Relation",
    "Splits",
    "Symbols",
    "Tables",
    "builtin",
    "candidate_features",
    "describe",
]
