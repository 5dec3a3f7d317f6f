"""The library as a workbook, and the template and the tender sheet for suppliers. All import back."""

from collections.abc import Mapping, Sequence

from engine.editing.purchasing import name_asked_for
from engine.model import Component
from engine.model.errors import Progress, no_progress, watched
from engine.model.project import IdMaker
from engine.storage.component_columns import TEMPLATE_HEADERS, TENDER_HEADERS, components_table
from engine.storage.files import PathLike
from engine.studies.budgets import Budget
from engine.wording.tender import HOW_TO_FILL_IN, TENDER_TITLE, WHAT_TO_SEND, duty_sentences, tender_tables
from engine.workbook.xlsx_file import Book, new_workbook
from engine.workbook.xlsx_writer import SheetWriter, widths_for


def export_library(components: Sequence[Component], path: PathLike, progress: Progress = no_progress) -> None:
    ids = IdMaker()  # a project's component and a library's may have the same id
    table = components_table(c if ids.claim(c.id) else c.replace(id=ids.make(c.name)) for c in components)
    with new_workbook(path) as book:
        SheetWriter(book, "Components", widths_for([table])).table(
            table.columns, watched(table.rows, len(table.rows), progress)
        )


def _form(book: Book, headers: Mapping[str, str], known: Sequence[Mapping[str, str]]) -> None:
    """The sheet to fill in, with a row for each part that is asked about. `known` goes by the headers' fields."""
    longest = max((len(text) + 2 for fields in known for text in fields.values()), default=0)
    widths = {"name": 24, "offered_for": 20, "manufacturer": 16, "source": 20, "notes": 20, "fit.annunciation": 14}
    widths |= {
        field: max(widths[field], min(longest, 60))
        for field in ("name", "offered_for")
        if any(field in fields for fields in known)
    }
    sheet = SheetWriter(book, "Components", [widths.get(field, 10) for field in headers.values()])
    sheet.append([sheet.text(header, "header") for header in headers], height=32)
    for fields in known:
        sheet.append([sheet.text(fields.get(field, ""), "wrapped") for field in headers.values()])
    sheet.offer(list(headers.values()).index("device_type"), "AB")


def export_template(path: PathLike, parts: Sequence[tuple[str, str]] = ()) -> None:
    """With a row for each part that is asked about, of which the name and the maker are known."""
    with new_workbook(path) as book:
        _form(book, TEMPLATE_HEADERS, [{"name": name, "manufacturer": maker} for name, maker in parts])
        first = "Please fill in the Components sheet, with one row for each device or variant."
        SheetWriter.with_instructions(book, {"How to fill this in": (first, *HOW_TO_FILL_IN)})


def export_tender(budget: Budget, path: PathLike) -> None:
    project, tables = budget.own.project, tender_tables(budget)
    asked_for, *further = TENDER_HEADERS.items()
    template = list(TEMPLATE_HEADERS.items())
    with new_workbook(path) as book:
        sheet = SheetWriter(book, "Requirements", [widths_for(tables)[0] + 4, 12, 20, 24, 24, 13, 16, 17])
        sheet.line(TENDER_TITLE, "title")
        sheet.line(project.report.equipment or project.title, "note")
        for table in tables:
            sheet.line("")
            sheet.line(table.title, "title")
            sheet.table(table.columns, table.rows, for_print=True)
            for sentence in table.note.replace(". ", ".\n").splitlines():
                sheet.line(sentence, "note")
        sheet.line("")
        sheet.line("Duty", "title")
        for sentence in (*duty_sentences(project), "", "Please answer on the Components sheet. See Instructions."):
            sheet.line(sentence, "running on")
        known = [{"offered_for": name_asked_for(part)} for part in budget.parts]
        _form(book, dict((asked_for, *template[:-2], *further, *template[-2:])), known)
        SheetWriter.with_instructions(
            book, {TENDER_TITLE: (), "What to send": WHAT_TO_SEND, "How to give the rates": HOW_TO_FILL_IN}
        )
