"""The library as a workbook, and the template for suppliers. Both import back."""

from collections.abc import Sequence

from engine.model import Component
from engine.model.errors import Progress, no_progress, watched
from engine.model.project import IdMaker
from engine.storage.component_columns import TEMPLATE_HEADERS, components_table
from engine.storage.files import PathLike
from engine.workbook.xlsx_file import new_workbook
from engine.workbook.xlsx_writer import SheetWriter, widths_for

_INSTRUCTIONS = (
    "Please fill in the Components sheet, with one row for each device or variant.",
    "Give failure rates at reference conditions, in FIT: failures in a thousand million hours.",
    "The four rates are safe detected, safe undetected, dangerous detected and dangerous undetected.",
    "Write 0 where a rate is zero. An empty rate is queried.",
    "Type is A for a simple device and B for a complex one, as in IEC 61508-2.",
    "If you have no such rates, add a column headed MTTFd [years] or B10d, or two headed PFH [1/h] and MTBF [years].",
    "Under Source, name the report or certificate that the rates come from.",
)


def export_library(components: Sequence[Component], path: PathLike, progress: Progress = no_progress) -> None:
    ids = IdMaker()  # a project's component and a library's may have the same id
    table = components_table(c if ids.claim(c.id) else c.replace(id=ids.make(c.name)) for c in components)
    with new_workbook(path) as book:
        SheetWriter(book, "Components", widths_for([table])).table(
            table.columns, watched(table.rows, len(table.rows), progress)
        )


def export_template(path: PathLike, parts: Sequence[tuple[str, str]] = ()) -> None:
    """With a row for each part that is asked about, of which the name and the maker are known."""
    table = components_table((), details=False)
    known = ({"name": name, "manufacturer": maker} for name, maker in parts)
    rows = [[fields.get(field) for field in TEMPLATE_HEADERS.values()] for fields in known]
    width = min(max([40, *(len(name) + 2 for name, _ in parts)]), 100)
    with new_workbook(path) as book:
        sheet = SheetWriter(book, "Components", [width, 12, 12, 12, 12, 16, 19, 22, 12, 36, 36])
        sheet.table(table.columns, rows)
        sheet.offer(list(TEMPLATE_HEADERS.values()).index("device_type"), "AB")
        notes = SheetWriter(book, "Instructions", [100])
        notes.line("How to fill this in", "title")
        for line in _INSTRUCTIONS:
            notes.line(line)
