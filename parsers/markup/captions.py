"""Captions, their labels, and the tables and figures that they belong to."""

import re
from itertools import pairwise

from kbc.document import Figure, Kind, Region, Table

_CAPTION = re.compile(
    r"(?P<series>(?i:supplementary|supplemental|extended data|appendix\s?\w{0,2}[—–-]?)\s?)?"
    r"(?P<word>(?i:table|tab\b\.?|figure|fig\b\.?))\s*"
    r"(?P<number>(?:[A-Z]{1,2}[.-]?)?\d+(?:[.-]\d+)*[a-z]?|[IVX]+|[A-Z])\b"
    r"(?P<supplement>[—–-]figure supplement \d+)?(?P<rest>\s*[.:|—–]|\s+[A-Z$]|\s*$)?"
)
_NOTE = re.compile(r"(?:Notes?|Sources?|Abbreviations?)[.:]|[*∗†‡]|\[[a-h*∗†‡]+\]")
_CONTINUED = re.compile(r"\bcont(?:inued|'?d)?\W*$", re.IGNORECASE)
_FLOATS: dict[Kind, type[Table | Figure]] = {Kind.TABLE_CAPTION: Table, Kind.FIGURE_CAPTION: Figure}


def caption_kind(text: str) -> Kind | None:
    """The kind of a paragraph that opens as a caption does: "Table 2: Rates", but not "Table 2 shows"."""
    found = _CAPTION.match(text)
    if not found or found["rest"] is None:
        return None
    return Kind.TABLE_CAPTION if found["word"].lower().startswith("t") else Kind.FIGURE_CAPTION


def caption_label(text: str) -> str | None:
    """The printed number. Floats of another series keep their whole name, so as not to pass for the main ones."""
    found = _CAPTION.match(text)
    if not found:
        return None
    if found["supplement"] or (found["series"] and found["number"].isdigit()):
        return text[: found.end("supplement" if found["supplement"] else "number")]
    return found["number"]


def is_table_note(text: str) -> bool:
    return bool(_NOTE.match(text))


def tie_captions(regions: list[Region]) -> list[Region]:
    """Give each loose caption to the table or figure beside it, or to an empty figure if the picture is missing."""
    tied = {id(region.caption) for region in regions if isinstance(region, Table | Figure)}
    result: list[Region] = []
    for place, region in enumerate(regions):
        if region.kind in _FLOATS and id(region) not in tied:
            beside = [regions[near] for near in (place - 1, place + 1) if 0 <= near < len(regions)]
            free = [near for near in beside if isinstance(near, _FLOATS[region.kind]) and near.caption is None]
            if not free and region.kind is Kind.FIGURE_CAPTION:
                free = [Figure()]
                result += free
            if free:
                free[0].caption, free[0].label = region, region.label
        elif region.kind is Kind.TABLE_NOTE and result:
            region.label = region.label or result[-1].label
        result.append(region)
    tables = [region for region in result if isinstance(region, Table)]
    for previous, table in pairwise(tables):
        if table.caption and _CONTINUED.search(table.caption.text) and table.label == previous.label:
            table.continues = True
    return result
