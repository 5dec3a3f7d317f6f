"""A quick look at a whole PDF, and pictures of its pages. PDFium gives plain text far faster than a layout."""

import base64
import re
import threading
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from engine.model.errors import InputError, Progress
from engine.model.limits import MAX_PDF_PAGES, MAX_UNPACKED_BYTES
from engine.storage.files import OLE_MARK, ZIP_MARK

MARGIN = 0.11
"""The share of a page's height, at its top and at its foot, in which running headers are sought."""
_DAMAGED = "the PDF is damaged or truncated, and cannot be read. Ask for a new copy"
_PASSWORD = "the PDF is protected by a password. Open it in a viewer, and save or print a copy without one"
_LARGEST_DRAWING = 12_000_000
"""Bytes of one page's or figure's instructions, which take thirty times that in memory."""
_MOST_OBJECTS, _MOST_CHARACTERS = 60_000, 100_000
_STREAM = re.compile(rb">>\s*stream\r?\n?")
_NO_DRAWING = re.compile(rb"/Subtype\s*/(?:Image|U3D|PRC|\w*Font\w*|Type1C|OpenType)|/Length1|/EmbeddedFile")
_ONE_AT_A_TIME = threading.Lock()  # PDFium is not safe for threads


class PageText(NamedTuple):
    text: str
    margins: str = ""
    """The part of it that stands at the top and the foot."""


class Picture(NamedTuple):
    width: int
    height: int
    stride: int
    rgb: bytes


def is_pdf(data: bytes) -> bool:
    """Viewers allow a little rubbish before its mark."""
    return not data.startswith((ZIP_MARK, OLE_MARK)) and re.search(rb"%PDF-\d|^\s*%PDF", data[:1024]) is not None


@contextmanager
def _opened(data: bytes) -> Iterator[Any]:
    import pypdfium2

    with _ONE_AT_A_TIME:
        try:
            document = pypdfium2.PdfDocument(data)
            try:
                yield document
            finally:
                document.close()
        except pypdfium2.PdfiumError as error:
            locks = (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
            raise InputError(_PASSWORD if error.err_code in locks else _DAMAGED) from None


def page_texts(data: bytes, progress: Progress) -> list[PageText]:
    _check_unpacked(data)
    with _opened(data) as document:
        if (count := len(document)) > MAX_PDF_PAGES:
            raise InputError(f"the PDF has {count:,} pages, more than the limit of {MAX_PDF_PAGES:,}")
        texts = []
        for index in range(count):
            progress(index / count)
            page = document[index]
            letters = page.get_textpage()
            left, bottom, right, top = page.get_bbox()
            tall, wide = MARGIN * (top - bottom), MARGIN * (right - left)
            strips = [(left, top - tall, right, top), (left, bottom, right, bottom + tall)]
            if page.get_rotation() % 180:
                strips = [(left, bottom, left + wide, top), (right - wide, bottom, right, top)]
            texts.append(PageText(letters.get_text_range(), "\n".join(letters.get_text_bounded(*s) for s in strips)))
            page.close()
        return texts


def _unpacked_size(head: bytes, stream: memoryview) -> int:
    """As far as it matters. It is unpacked piece by piece, and only counted."""
    if b"/FlateDecode" not in head:
        return len(stream)
    unpacker, size = zlib.decompressobj(), 0
    with suppress(zlib.error, ValueError):
        if b"/ASCII85Decode" in head:
            stream = memoryview(base64.a85decode(bytes(stream[: _LARGEST_DRAWING // 10]).partition(b"~")[0]))
        for at in range(0, len(stream), 4096):
            if (size := size + len(unpacker.decompress(stream[at : at + 4096]))) > _LARGEST_DRAWING:
                break
    return size


def _check_unpacked(data: bytes) -> None:
    """Pictures and fonts are not ours to unpack."""
    total, end, view = 0, 0, memoryview(data)
    while found := _STREAM.search(data, end):
        head = data[max(found.start() - 2000, end) : found.start() + 2].rpartition(b" obj")[2]
        end = stop if (stop := data.find(b"endstream", found.end())) >= 0 else len(data)
        size = 0 if _NO_DRAWING.search(head) else _unpacked_size(head, view[found.end() : end])
        if size > _LARGEST_DRAWING:
            raise InputError(
                f"a page or a figure unpacks to more than the limit of {_LARGEST_DRAWING // 10**6} MB. "
                "Save the pages with the rates as a PDF of their own"
            )
        if (total := total + size) > MAX_UNPACKED_BYTES:
            raise InputError(f"the file unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")


class Makeup(NamedTuple):
    is_too_dense: bool
    is_recognised: bool
    """Its text is invisible, as that is which a program has recognised in a scan."""


def makeup_of(data: bytes, number: int) -> Makeup:
    from pypdfium2 import raw

    with _opened(data) as document:
        page, modes = document[number - 1], []
        for count, item in enumerate(page.get_objects()):
            if count > _MOST_OBJECTS:
                return Makeup(True, False)
            if item.type == raw.FPDF_PAGEOBJ_TEXT:
                modes.append(raw.FPDFTextObj_GetTextRenderMode(item))
        is_too_dense = page.get_textpage().count_chars() > _MOST_CHARACTERS
        return Makeup(is_too_dense, 2 * modes.count(raw.FPDF_TEXTRENDERMODE_INVISIBLE) > len(modes))


def picture_of(data: bytes, number: int, longer_side: int) -> Picture:
    with _opened(data) as document:
        page = document[number - 1]
        bitmap = page.render(scale=longer_side / max(page.get_size()), rev_byteorder=True, maybe_alpha=False)
        picture = Picture(bitmap.width, bitmap.height, bitmap.stride, bytes(bitmap.buffer))
        bitmap.close()
        return picture
