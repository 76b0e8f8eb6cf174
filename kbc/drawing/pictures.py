"""Opens image files the way a viewer shows them."""

import struct
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from kbc import limits
from kbc.errors import LimitError, ParseError

_FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "WEBP")
_SUBFILE_TYPE, _THUMBNAIL_OR_MASK = 254, 0b101
_PHOTOMETRIC, _WHITE_IS_ZERO = 262, 0
_ORIENTATION, _SIDEWAYS = 274, (5, 6, 7, 8)
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, TypeError, KeyError, IndexError, OverflowError, struct.error)


class Pictures:
    """The pages of an image file. Whatever cannot be read raises ParseError."""

    def __init__(self, path: Path) -> None:
        with _refusing(), ExitStack() as stack:
            # Given a name, Pillow maps an uncompressed TIFF into memory, and then garbles one that is to be turned.
            self._image = Image.open(stack.enter_context(path.open("rb")), formats=_FORMATS)
            self._file = stack.pop_all()
        self.cut_short = False
        """Whether the list of pages breaks off."""
        self._places = self._find_pages() if self._image.format == "TIFF" else [0]

    def __len__(self) -> int:
        return len(self._places)

    def close(self) -> None:
        self._image.close()
        self._file.close()

    def picture(self, index: int) -> Image.Image:
        """A page in 8-bit grey or colour, on white paper. Its `info["dpi"]` is 0 both ways if not recorded."""
        if not 0 <= index < len(self):
            raise ParseError(f"the image has no page {index + 1}")
        with _refusing():
            self._image.seek(self._places[index])
            limits.check("pixels", self._image.width * self._image.height)
            dpi = [float(dots) for dots in self._image.info.get("dpi", (0, 0))]
            is_sideways = self._image.getexif().get(_ORIENTATION) in _SIDEWAYS
            self._image.load()
            picture = _on_paper(ImageOps.exif_transpose(self._image), self._is_negative())
        picture.info = {"dpi": dpi[::-1] if is_sideways else dpi}
        return picture

    def _is_negative(self) -> bool:
        """Pillow allows for this itself only up to 8 bits."""
        return getattr(self._image, "tag_v2", {}).get(_PHOTOMETRIC) == _WHITE_IS_ZERO

    def _find_pages(self) -> list[int]:
        places: list[int] = []
        with warnings.catch_warnings(action="ignore"):
            try:
                while True:
                    if not getattr(self._image, "tag_v2", {}).get(_SUBFILE_TYPE, 0) & _THUMBNAIL_OR_MASK:
                        places.append(self._image.tell())
                    self._image.seek(self._image.tell() + 1)
            except EOFError:
                pass
            except (*_DAMAGE, Image.DecompressionBombError):
                self.cut_short = True
        return places or [0]


@contextmanager
def _refusing() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Image.DecompressionBombError as error:
        # Pillow's own limit, which is there before ours can be asked.
        most = min(limits.current().pixels, 2 * (Image.MAX_IMAGE_PIXELS or 0))
        raise LimitError(f'it is past the limit "pixels" of {most:,}. Save it at a lower resolution') from error
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        raise ParseError(f"cannot be read: {error.strerror}") from error
    except _DAMAGE as error:
        cause = "truncated, as by a download that broke off" if "truncated" in str(error).lower() else "damaged"
        raise ParseError(f"the image is {cause}") from error


def _on_paper(image: Image.Image, negative: bool) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        # Converting would clip at 255, and scanners use 10, 12 or 16 of the bits.
        values = np.nan_to_num(np.array(image, dtype=np.float32), copy=False, posinf=0, neginf=0).clip(0)
        values *= 255 / (values.max() or 1)
        levels = values.round().astype(np.uint8)
        return Image.fromarray(255 - levels if negative else levels)
    if image.has_transparency_data:
        grey, alpha = (image := image.convert("RGBA")).convert("L"), image.getchannel("A")
        seen = np.asarray(grey)[np.asarray(alpha) > 0]
        if seen.size and seen.min() > 127 and alpha.getextrema()[0] == 0:  # Light letters meant for a dark page.
            return ImageOps.invert(alpha)
        paper = Image.new("RGB", image.size, "white")
        paper.paste(image, mask=alpha)
        return paper
    if image.mode == "LAB":
        return image.getchannel("L")
    return image if image.mode in ("L", "RGB") else image.convert("L" if image.mode == "1" else "RGB")
