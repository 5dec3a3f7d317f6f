"""The window's commands that print, or write the report or the workbook."""

from functools import partial

import shiboken6
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from engine.editing.revised_rates import with_revisions_recorded
from engine.model import InputError, UnfinishedChainError
from engine.model.errors import Progress
from engine.model.problems import require_finished
from engine.storage.files import replacing
from engine.studies.assessment import assess
from engine.wording.notation import counted
from ui.report.dialog import ReportDialog
from ui.report.issuing import IssueDialog
from ui.report.printing import Report, page_layout, save_pdf
from ui.state.document import Document
from ui.text import tr
from ui.widgets.dialogs import accepted, ask, choose_save, explained
from ui.widgets.pending import commit_pending
from ui.widgets.waiting import run_modal

_WINDOWS_FILE_PORT = "FILE:"
"""What the print dialog of Windows gives as the name of the file, for the program to ask."""


def _is_ready(parent: QWidget, document: Document) -> bool:
    """What is printed must be what the window shows, and must have a verdict."""
    if not commit_pending():
        raise InputError(tr("One field holds a value that was refused. Mend it, or press Escape in it, and try again."))
    try:
        require_finished(document.project)
    except UnfinishedChainError as error:
        if not ask(
            parent,
            tr("There is no verdict to report yet. {}").format(error.cause),
            [tr("Go to the problem"), tr("Cancel")],
        ):
            document.show_first_problem()
        return False
    _record_updates(document)
    return True


def _record_updates(document: Document) -> None:
    """Rates of the library that are still undecided go into the project, so that no output is without them."""
    if pending := document.updates.pending:
        document.apply(tr("Record the revised rates"), with_revisions_recorded(document.project, pending))


def set_up(parent: QWidget, document: Document) -> None:
    dialog = ReportDialog(parent, document.project)
    if accepted(dialog):
        document.change(tr("Change the report's details"), report=dialog.details)
        if dialog.then:
            {"pdf": save_as_pdf, "preview": preview, "print": print_out, "issue": issue}[dialog.then](parent, document)


def issue(parent: QWidget, document: Document) -> None:
    with explained(parent):
        if _is_ready(parent, document):
            found = run_modal(parent, tr("Working out the verdict…"), partial(assess, document.project), "abandon")
            if not accepted(dialog := IssueDialog(parent, found)):
                return
            if document.apply_for_good(dialog.issued):
                save_as_pdf(parent, document)
            else:
                document.said.emit(tr("Nothing was issued, since the project was not saved."))


def save_as_pdf(parent: QWidget, document: Document) -> None:
    with explained(parent):
        if _is_ready(parent, document) and (
            path := choose_save(parent, tr("Save the report"), document.name, {".pdf": "PDF"})
        ):
            write = partial(save_pdf, document.project, path)
            pages = run_modal(parent, tr("Writing the report…"), write)
            document.said.emit(tr("Saved {} as {}").format(counted(pages, "page"), path))


def _report_and_printer(parent: QWidget, document: Document) -> tuple[Report, QPrinter]:
    project = document.project
    report = run_modal(parent, tr("Preparing the report…"), partial(Report.of, project), "abandon")
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(page_layout(project).pageSize())
    printer.setFullPage(True)
    printer.setDocName(document.name)
    return report, printer


def preview(parent: QWidget, document: Document) -> None:
    with explained(parent):
        if _is_ready(parent, document):
            report, printer = _report_and_printer(parent, document)
            dialog = QPrintPreviewDialog(printer, parent)

            def paint(device: QPrinter) -> None:
                with explained(dialog):
                    report.paint(device)

            dialog.paintRequested.connect(paint)
            dialog.resize(900, parent.height())
            dialog.exec()
            shiboken6.delete(dialog)  # now, while its printer still exists


def print_out(parent: QWidget, document: Document) -> None:
    with explained(parent):
        if not _is_ready(parent, document):
            return
        if not QPrinterInfo.availablePrinterNames():
            question = tr("No printer is set up on this computer. You can save the report as a PDF instead.")
            if not ask(parent, question, [tr("Save as PDF…"), tr("Cancel")]):
                save_as_pdf(parent, document)
            return
        report, printer = _report_and_printer(parent, document)
        dialog = QPrintDialog(printer, parent)
        dialog.setMinMax(1, len(report.pages))
        wanted = dialog.exec()
        shiboken6.delete(dialog)
        if wanted:
            print_on(parent, document, report, printer)


def print_on(parent: QWidget, document: Document, report: Report, printer: QPrinter) -> None:
    """Neither Windows nor CUPS takes back a job that has begun. So every page is drawn once while Cancel still
    works, and then the whole is sent."""
    if printer.outputFileName() == _WINDOWS_FILE_PORT:
        if not (chosen := choose_save(parent, tr("Print to a file"), document.name, {".pdf": "PDF"})):
            return
        printer.setOutputFileName(str(chosen))
    if printer.outputFileName():
        run_modal(parent, tr("Printing…"), partial(_print_to_file, report, printer))
    else:
        run_modal(parent, tr("Preparing the pages…"), report.as_pdf)
        run_modal(parent, tr("Printing…"), partial(report.paint, printer), "never")
    document.said.emit(tr("Sent the report to {}").format(printer.outputFileName() or printer.printerName()))


def _print_to_file(report: Report, printer: QPrinter, progress: Progress) -> None:
    path = printer.outputFileName()
    with replacing(path) as temporary:
        printer.setOutputFileName(str(temporary))
        printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
        try:
            report.paint(printer, progress)
        finally:
            printer.setOutputFileName(path)


def export_workbook(parent: QWidget, document: Document) -> None:
    from engine.workbook import writing  # openpyxl is slow to import

    if path := choose_save(parent, tr("Export the workbook"), document.name, {".xlsx": tr("Excel workbook")}):
        _record_updates(document)
        project = document.project
        with explained(parent):
            unfinished = run_modal(
                parent, tr("Writing the workbook…"), lambda progress: writing.export_workbook(project, path, progress)
            )
            document.said.emit(
                tr("Saved {}").format(path)
                + (tr(", with no results, since the chain is unfinished") if unfinished else "")
            )
