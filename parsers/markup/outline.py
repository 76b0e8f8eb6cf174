"""Header levels for formats whose own are unreliable or missing."""

import re

from kbc.document import Kind, Region

SECTION_NUMBER = re.compile(r"(?:(\d{1,2}(?:\.\d{1,2})*|[A-Z](?:\.\d{1,2})+)\.?|[IVX]+\.)\s")
TOP_SECTION = re.compile(
    r"(?:abstract|introduction|background|(?:materials and )?methods?|results(?: and discussion)?|discussion|"
    r"conclusions?|acknowledge?ments?|references|bibliography|appendix(?: [A-Z]\b.*)?|nomenclature|notation)\W*",
    re.IGNORECASE,
)


def level_by_numbers(regions: list[Region]) -> None:
    """Converters guess a header's level from its size. Where headers are numbered, the numbers know better."""
    headers = [region for region in regions if region.kind is Kind.SECTION_HEADER]
    if not any(SECTION_NUMBER.match(header.text) for header in headers):
        return
    depth = 0
    for header in headers:
        if number := SECTION_NUMBER.match(header.text):
            header.level = depth = (number[1] or "").count(".") + 1
        elif TOP_SECTION.fullmatch(header.text) or re.match(r"[A-Z]\.? [A-Z]", header.text):
            header.level, depth = 1, 0 if header.text.lower().startswith("abstract") else 1
        else:
            header.level = depth + 1
