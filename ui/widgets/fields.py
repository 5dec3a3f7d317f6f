"""Forms whose fields hand each finished edit to a function, and say why one is refused."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QToolButton,
    QWidget,
)

from engine.logs.dates import read_date
from engine.model import InputError
from engine.model.base import storable_text
from engine.model.limits import MAX_TEXT_LENGTH
from engine.wording.labels import Label
from engine.wording.notation import format_number
from engine.wording.typed import shown_number, typed_number
from ui.text import label, tip, tr
from ui.theme import SPACE, TIGHT, WIDE
from ui.widgets.builders import Choice, ErrorLabel, Part, check_box, column, row, tool_button
from ui.widgets.dialogs import ok_cancel

_PAUSE_IN_A_NOTE = 2000
"""Milliseconds after which a note is entered, so that the autosave gets a long one as it grows."""


class LineField(QLineEdit):
    """Commits on Enter or on leaving; Escape goes back to the value in force."""

    finished = Signal()
    reverted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._visited = False
        self._shown = ""
        self._entered: str | None = None
        self.textEdited.connect(lambda: setattr(self, "_entered", None))
        self.editingFinished.connect(self.commit)

    def show_text(self, text: str, *, force: bool = False) -> None:
        typing = self.hasFocus() and self.text() != self._shown and text == self._shown
        self._shown = text
        if (force or not typing) and (self.text() != text or self.isUndoAvailable()):
            self.setText(text)
            if not self.hasFocus():
                self.setCursorPosition(0)

    def commit(self) -> None:
        if self.text() == self._shown:
            if self.property("refused"):
                self.reverted.emit()
        elif self.isVisible() or self.text() != self._entered:  # once hidden, its form may stand for nothing
            self._entered = self.text()
            self.finished.emit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """Typing into a dialog that has just opened replaces the value. Put in front of a 0, 40 would be 400."""
        super().focusInEvent(event)
        if (
            not self._visited
            and event.reason() != Qt.FocusReason.MouseFocusReason
            and isinstance(self.window(), QDialog)
        ):
            self.selectAll()
        self._visited = True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._shown:
            self.setText(self._shown)
            self.reverted.emit()
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        """With nothing typed here to undo, Ctrl+Z and Ctrl+Y belong to the project."""
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent) and self.text() == self._shown:
            keys = QKeySequence.StandardKey
            if event.matches(keys.Undo) or event.matches(keys.Redo):
                event.ignore()
                return False
        return super().event(event)


class NotesField(QPlainTextEdit):
    finished = Signal()

    def __init__(self, lines: int) -> None:
        super().__init__()
        self._shown = ""
        self._entered: str | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self.commit)
        self.textChanged.connect(self._typed)
        self.setTabChangesFocus(True)
        self.setFixedHeight(self.fontMetrics().lineSpacing() * lines + 12)

    def show_text(self, text: str) -> None:
        if not (self.hasFocus() and text == self._shown) and text != self.toPlainText():
            self.setPlainText(text)
        self._shown = text

    def _typed(self) -> None:
        """A note that is too long is entered at once, so that its refusal shows while it can still be cut down."""
        if self.document().characterCount() > MAX_TEXT_LENGTH + 1:
            self._pause.start(0)
        elif not self._pause.isActive():
            self._pause.start(_PAUSE_IN_A_NOTE)

    def commit(self) -> None:
        text = self.toPlainText()
        is_offered = self.isVisible() or text != self._entered  # once hidden, its form may stand for nothing
        if self.document().isModified() and text != self._shown and is_offered:
            self._entered = text
            self.finished.emit()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.commit()


class Form(QWidget):
    """Rows of named fields. `commit(name, value)` applies an edit, or raises `InputError`.

    A refused field is marked, and the cause is told in `message`. The form has one at its foot unless it is given
    one, as a form that scrolls must be.
    """

    def __init__(self, commit: Callable[[str, Any], object], message: ErrorLabel | None = None) -> None:
        super().__init__()
        self._commit, self.message = commit, message or ErrorLabel(2)
        self.fields: dict[str, Any] = {}
        self.errors: dict[str, str] = {}
        self.units: dict[str, QLabel] = {}
        self._rows: dict[str, list[QWidget]] = {}
        self._showers: dict[str, Callable[[Any], None]] = {}
        self._values: dict[str, Any] = {}
        self._grid = QGridLayout()
        self._grid.setSpacing(TIGHT)
        self._grid.setColumnStretch(1, 1)
        self.setLayout(column(self._grid, *([] if message else [self.message]), spacing=TIGHT))

    def heading(self, text: str, name: str = "") -> None:
        widget = label(text, bold=True)
        widget.setContentsMargins(0, SPACE if self._grid.count() else 0, 0, 0)
        self.wide(widget, name)

    def wide(self, widget: QWidget, name: str = "") -> None:
        self._grid.addWidget(widget, self._grid.rowCount(), 0, 1, 3)
        self._rows.setdefault(name, []).append(widget)

    def _add(self, name: str, about: Label, field: QWidget, show: Callable[[Any], None], after: QWidget | None) -> None:
        at = self._grid.rowCount()
        caption = label(tr(about.title))
        caption.setBuddy(field)
        field.setAccessibleName(tr(about.heading))
        for widget in (caption, field):
            widget.setToolTip(tip(tr(about.help)))
        self._grid.addWidget(caption, at, 0)
        self._grid.addWidget(field, at, 1, 1, 1 if after else 2)
        if after:
            self._grid.addWidget(after, at, 2)
        self.fields[name], self._showers[name] = field, show
        self._rows[name] = [caption, field, *([after] if after else [])]

    def _line(self, name: str, parse: Callable[[str], object]) -> LineField:
        field = LineField()
        field.finished.connect(lambda: self.submit(name, lambda: parse(field.text())))
        field.reverted.connect(lambda: self._report(name, ""))
        return field

    def number(
        self,
        name: str,
        about: Label,
        *,
        empty: str = "",
        presets: Mapping[str, float] | None = None,
        helpers: Mapping[str, Callable[[], object]] | None = None,
    ) -> None:
        """With `empty`, the field may be left blank, and that text says what blank means."""
        field = self._line(name, lambda text: None if empty and not text.strip() else typed_number(text, about.unit))
        field.setPlaceholderText(empty)
        field.setMinimumWidth(64)
        after = QWidget()
        self.units[name] = label(about.unit, muted=True)
        parts: list[QWidget | None] = [self.units[name], None]
        if presets or helpers:
            parts.append(self._presets(name, presets or {}, helpers or {}))
        after.setLayout(row(*parts, spacing=2))
        self._add(name, about, field, lambda value: field.show_text(shown_number(value)), after)

    def _presets(
        self, name: str, presets: Mapping[str, float], helpers: Mapping[str, Callable[[], object]]
    ) -> QToolButton:
        opener = tool_button(menu := QMenu(self))
        opener.setObjectName("presets")
        opener.setToolTip(tip(tr("Named values and calculators")))
        opener.setAccessibleName(tr("Named values and calculators"))
        for title, value in presets.items():
            item = menu.addAction(f"{tr(title)}\t{format_number(value)}")
            item.setCheckable(True)
            item.triggered.connect(lambda _=False, value=value: self.submit(name, lambda: value))
            menu.aboutToShow.connect(lambda item=item, value=value: item.setChecked(self._values.get(name) == value))
        menu.addSeparator()
        for title, helper in helpers.items():
            menu.addAction(title).triggered.connect(lambda _=False, helper=helper: helper())
        return opener

    def text(self, name: str, about: Label, *, empty: str = "") -> None:
        field = self._line(name, lambda text: storable_text(text).strip())
        field.setPlaceholderText(empty)
        self._add(name, about, field, field.show_text, None)

    def day(self, name: str, about: Label, *, empty: str = "") -> None:
        """A date in any form that leaves no doubt. Blank is None, and `empty` says what that means."""
        field = self._line(name, lambda text: read_date(text) if text.strip() else None)
        field.setPlaceholderText(empty or tr("such as 2026-01-31"))
        self._add(name, about, field, lambda day: field.show_text(day.isoformat() if day else ""), None)

    def notes(self, name: str, about: Label, lines: int = 3) -> None:
        field = NotesField(lines)
        field.setPlaceholderText(tr(about.words))
        field.setToolTip(tip(tr(about.help)))
        field.setAccessibleName(tr(about.words))
        field.finished.connect(lambda: self.submit(name, lambda: storable_text(field.toPlainText())))
        self.wide(field, name)
        self.fields[name], self._showers[name] = field, field.show_text

    def choice(self, name: str, about: Label, options: Iterable[tuple[Any, str]]) -> None:
        field = Choice(options, narrow=True)
        field.chosen.connect(lambda value: self.submit(name, lambda: value))
        self._add(name, about, field, field.show_value, None)

    def flag(self, name: str, about: Label) -> None:
        field = check_box(tr(about.words), tr(about.help))
        field.clicked.connect(lambda checked: self.submit(name, lambda: checked))
        self.wide(field, name)
        self.fields[name], self._showers[name] = field, field.setChecked

    def submit(self, name: str, read: Callable[[], object]) -> None:
        try:
            self._commit(name, read())
        except InputError as error:
            self._report(name, error.cause)
            return
        self._report(name, "")
        if name in self._values:
            if isinstance(field := self.fields[name], LineField):
                field.show_text(field.text(), force=True)
            self._showers[name](self._values[name])

    def _report(self, name: str, cause: str) -> None:
        if not (self.errors.pop(name, "") or cause):
            return
        field = self.fields[name]
        if cause:
            self.errors[name] = f"{field.accessibleName() or field.text()}: {cause}"
        self.message.report(next(reversed(self.errors.values()), ""))
        field.setProperty("refused", bool(cause))
        field.style().polish(field)

    def commit_all(self) -> bool:
        """Take the edit under the cursor. False while any field is refused."""
        for field in self.fields.values():
            if isinstance(field, LineField | NotesField) and not field.isHidden():
                field.commit()
        return not self.errors

    def forget_errors(self) -> None:
        for name in list(self.errors):
            self._report(name, "")

    def focus(self, name: str) -> None:
        """Ready for a value to be typed in it."""
        self.fields[name].setFocus(Qt.FocusReason.TabFocusReason)
        if isinstance(self.fields[name], LineField):
            self.fields[name].selectAll()

    def show_values(self, values: Mapping[str, Any] | object, *, keep_refused: bool = False) -> None:
        """From a mapping or an object's attributes. A refused entry gives way to the value in force, unless kept."""
        found = (
            values
            if isinstance(values, Mapping)
            else {n: getattr(values, n) for n in self._showers if hasattr(values, n)}
        )
        for name in found.keys() & self._showers.keys():
            if keep_refused and name in self.errors and self._values.get(name) == found[name]:
                continue
            self._values[name] = found[name]
            self._showers[name](found[name])
            if not self.fields[name].hasFocus():
                self._report(name, "")

    def show_rows(self, names: Iterable[str], visible: bool) -> None:
        for name in names:
            for widget in self._rows[name]:
                widget.setVisible(visible)
            if not visible:
                self._report(name, "")

    def enable_rows(self, names: Iterable[str], enabled: bool) -> None:
        for widget in (widget for name in names for widget in self._rows[name]):
            widget.setEnabled(enabled)


class ValuesForm(Form):
    """A form that keeps its own values, for the settings of a dialog or a study."""

    edited = Signal()

    def __init__(self, values: Mapping[str, Any], check: Callable[[dict[str, Any]], object] = lambda _: None) -> None:
        super().__init__(self._store)
        self.values, self._check = dict(values), check

    def _store(self, name: str, value: object) -> None:
        self._check(self.values | {name: value})
        self.values[name] = value
        self.show_values({name: value})
        self.edited.emit()

    def update_values(self, **changes: object) -> None:
        self.values |= changes
        self.show_values(self.values)


def accept_if_valid(dialog: QDialog, *forms: Form) -> None:
    """For a dialog's `accept`: take the edit under the cursor, and stay open while any field is refused."""
    for form in forms:
        form.commit_all()
    if not any(form.errors for form in forms):
        QDialog.accept(dialog)


class FormDialog(QDialog):
    """A form between some words and the buttons. It stays open while a field is refused."""

    def __init__(self, parent: QWidget, title: str, form: ValuesForm) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(480)
        self.form = form

    def lay_out(self, ok_text: str, about: str, *parts: Part) -> None:
        """With no `parts`, the form is the only one."""
        self.buttons, self.ok = ok_cancel(self, ok_text)
        self.setLayout(column(label(about, wrap=True), *(parts or [self.form]), self.buttons, margin=WIDE))
        self.form.update_values()

    def take_values(self) -> None:
        """Runs on OK, once every field is valid. An `InputError` is shown under the form, and the dialog stays open."""

    def accept(self) -> None:
        if not self.form.commit_all():
            return
        try:
            self.take_values()
        except InputError as error:
            self.form.message.report(str(error))
        else:
            super().accept()
