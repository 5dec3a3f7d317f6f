"""Writes the workbook: a summary, the inputs, then the results."""

from engine.model import InputError, Project, UnfinishedChainError
from engine.model.errors import Progress, no_progress, part_of, watched
from engine.model.limits import MAX_FILLED_ROWS
from engine.model.settings import Section
from engine.storage.files import PathLike
from engine.storage.project_file import file_version, shares_designs
from engine.studies.dossier import gather
from engine.wording.table import Column
from engine.workbook import layout
from engine.workbook.designs import packed_designs
from engine.workbook.diagram import write_diagram
from engine.workbook.inputs import InputSheet, input_sheets
from engine.workbook.results import summary_rows, write_results
from engine.workbook.xlsx_file import Book, new_workbook
from engine.workbook.xlsx_writer import SheetWriter, widths_for

_SECTIONS: tuple[Section, ...] = ("trajectories", "studies", "plan", "sil", "hidden_faults", "service")
_HOW_TO_EDIT = (
    "Edit the sheets from Profile to Settings, then open this workbook in MSIL Workbench. "
    "The other sheets hold results: they do not follow edits made here, and are not read back."
)


def export_workbook(project: Project, path: PathLike, progress: Progress = no_progress) -> str:
    """Returns why there are no results, for an unfinished chain; its inputs are written all the same."""
    dossier, unfinished = None, ""
    try:
        dossier = gather(project, _SECTIONS, part_of(progress, 0, 0.8))
    except UnfinishedChainError as error:
        unfinished = error.cause
    shared = shares_designs(project)
    with new_workbook(path) as book:
        summary = SheetWriter(book, "Summary", [30, 90])
        summary.table([Column("Item"), Column("Value")], ())
        for item, value in (*summary_rows(project, dossier, unfinished), ("Editing", _HOW_TO_EDIT)):
            shown = (
                summary.text(value, "wrapped") if isinstance(value, str) else summary.value(value, "figure", left=True)
            )
            summary.append([summary.text(item, "wrapped"), shown])
        write_diagram(book, project)
        sheets = input_sheets(project, file_version(project, shared=shared))
        for sheet in sheets:
            _write_inputs(
                book, sheet, next(s for s in sheets if s.title == layout.COMPONENTS), part_of(progress, 0.8, 0.9)
            )
        progress(0.9)
        if dossier:
            write_results(book, dossier, summary)
        if project.designs:
            designs = SheetWriter(book, layout.DESIGNS, [100])
            designs.sheet.sheet_state = "hidden"
            for line in packed_designs(project, shared=shared):
                designs.line(line)
        if project.service and book.rows > MAX_FILLED_ROWS:
            raise InputError(
                f"with its service record the workbook would pass the limit of {MAX_FILLED_ROWS:,} rows, and could not "
                "be opened again. Export the log by itself, from the Record page",
                file=path,
            )
        progress(1)
    return unfinished


def _write_inputs(book: Book, sheet: InputSheet, components: InputSheet, progress: Progress) -> None:
    table, column_of = sheet.table, sheet.headers.index
    writer = SheetWriter(book, sheet.title, widths_for([table]), folded=list(map(column_of, sheet.folded)))
    writer.sheet.print_title_rows, writer.sheet.print_title_cols = "1:1", "A:A"
    writer.table(table.columns, watched(table.rows, len(table.rows), progress))
    for header, options in sheet.options.items():
        writer.offer(column_of(header), options)
    for row, options in enumerate(sheet.value_options, 1):
        writer.offer(column_of("Value"), options, row)
    labels = components.headers.index(layout.LABEL_HEADER) if layout.LABEL_HEADER in components.headers else 0
    for header in sheet.headers:
        if header == "Component" or header.startswith(layout.ALTERNATIVE_STEM):
            writer.offer_column(column_of(header), layout.COMPONENTS, labels, len(components.rows))
