"""Small scans, made by drawing PDFs of our own."""

import zlib

import pypdfium2

LINES = (
    "The water moves through the soil under the weight of the",
    "layers above it and leaves by the drains at the edge of the",
    "field. Earlier studies took the rate to be constant over the",
    "whole season, which the records from 1987 do not show. A",
    "dry summer halves the flow, and a hard frost nearly stops",
    "it until the ground has thawed to the depth of the pipes.",
)
TEXT = " ".join(LINES)
WIDTH, HEIGHT = 300, 130
FIRST_WORD = (37.8, 26.6)
"""The centre of its box, in points."""
_FONTS = "".join(
    f"/{name}<</Type/Font/Subtype/Type1/BaseFont/{font}>>"
    for name, font in (("R", "Times-Roman"), ("B", "Times-Bold"), ("I", "Times-Italic"))
)


def written(lines=LINES, mode=0):
    """A content stream; mode 3 hides the text."""
    return f"BT {mode} Tr /R 10 Tf 13 TL 30 {HEIGHT - 30} Td " + " T* ".join(f"({line}) Tj" for line in lines) + " ET"


def pdf(*pages):
    """Each page is a content stream, or a pair of one and a picture that `PICTURE` lays over the page."""
    objects, kids = [b"<</Type/Catalog/Pages 2 0 R>>", b""], []
    for page in pages:
        content, picture = page if isinstance(page, tuple) else (page, None)
        pictures = ""
        if picture:
            kind = f"/Subtype/Image/Width {picture.width}/Height {picture.height}/ColorSpace/DeviceGray"
            objects.append(_stream(picture.tobytes(), kind + "/BitsPerComponent 8"))
            pictures = f"/XObject<</P {len(objects)} 0 R>>"
        objects.append(_stream(content.replace("PICTURE", f"q {WIDTH} 0 0 {HEIGHT} 0 0 cm /P Do Q").encode()))
        entries = f"/MediaBox[0 0 {WIDTH} {HEIGHT}]/Resources<</Font<<{_FONTS}>>{pictures}>>"
        objects.append(f"<</Type/Page/Parent 2 0 R{entries}/Contents {len(objects)} 0 R>>".encode())
        kids.append(f"{len(objects)} 0 R")
    objects[1] = f"<</Type/Pages/Count {len(kids)}/Kids[{' '.join(kids)}]>>".encode()
    data, table = b"%PDF-1.4\n", f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    return data + f"{table}trailer<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(data)}\n%%EOF\n".encode()


def scanned(content=None, dpi=200):
    with pypdfium2.PdfDocument(pdf(content or written())) as document:
        return document[0].render(scale=dpi / 72, grayscale=True).to_pil().copy()


def text_of(document):
    return " ".join(region.text for region in document.regions)


def first_word(document, page=1):
    return next(region for region in document.regions if region.page == page).content.words[0]


def _stream(data, entries=""):
    packed = zlib.compress(data)
    return b"<<%s/Filter/FlateDecode/Length %d>>stream\n%s\nendstream" % (entries.encode(), len(packed), packed)
