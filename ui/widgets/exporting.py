"""Copying and saving any table or drawing."""

import contextlib
import sys
from collections.abc import Callable

from PySide6.QtCore import QLocale
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from engine.storage.files import write_bytes
from engine.wording.table import Table
from engine.workbook.table_files import CsvStyle, clipboard_text, write_table
from ui.drawing.pictures import Drawing, picture_bytes, to_image
from ui.drawing.table_painter import table_drawing
from ui.text import tr
from ui.widgets.builders import action, fill_menu, tool_button
from ui.widgets.dialogs import choose_save, explained
from ui.widgets.waiting import run_modal

_REGIONAL_SETTINGS = r"Control Panel\International"
_MOST_ROWS_DRAWN = 1000


def _list_separator() -> str | None:
    """The one that Excel expects of a CSV. Only Windows has such a setting."""
    if sys.platform == "win32":
        import winreg

        with contextlib.suppress(OSError), winreg.OpenKey(winreg.HKEY_CURRENT_USER, _REGIONAL_SETTINGS) as key:
            return str(winreg.QueryValueEx(key, "sList")[0])
    return None


class Exports:
    """Copy and save for a drawing, a table or both. A table with no drawing of its own is drawn as it stands."""

    def __init__(
        self,
        owner: QWidget,
        title: Callable[[], str],
        drawing: Callable[[], Drawing] | None = None,
        table: Callable[[], Table] | None = None,
    ) -> None:
        self._owner, self._title, self._drawing, self._table = owner, title, drawing, table
        self.copies = [action(owner, tr("Copy picture"), self._copy_picture, local=True)] if drawing else []
        self.copies += (
            [action(owner, tr("Copy data" if drawing else "Copy table"), self._copy_table, local=True)] if table else []
        )
        kinds = "PNG or SVG" if not table else "PNG, SVG, Excel or CSV" if drawing else "Excel, CSV, PNG or SVG"
        self.save = action(owner, tr(f"Save as {kinds}…"), self._save, local=True)
        self.menu = fill_menu(QMenu(tr("Export"), owner), [*self.copies, self.save])

    def button(self) -> QToolButton:
        """It opens the menu."""
        widget = tool_button(self.menu)
        widget.setObjectName("quiet")
        return widget

    def _picture(self) -> Drawing:
        source = self._drawing or self._table
        assert source
        return table_drawing(shown) if isinstance(shown := source(), Table) else shown

    def _copy_picture(self) -> None:
        QGuiApplication.clipboard().setImage(to_image(self._picture()))

    def _copy_table(self) -> None:
        assert self._table
        QGuiApplication.clipboard().setText(clipboard_text(self._table(), QLocale.system().decimalPoint()))

    def _save(self) -> None:
        owner, table = self._owner, self._table and self._table()
        pictures = {".png": tr("PNG picture"), ".svg": tr("SVG drawing")}
        if table and not self._drawing and len(table.rows) > _MOST_ROWS_DRAWN:
            pictures = {}
        data = {".xlsx": tr("Excel workbook"), ".csv": tr("CSV table")} if table else {}
        if path := choose_save(
            owner, tr("Save as"), self._title(), pictures | data if self._drawing else data | pictures
        ):
            with explained(owner):
                if table and path.suffix.lower() in data:
                    style = CsvStyle.of(QLocale.system().decimalPoint(), _list_separator())
                    run_modal(owner, tr("Saving…"), lambda progress: write_table(path, table, style, progress))
                else:
                    drawn = picture_bytes(path.suffix, self._picture())
                    run_modal(owner, tr("Saving…"), lambda _: write_bytes(path, drawn))
