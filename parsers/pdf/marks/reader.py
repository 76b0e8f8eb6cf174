"""A PDF's pages as Ink."""

import zlib
from collections import defaultdict
from contextlib import closing
from dataclasses import replace
from itertools import repeat

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium

from kbc.document import Box

from ...page.ink import Glyph, Ink
from .characters import Characters, character, read_characters
from .drawing import read_drawing
from .fonts import FontReader, Reading, Sighting, font_data, font_name
from .matrix import Matrix
from .native import Flags, Floats, Handle, Integers, bare, gather, handle
from .outlined import add_drawn_signs
from .style import ITALIC_SLANT
from .tidy import with_accents, without_overprints

SHAPE_STEPS = 1000  # to the em, as pdfium measures. A font may map several glyphs to one character
SMALLEST_EM = 0.01  # points
STRETCHED = 1.15  # height to width of the em
BRACKETS = frozenset("()[]{}⟨⟩|‖")
TALL_LETTER = 0.7  # ems


class InkReader:
    """Reads the pages of one document, and keeps what it learns of the document's fonts."""

    def __init__(self, pdf: pypdfium2.PdfDocument) -> None:
        self._pdf = pdf
        self._fonts: dict[tuple[str, int], FontReader] = {}

    def read(self, index: int) -> Ink:
        """The page at `index`, from 0."""
        with closing(self._pdf[index]) as page, closing(page.get_textpage()) as text_page:
            to_display = Matrix.to_display(page)
            drawing = read_drawing(page, to_display)
            width, height = page.get_size()
            ink = Ink(index + 1, width, height, rules=drawing.rules, graphics=drawing.graphics)
            if characters := read_characters(handle(text_page.raw), to_display):
                shown = _shown(characters, Box(0, 0, width, height), drawing.text_clips)
                glyphs = self._glyphs(handle(text_page.raw), characters, to_display, shown)
                ink.glyphs = with_accents(glyphs)
                add_drawn_signs(ink, drawing.sketches)
            return ink

    def _glyphs(self, text: Handle, characters: Characters, to_display: Matrix, shown: Flags) -> list[Glyph]:
        programs = {font: font_data(font) for font in np.unique(characters.font).tolist()}
        _rescale_bitmap_fonts(characters, [font for font, data in programs.items() if not data])
        kinds, samples = _kinds(characters)
        readings = self._readings(_sightings(text, characters, samples, to_display), characters.font[samples], programs)
        inked = np.array([bool(reading.text) for reading in readings])[kinds]
        rows = np.flatnonzero(inked & shown)
        kinds, along, up = kinds[rows], characters.along[rows], characters.up[rows]
        width = np.maximum(np.hypot(*along.T), SMALLEST_EM)
        size = np.maximum(np.abs(along[:, 0] * up[:, 1] - along[:, 1] * up[:, 0]) / width, SMALLEST_EM)
        # MathType makes a tall bracket by stretching an ordinary one upwards.
        brackets = np.array([reading.text in BRACKETS for reading in readings])[kinds]
        size = np.where(brackets & (size > STRETCHED * width), width, size)
        glyphs = list(
            map(
                Glyph,
                np.array([reading.text for reading in readings], object)[kinds].tolist(),
                np.array([reading.font for reading in readings], object)[kinds].tolist(),
                size.round(3).tolist(),
                map(tuple.__new__, repeat(Box), zip(*characters.box[rows].T.tolist(), strict=True)),
                *characters.origin[rows].T.tolist(),
                (np.array([reading.advance for reading in readings])[kinds] * width).tolist(),
                (np.degrees(np.arctan2(-along[:, 1], along[:, 0])).round().astype(int) % 360).tolist(),
                np.r_[False, ~inked[:-1]][rows].tolist(),
                characters.invisible[rows].tolist(),
            )
        )
        _restyle(glyphs, (along * up).sum(axis=1) / (width * size) > ITALIC_SLANT, characters.stroked[rows])
        letters = np.unique([reading.text for reading in readings], return_inverse=True)[1]
        return without_overprints(glyphs, letters[kinds], characters.origin[rows], size.round(3))

    def _readings(self, sightings: list[Sighting], fonts: Integers, programs: dict[Handle, bytes]) -> list[Reading]:
        places = defaultdict(list)
        for place, font in enumerate(fonts.tolist()):
            places[font].append(place)
        readings: dict[int, Reading] = {}
        for font, own in places.items():
            reader = self._font_reader(font, programs[font])
            readings |= zip(own, reader.read(font, [sightings[place] for place in own]), strict=True)
        return [readings[place] for place in range(len(sightings))]

    def _font_reader(self, font: Handle, data: bytes) -> FontReader:
        name = font_name(font)
        if not name and not data:  # a Type 3 font, which nothing identifies on another page
            return FontReader(name, data)
        key = name, zlib.crc32(data)
        if key not in self._fonts:
            self._fonts[key] = FontReader(name, data)
        return self._fonts[key]


def _restyle(glyphs: list[Glyph], slanted: Flags, stroked: Flags) -> None:
    """Word processors slant and thicken a font that has no italic or bold of its own."""
    for row in np.flatnonzero(slanted | stroked).tolist():
        font = glyphs[row].font
        glyphs[row].font = replace(font, italic=font.italic or bool(slanted[row]), bold=font.bold or bool(stroked[row]))


def _shown(characters: Characters, page: Box, clips: dict[Handle, Box]) -> Flags:
    """Which glyphs have their middle on the page and inside the figure that they are part of."""
    windows = np.array([page])
    if clips:
        objects, which = np.unique(characters.text_object, return_inverse=True)
        windows = np.array([clips.get(item, page) for item in objects.tolist()])[which]
    middle = (characters.box[:, :2] + characters.box[:, 2:]) / 2
    return np.logical_and(*((middle >= windows[:, :2]) & (middle <= windows[:, 2:])).T)


def _rescale_bitmap_fonts(characters: Characters, fonts: list[Handle]) -> None:
    """A Type 3 font may be drawn at any scale, so that its stated size says nothing. Take the em from its ink."""
    for font in fonts:
        rows = np.flatnonzero(characters.font == font)
        ems = np.maximum(np.hypot(*characters.up[rows].T), SMALLEST_EM)
        extent = (characters.box[rows, 2:] - characters.box[rows, :2]).max(axis=1) / ems
        tall = np.quantile(extent, 0.8)
        if tall > 5 or 0 < tall < 0.08:
            characters.along[rows] *= tall / TALL_LETTER
            # Such fonts are often upside down, and set with a matrix that turns them back.
            characters.up[rows] = characters.along[rows][:, ::-1] * (1, -1)


def _kinds(characters: Characters) -> tuple[Integers, Integers]:
    """For each row, which distinct glyph it is; and for each of those, a row that has it."""
    ems = np.maximum(np.hypot(*characters.up.T), SMALLEST_EM)[:, None]
    bearings = (characters.box[:, :2] - characters.origin).sum(axis=1, keepdims=True)
    measures = np.hstack([characters.box[:, 2:] - characters.box[:, :2], bearings])
    sizes = (measures / ems * SHAPE_STEPS).round().astype(np.int64) % 1024
    codes = characters.code % (1 << 21)
    spellings = {text: number for number, text in enumerate(set(characters.spelt.values()), 1 << 21)}
    codes[list(characters.spelt)] = [spellings[text] for text in characters.spelt.values()]
    fonts = np.unique(characters.font, return_inverse=True)[1]
    keys = (fonts << 22 | codes) << 30 | sizes[:, 0] << 20 | sizes[:, 1] << 10 | sizes[:, 2]
    _, samples, kinds = np.unique(keys, return_index=True, return_inverse=True)
    return kinds, samples


def _sightings(text: Handle, characters: Characters, rows: Integers, to_display: Matrix) -> list[Sighting]:
    index = characters.index[rows].tolist()
    loose = gather(pdfium.FPDFText_GetLooseCharBox, len(index), repeat(text), index, outputs=1, width=4)
    bounds = _in_ems(characters.box[rows], characters, rows).round(3).tolist()
    reaches = _in_ems(to_display.boxes(loose), characters, rows)[:, 2].round(3).tolist()
    errors = map(bare(pdfium.FPDFText_HasUnicodeMapError), repeat(text), index)
    texts = [characters.spelt.get(row) or character(characters.code[row]) for row in rows.tolist()]
    return [
        Sighting(told, error != 1, tuple(box), reach)
        for told, error, box, reach in zip(texts, errors, bounds, reaches, strict=True)
    ]


def _in_ems(boxes: Floats, characters: Characters, rows: Integers) -> Floats:
    """Boxes on the page, measured from their glyph's origin along and across its writing."""
    along, up, origin = characters.along[rows], characters.up[rows], characters.origin[rows]
    width = np.maximum(np.hypot(*along.T), SMALLEST_EM)[:, None]
    forward = along / width
    across = forward[:, ::-1] * (1, -1)
    height = (up * across).sum(axis=1)[:, None]
    height[np.abs(height) < SMALLEST_EM] = SMALLEST_EM
    corners = np.stack([boxes[:, :2] - origin, boxes[:, 2:] - origin])
    x, y = (corners * forward / width).sum(axis=2), (corners * across / height).sum(axis=2)
    return np.column_stack([x.min(axis=0), y.min(axis=0), x.max(axis=0), y.max(axis=0)])
