"""Messages, questions and file choosers."""

import contextlib
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFileDialog, QMessageBox, QPushButton, QWidget

from engine.model import Cancelled, InputError
from ui.state.settings import settings
from ui.text import tr
from ui.widgets.waiting import run_modal

APP_NAME = "MSIL Workbench"


def ask(
    parent: QWidget | None,
    text: str,
    answers: Sequence[str],
    details: str = "",
    *,
    warning: bool = False,
    default: int = 0,
) -> int:
    """The index of the answer. The last is what Escape gives."""
    box = QMessageBox(parent)
    box.setWindowTitle(APP_NAME)
    box.setIcon(
        QMessageBox.Icon.Warning
        if warning
        else QMessageBox.Icon.Question
        if answers[1:]
        else QMessageBox.Icon.Information
    )
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText(text[:2000])
    box.setDetailedText(details)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[default])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((index for index, each in enumerate(buttons) if each is clicked), len(answers) - 1)


def warn(parent: QWidget | None, text: str) -> None:
    ask(parent, text, [tr("OK")], warning=True)


@contextlib.contextmanager
def explained(parent: QWidget | None) -> Iterator[None]:
    """Show bad input in a message, and let a cancelled job pass in silence."""
    try:
        yield
    except InputError as error:
        warn(parent, str(error))
    except Cancelled:
        return


def ok_cancel(dialog: QDialog, ok_text: str) -> tuple[QDialogButtonBox, QPushButton]:
    box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    ok = box.addButton(ok_text, QDialogButtonBox.ButtonRole.AcceptRole)
    box.accepted.connect(dialog.accept)
    box.rejected.connect(dialog.reject)
    return box, ok


def accepted(dialog: QDialog) -> bool:
    """Run a dialog once. Its fields can be read until control returns to the event loop."""
    answer = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return answer


def _folder(kind: str = "work") -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(
        str(settings().value(f"folders/{kind}", "")) or (documents if os.path.isdir(documents) else Path.home())
    )


def remembered(name: str | Path | None, kind: str = "work") -> Path | None:
    """The next chooser for files of this kind opens in the file's folder."""
    if name:
        settings().setValue(f"folders/{kind}", str(Path(name).parent))
    return Path(name) if name else None


def choose_open(parent: QWidget, title: str, kind: str, suffixes: Sequence[str], folder: str = "others") -> Path | None:
    """What is saved goes to the "work" folder, and never to where a supplier's file or a logo came from."""
    filters = f"{kind} ({' '.join(f'*{suffix}' for suffix in suffixes)});;{tr('All files')} (*)"
    return remembered(QFileDialog.getOpenFileName(parent, title, str(_folder(folder)), filters)[0], folder)


def choose_save(parent: QWidget, title: str, stem: str, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` maps suffixes to their names. The path that comes back always has one of them."""
    filters = {f"{name} (*{suffix})": suffix for suffix, name in kinds.items()}
    safe = re.sub(r'[<>:"/\\|?*\s]+', " ", stem).strip(" .")[:80] or "untitled"
    name, chosen = QFileDialog.getSaveFileName(
        parent, title, str(_folder() / f"{safe}{next(iter(kinds))}"), ";;".join(filters)
    )
    if name and Path(name).suffix.lower() not in kinds:
        name += filters.get(chosen, next(iter(kinds)))
        question = tr("{} exists. Replace it?").format(Path(name).name)
        exists = run_modal(parent, tr("Looking…"), lambda _: os.path.exists(name), "never")
        if exists and ask(parent, question, [tr("Replace"), tr("Cancel")]):
            return None
    return remembered(name)
