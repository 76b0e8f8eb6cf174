"""Tells the pictures that belong to a paper in a folder from the scans that are papers themselves."""

import re
from collections.abc import Collection, Iterable
from pathlib import Path
from urllib.parse import unquote

from kbc.errors import ParseError
from kbc.reading.decoding import read_text

_LINK = re.compile(
    r"""(?:src|href|image)\s*=?\s*(?:&quot;|\\?["'])([^"'<>\n]{1,300}?)(?:&quot;|\\?["'])"""  # HTML, JATS and hOCR
    r"|\]\(<?([^)>\n]{1,300}?)(?:>|\s+\"|\))"  # Markdown
    r"|\{([^{}\n]{1,300})\}"  # LaTeX, where authors' macros often stand for \includegraphics
)
_IMAGE_SUFFIX = re.compile(r"\.(?:png|jpe?g|tiff?|gif|pdf|eps|svg)$")


def illustrations(images: Collection[Path], texts: Iterable[Path]) -> set[Path]:
    """The images that a text near them links to, and the others in a folder that only such images share."""
    folders = {folder for image in images for folder in image.parents}
    links: dict[Path, set[str]] = {}
    for text in texts:
        # COSMOS keeps `img` beside the folder of its pages.
        home = text.parent.parent if (text.parent.parent / "img") in folders else text.parent
        if home in folders:
            links.setdefault(home, set()).update(_linked_names(text))
    linked = {image for image in images if any(_name(image.name) in links.get(up, ()) for up in image.parents)}
    galleries = {image.parent for image in linked} - links.keys()
    return linked | {image for image in images if image.parent in galleries}


def _linked_names(path: Path) -> set[str]:
    try:
        return {_name(unquote("".join(groups))) for groups in _LINK.findall(read_text(path))}
    except (OSError, ParseError):
        return set()


def _name(link: str) -> str:
    return _IMAGE_SUFFIX.sub("", link.replace("\\", "/").rpartition("/")[2].strip().lower())
