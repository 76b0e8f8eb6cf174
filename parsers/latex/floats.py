"""Tying the captions and notes of a float to its figures and tables."""

from kbc.document import Figure, Kind, Region, Table

FLOATS = {
    name + star: counter
    for counter, names in {
        "figure": "figure wrapfigure sidewaysfigure SCfigure marginfigure teaserfigure",
        "table": "table wraptable sidewaystable margintable",
        "algorithm": "algorithm",
        "listing": "listing",
    }.items()
    for name in names.split()
    for star in ("", "*")
}
CAPTION_KINDS = {"figure": Kind.FIGURE_CAPTION, "table": Kind.TABLE_CAPTION}


def assemble(regions: list[Region], counter: str) -> list[Region]:
    """The regions read inside a float, with labels shared out and loose text turned into notes."""
    captions = [region for region in regions if region.kind in CAPTION_KINDS.values()]
    if counter == "figure" and not any(isinstance(region, Figure) for region in regions):
        regions = [Figure(), *regions]
    # Side by side in one float, captions all precede or all follow what they describe.
    contents = [index for index, region in enumerate(regions) if isinstance(region, Figure | Table)]
    leading = bool(captions and contents) and _position(captions[0], regions) < contents[0]
    caption = captions[0 if leading else -1] if captions else None
    merged: list[Region] = []
    for region in regions if leading else reversed(regions):
        if region.kind in CAPTION_KINDS.values():
            caption = region
        elif isinstance(region, Figure | Table):
            region.caption, region.label = caption, caption.label if caption else None
        elif region.kind is Kind.BODY_TEXT:
            region.kind = {"figure": Kind.FIGURE_NOTE, "table": Kind.TABLE_NOTE}.get(counter, Kind.OTHER)
            region.label, region.continues = caption.label if caption else None, False
        merged.append(region)
    return _one_figure_a_caption(merged if leading else merged[::-1])


def _position(region: Region, regions: list[Region]) -> int:
    return next(index for index, other in enumerate(regions) if other is region)


def _one_figure_a_caption(regions: list[Region]) -> list[Region]:
    """Panels under one caption are one figure, which keeps the first picture."""
    seen: set[int] = set()
    kept = []
    for region in regions:
        if isinstance(region, Figure):
            if id(region.caption) in seen:
                continue
            seen.add(id(region.caption))
        kept.append(region)
    return kept
