"""Creating a component, from wherever the user finds that it is missing."""

from PySide6.QtWidgets import QWidget

from engine.editing.merging import merged, merged_into
from engine.editing.symbols import symbol_of
from engine.model import Component, Rates
from engine.model.rates import UNIT_LABELS, RateUnit
from engine.storage.user_library import new_entry_id
from ui.library.editor import ComponentDialog
from ui.state.document import Document
from ui.state.library_store import Shelf
from ui.state.settings import settings
from ui.text import tr
from ui.widgets.dialogs import accepted, explained


def chosen_unit() -> RateUnit:
    return unit if (unit := settings().value("unit")) in UNIT_LABELS else "fit"


def blank_part(name: str = "", like: Component | None = None) -> Component:
    """It has no rates. With `like`, it is drawn and listed as the same kind of part."""
    kind = {"symbol": symbol_of(like), "group": like.group, "device_type": like.device_type} if like else {}
    return Component.checked(
        {"id": "component", "name": name.strip()[:200] or tr("New component"), "fit": Rates()} | kind
    )


def keep_part(document: Document, text: str, shelf: Shelf, part: Component) -> Component:
    """As a new entry, in one undoable step."""
    parts = [part.replace(library_id="")]
    if shelf == "project":
        document.apply(text, merged_into(document.project, parts, "keep-both"))
        kept = document.project.components[-1]
    else:
        (kept,) = merged(document.library.entries.values(), parts, "keep-both", lambda _: new_entry_id())
        document.change_library(text, [kept], [])
    document.part_added.emit(kept)
    return kept


def create_part(parent: QWidget, document: Document, start: Component) -> Component | None:
    shelves: tuple[Shelf, ...] = ("user",) if document.project.aggregate else ("user", "project")
    if accepted(dialog := ComponentDialog(parent, start, chosen_unit(), shelves)) and dialog.shelf:
        with explained(parent):
            return keep_part(document, tr("Add a component"), dialog.shelf, dialog.component)
    return None
