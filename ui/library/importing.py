"""From a file or from pasted cells, through the preview, to one undoable step."""

from pathlib import Path

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from engine.editing.merging import merged, merged_into
from engine.editing.purchasing import is_offer
from engine.editing.revised_rates import revisions_among, unlinked_from_older_entries
from engine.model import InputError
from engine.sheets import pasted_book
from engine.storage.user_library import new_entry_id
from engine.suppliers import SUFFIXES, Source, read_source, spreadsheet_of
from engine.wording.notation import counted
from ui.comparison.offers import decide_on_revisions
from ui.library.import_dialog import ImportDialog
from ui.state.document import Document
from ui.state.library_store import Shelf, shelf_name
from ui.text import tr
from ui.widgets.dialogs import accepted, choose_open, explained
from ui.widgets.waiting import run_modal

_WHAT_NEXT = (
    "On the Control chain tab, double-click one in the list to use it.",
    "Each offer's verdict is under Planning, Improve, Offers.",
)


def import_file(parent: QWidget, document: Document, path: Path | None = None) -> Shelf | None:
    """Returns where the components went, if any did."""
    if chosen := path or choose_open(
        parent, tr("Import a supplier's sheet"), tr("Sheets, PDFs and VDMA libraries"), SUFFIXES, "suppliers"
    ):
        with explained(parent):
            source = run_modal(
                parent, tr("Reading {}…").format(chosen.name), lambda progress: read_source(chosen, progress)
            )
            return _preview(parent, document, source)
    return None


def import_pasted(parent: QWidget, document: Document) -> Shelf | None:
    with explained(parent):
        if not (text := QGuiApplication.clipboard().text()).strip():
            raise InputError(tr("Copy the cells in your spreadsheet first, with their headers."))
        return _preview(
            parent, document, run_modal(parent, tr("Reading…"), lambda _: spreadsheet_of(pasted_book(text)))
        )
    return None


def _preview(parent: QWidget, document: Document, source: Source) -> Shelf | None:
    dialog = ImportDialog(parent, document, source)
    if not accepted(dialog):
        return None
    components, clashes, shelf = dialog.imported.components, dialog.clashes(), dialog.shelf.value
    count, there = len(components) - list(clashes.values()).count("skip"), len(dialog.components.there)
    had = len(document.project.components)
    project, entries, put = document.project, document.library.entries, []
    if revisions := revisions_among(project, components):
        project = decide_on_revisions(parent, project, revisions, tr("the imported rates"))
    if shelf == "project":
        project = merged_into(project, components, clashes) if count else project
    else:
        # An exported library keeps its ids, so that projects still know their entries after a move to another machine.
        put = merged(
            entries.values(),
            components,
            clashes,
            lambda c: c.id if c.id.startswith("user:") and c.id not in entries else new_entry_id(),
        )
        document.library.edits_for(put, [])  # which refuses too many before anything is changed
    project = unlinked_from_older_entries(project, revisions, entries | {entry.id: entry for entry in put})
    if put or project != document.project:
        with document.one_step(tr("Import")):
            document.apply("", project)
            if put:
                document.change_library("", put, [])
    for part in (put or project.components[had:])[:1]:
        document.part_added.emit(part)
    untaken = sum(part.revised is not None for part in project.components if part.id in revisions)
    revised = tr("Recorded the revised rates of {} as not taken.") if untaken else tr("Took the revised rates of {}.")
    said = [
        tr("Imported {} into {}.").format(counted(count, "component"), shelf_name(shelf)),
        tr("Skipped {:,} that it already had.").format(there) if there else "",
        revised.format(counted(len(revisions), "part")) if revisions else "",
        tr(_WHAT_NEXT[shelf == "project" and any(map(is_offer, components))]) if count and not revisions else "",
    ]
    document.said.emit(" ".join(filter(None, said)))
    return shelf
