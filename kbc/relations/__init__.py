"""Relations: their candidates, and the facts that are drawn from them."""

from kbc.relations.candidate import Candidate, Mention
from kbc.relations.catalogue import builtin
from kbc.relations.describing import Link, describe
from kbc.relations.relation import Relation

__all__ = ["Candidate", "Link", "Mention", "Relation", "builtin", "describe"]
