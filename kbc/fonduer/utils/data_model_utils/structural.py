"""Helpers over the HTML around a mention. Lists of ancestors run from the root to the mention's own element."""

from itertools import takewhile
from typing import Any

from kbc.fonduer.utils.data_model_utils.utils import Mentions, Subject, _to_span, _to_spans


def get_tag(mention: Subject) -> str:
    return str(_to_span(mention).sentence.html_tag)


def get_attributes(mention: Subject) -> list[str]:
    return _to_span(mention).sentence.html_attrs


def get_parent_tag(mention: Subject) -> str | None:
    parent = _node(mention).getparent()
    return None if parent is None else parent.tag


def get_prev_sibling_tags(mention: Subject) -> list[str]:
    return [sibling.tag for sibling in _node(mention).itersiblings(preceding=True)][::-1]


def get_next_sibling_tags(mention: Subject) -> list[str]:
    return [sibling.tag for sibling in _node(mention).itersiblings()]


def get_ancestor_tag_names(mention: Subject) -> list[str]:
    return [node.tag for node in _lineage(mention)]


def get_ancestor_class_names(mention: Subject) -> list[str]:
    return [str(node.get("class")) for node in _lineage(mention)]


def get_ancestor_id_names(mention: Subject) -> list[str]:
    return [str(node.get("id")) for node in _lineage(mention)]


def common_ancestor(c: Mentions) -> list[str]:
    """The steps that the mentions' XPaths share, after an empty one for the root."""
    return [steps[0] for steps in takewhile(lambda steps: len(set(steps)) == 1, zip(*_paths(c), strict=False))]


def lowest_common_ancestor_depth(c: Mentions) -> int:
    """How many steps the shallowest mention is below the common ancestor."""
    return min(map(len, _paths(c))) - len(common_ancestor(c))


def _node(mention: Subject) -> Any:
    sentence = _to_span(mention).sentence
    if not sentence.is_structural():
        raise ValueError("This helper needs a Parser with structural=True.")
    return sentence.node


def _lineage(mention: Subject) -> list[Any]:
    node = _node(mention)
    return [node, *node.iterancestors()][::-1]


def _paths(c: Mentions) -> list[list[str]]:
    return [span.sentence.xpath.split("/") for span in _to_spans(c)]
