"""Weak supervision: labeling functions, their votes, and the label model that weighs them."""

from kbc.supervision.analysis import Votes
from kbc.supervision.distant import known_facts
from kbc.supervision.functions import ABSTAIN, FALSE, TRUE, LabelingFunction, labeling_function

__all__ = ["ABSTAIN", "FALSE", "TRUE", "LabelingFunction", "Votes", "known_facts", "labeling_function"]
