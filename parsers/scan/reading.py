"""Reads an image file as a document."""

from contextlib import closing

from kbc.document import Document, Page
from kbc.reading import Source
from kbc.reading.options import Crop

from ..layout import read_document
from ..ocr.engines import read_words
from ..page.ink import Ink
from . import steps
from .images import ImageFile
from .placing import Homes
from .prepare import prepare


def read_image(source: Source) -> Document:
    homes, options = Homes(), source.options
    with closing(ImageFile(source.path)) as file:
        if options.crop:
            frame = file.frame(0)
            document = Document(str(source.path), pages=[Page(1, *frame.grey.shape[::-1])])
            if options.crop == Crop.EQUATION:
                document.regions = steps.equation_regions(frame)
            else:
                scan = prepare(frame)
                scan.options = options
                document.regions = steps.table_regions(scan)
                homes.note(Ink(1, 0, 0, scan=scan))
            for region in document.regions:
                region.page = 1
        else:
            scans = (prepare(file.frame(index), index + 1) for index in range(len(file)))
            inks = []
            for scan in scans:
                scan.options, scan.words = options, read_words(scan.grey, options)
                inks.append(homes.note(steps.page_ink(scan)))
            document = read_document(str(source.path), inks)
    homes.place(document)
    return document
