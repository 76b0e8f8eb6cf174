"""The marks of a PDF's pages: glyphs, rules and graphics."""

import ctypes
import math

import pypdfium2
import pypdfium2.raw as c

from kbc.document import Box

from ...page.ink import UNREADABLE, Font, Glyph, Graphic, Ink


class InkReader:
    def __init__(self, pdf: pypdfium2.PdfDocument) -> None:
        self._pdf = pdf
        self._fonts = {}

    def read(self, index: int) -> Ink:
        page = self._pdf[index]
        left, _, _, top = page.get_bbox()
        ink = Ink(index + 1, *page.get_size())
        text = page.get_textpage()
        t = text.raw
        a, b, d, e = (ctypes.c_double() for _ in range(4))
        m, r, buffer = c.FS_MATRIX(), c.FS_RECTF(), ctypes.create_string_buffer(200)
        space = False
        for i in range(text.count_chars()):
            u = c.FPDFText_GetUnicode(t, i)
            if u in (32, 160, 10, 13):
                space = not c.FPDFText_IsGenerated(t, i)
                continue
            c.FPDFText_GetFontInfo(t, i, buffer, 200, None)
            font = self._fonts.get(buffer.value)
            if not font:
                n = buffer.value.decode("latin1").split("+", 1)[-1]
                font = self._fonts[buffer.value] = Font(n, any(k in n for k in ("Bold", "BX", "Medi", ".B")), any(k in n for k in ("Ital", "MI", "TI", ".I", "-It")), "TT" in n, any(k in n for k in ("Math", "MI", "SY", "EX")))
            c.FPDFText_GetMatrix(t, i, m)
            size = c.FPDFText_GetFontSize(t, i) * math.hypot(m.c, m.d)
            c.FPDFText_GetCharBox(t, i, a, b, d, e)
            box = Box(a.value - left, top - e.value, b.value - left, top - d.value)
            c.FPDFText_GetCharOrigin(t, i, a, b)
            c.FPDFText_GetLooseCharBox(t, i, r)
            s = "-" if c.FPDFText_IsHyphen(t, i) else UNREADABLE if u < 32 or 0xD800 <= u < 0xE000 else chr(u)
            ink.glyphs.append(Glyph(s, font, size, box, a.value - left, top - b.value, r.right - a.value, round(math.degrees(math.atan2(m.b, m.a))) % 360, space))
            space = False
        for obj in page.get_objects(max_depth=1):
            if obj.type != c.FPDF_PAGEOBJ_TEXT:
                x0, y0, x1, y1 = obj.get_bounds()
                box = Box(x0 - left, top - y1, x1 - left, top - y0)
                if min(box.width, box.height) < 2:
                    ink.rules.append(box)
                else:
                    ink.graphics.append(Graphic(box, obj.type == c.FPDF_PAGEOBJ_IMAGE))
        return ink
