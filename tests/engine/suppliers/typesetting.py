"""Invented manuals in PDF, with tables in the styles that makers print them in."""

import re
from dataclasses import dataclass
from xml.sax.saxutils import escape

from reportlab.lib import colors
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

import resources
from engine.sheets.grid import text_of

FONT = "Manual"
pdfmetrics.registerFont(TTFont(FONT, resources.path("fonts", "DejaVuSans.ttf")))
PROSE = (
    "Mount the device upright, and keep its supply within the rated range. Only trained staff may open the housing. "
    "After any repair, run the proof test again and record its result in the log of the plant. "
)
_ALL = (0, 0), (-1, -1)
STYLES = {
    "grid": [("GRID", *_ALL, 0.5, colors.black)],
    "lines": [("LINEBELOW", *_ALL, 0.5, colors.black)],
    "shaded": [("ROWBACKGROUNDS", *_ALL, [colors.lightgrey, colors.white])],
    "three rules": [
        ("LINEABOVE", (0, 0), (-1, 0), 1, colors.black),
        ("LINEBELOW", (0, 0), (-1, 0), 0.5, colors.black),
        ("LINEBELOW", (0, -1), (-1, -1), 1, colors.black),
    ],
    "bare": [],
}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾"


def marked_up(text):
    """Powers, footnote marks and the letters after λ are set as raised and lowered text, not as other characters."""
    plain = str.maketrans(_RAISED, "0123456789+-()")
    text = re.sub(f"[{_RAISED}]+", lambda found: f"<sup>{found[0].translate(plain)}</sup>", escape(text))
    return re.sub(r"(?:(?<=λ)[A-Za-z]{1,3}|(?<=MTTF)[dD]|(?<=PFH)[dD]|(?<=\bB)10[dD]?)\b", r"<sub>\g<0></sub>", text)


def text(words, size=9, **style):
    style = ParagraphStyle("", fontName=FONT, fontSize=size, leading=1.2 * size, **{"spaceAfter": 4} | style)
    return Paragraph(marked_up(words).replace("\n", "<br/>"), style)


@dataclass
class Look:
    style: str = "grid"
    centred: bool = False
    """Across the cells of all but the first column, and down all."""
    size: float = 8
    widest: float = 170


def table(rows, look=None, spans=(), repeat=0, more=()):
    """`rows` is a list of lists, or lines with a bar between cells. A span is ((column, row), (column, row))."""
    look = look or Look()
    rows = [line.split("|") for line in rows.strip("\n").split("\n")] if isinstance(rows, str) else rows
    count = max(map(len, rows))
    rows = [[*row, *[""] * (count - len(row))] for row in rows]
    wide = {start for start, end in spans if end[0] > start[0]}

    def width(column):
        own = [row[column] for at, row in enumerate(rows) if (column, at) not in wide]
        lines = (line for cell in own for line in cell.split("\n"))
        return min(max((pdfmetrics.stringWidth(line, FONT, look.size) for line in lines), default=0), look.widest) + 18

    cells = [
        [text(cell, look.size, alignment=int(look.centred and at > 0), spaceAfter=0) for at, cell in enumerate(row)]
        for row in rows
    ]
    style = [*STYLES[look.style], *(("SPAN", *span) for span in spans), *more]
    style.append(("VALIGN", *_ALL, "MIDDLE" if look.centred else "TOP"))
    widths = [max(width(column), 40) for column in range(count)]
    return Table(cells, widths, style=style, repeatRows=repeat, hAlign="LEFT", spaceAfter=6)


def parts_of(sheet):
    """A sheet's lines of text as strings, its empty rows as None, and its tables as rows and spans."""
    ends = {}
    for position, anchor in sheet.anchors.items():
        ends[anchor] = max(ends.get(anchor, anchor), position)
    rows = [
        ["" if (row, column) in sheet.anchors else text_of(cell) for column, cell in enumerate(cells)]
        for row, cells in enumerate(sheet.rows)
    ]
    at = 0
    while at < len(rows):
        stop = next((row for row in range(at, len(rows)) if not sheet.rows[row]), len(rows))
        divided = [row for row in range(at, stop) if any(rows[row][1:])]
        if not divided or at < divided[0]:
            yield "".join(rows[at]) or None
            at += 1
            continue
        stop = divided[-1] + 1
        width = max(map(len, rows[at:stop]))
        spans = [((c, r - at), (end[1], min(end[0], stop - 1) - at)) for (r, c), end in ends.items() if at <= r < stop]
        headings = [row for row in range(at, stop) if row not in divided and len(rows[row][0]) > 30]
        spans += [((0, row - at), (width - 1, row - at)) for row in headings if (row, 0) not in ends]
        yield rows[at:stop], spans
        at = stop


def typeset(sheet, look):
    parts = list(parts_of(sheet))
    return [Spacer(0, 14) if not p else text(p) if isinstance(p, str) else table(p[0], look, p[1]) for p in parts]


def write_pdf(path, *pages, title="", header="", **options):
    """Each page is a list of things to set, and may run over. With a title, a cover comes first."""
    story = [text(title, 24), text("Safety manual", 14), PageBreak()] if title else []
    for page in pages:
        story += [*page, PageBreak()]
    widest = max((sum(part._argW) for part in story if isinstance(part, Table)), default=0)

    def furnish(canvas, document):
        canvas.setFont(FONT, 7)
        if header:
            canvas.drawString(60, document.pagesize[1] - 35, header)
            canvas.drawRightString(document.pagesize[0] - 60, 30, f"Page {document.page}")

    size = A4 if widest < 460 else (max(landscape(A4)[0], widest + 140), landscape(A4)[1])
    document = SimpleDocTemplate(str(path), pagesize=size, leftMargin=54, rightMargin=54, invariant=True, **options)
    document.build(story[:-1], onLaterPages=furnish)
    return path


def bare_pdf(path, packed, page=b""):
    """One page from its packed instructions. /F is Helvetica, and /S the Symbol font."""
    fonts = b"/F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>/S<</Type/Font/Subtype/Type1/BaseFont/Symbol>>"
    objects = [
        b"<</Type/Catalog/Pages 2 0 R>>",
        b"<</Type/Pages/Count 1/Kids[3 0 R]>>",
        b"<</Type/Page/Parent 2 0 R/MediaBox[0 0 595 842]/Contents 4 0 R/Resources<</Font<<%b>>>>%b>>" % (fonts, page),
        b"<</Length %d/Filter/FlateDecode>>\nstream\n%b\nendstream" % (len(packed), packed),
    ]
    data, index = b"%PDF-1.4\n", b"xref\n0 5\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        index += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    path.write_bytes(data + index + b"trailer\n<</Size 5/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n" % len(data))
    return path
