"""Creating and editing a component, from wherever the user finds the need."""

from PySide6.QtWidgets import QWidget

from engine.editing.merging import merged, merged_into, with_components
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


def edit_part(parent: QWidget, document: Document, shelf: Shelf, part: Component) -> None:
    """A built-in entry is read-only, so editing one makes a copy."""
    if shelf == "builtin":
        create_part(parent, document, part.replace(id="component", name=tr("{} (my copy)").format(part.name)))
    elif accepted(dialog := ComponentDialog(parent, part, chosen_unit())) and (edited := dialog.component) != part:
        if shelf == "project":
            document.apply(tr("Edit the component"), with_components(document.project, [edited]))
        else:
            document.change_library(tr("Edit the component"), [edited], [])
