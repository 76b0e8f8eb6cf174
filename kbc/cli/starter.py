"""A relation of your own: which quantity has which amount, as in "the flow rate was 3 mL/min".

kbc build PAPERS --relation THIS_FILE    finds candidates, and fills a view of the relation's name by majority vote
kbc label                                shows what each labeling function covers; run it after each edit
kbc train                                learns a model that goes beyond the rules, and renews the view
"""

from typing import Any

from kbc import ABSTAIN, FALSE, TRUE, labeling_function
from kbc.relations import Dictionary, Ngrams, Quantities, Relation

NAMES = ["density", "depth", "diameter", "heat", "length", "mass", "period", "pressure", "rate", "speed", "temperature"]
LINKS = ["of", "is", "was", "=", "at", "is about", "of about", "was set to", "("]


def close_together(quantity: Any, amount: Any) -> bool:
    """A throttler: it names the arguments that it needs, and says whether they may form a candidate."""
    return quantity.same_sentence(amount) or quantity.same_row(amount)


relation = Relation.of(
    "measurement",
    {"quantity": Ngrams(1).where(Dictionary(NAMES)), "amount": Quantities(bare=True)},
    scope="region",
    throttlers=[close_together],
)


@labeling_function
def linked(c: Any) -> int:
    """As in "a depth of 3 m"."""
    return TRUE if " ".join(c.between.words) in LINKS and c.quantity.span.start < c.amount.span.start else ABSTAIN


@labeling_function
def amount_then_name(c: Any) -> int:
    """As in "at 3 m depth"."""
    return TRUE if c.amount.right(1) == c.quantity.words else ABSTAIN


@labeling_function
def in_value_column(c: Any) -> int:
    if not c.amount.column_header_words:
        return ABSTAIN
    return TRUE if "value" in c.amount.column_header_words else FALSE


@labeling_function
def another_name_between(c: Any) -> int:
    return FALSE if any(word in NAMES for word in c.between.words) else ABSTAIN


@labeling_function
def far_apart(c: Any) -> int:
    return FALSE if len(c.between) > 10 else ABSTAIN
