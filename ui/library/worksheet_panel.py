"""How a failure-mode worksheet is summed, and the classes of the modes that have only words."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from engine.sheets.grid import column_letters
from engine.suppliers.labels import label_key
from engine.suppliers.reading import Mode, Reading
from engine.suppliers.vocabulary import CLASSES, MEANINGS
from ui.library.marks import meaning_name
from ui.text import label, tip, tr
from ui.widgets.builders import Choice, column
from ui.widgets.tables import list_like

_MOST_MODES, _MODES_IN_SIGHT = 300, 4


class WorksheetPanel(QWidget):
    classed = Signal(str, object)
    """The `label_key` of a mode's words, and its class or None."""

    def __init__(self) -> None:
        super().__init__()
        self.roles, self.worked_row = label(wrap=True), label(wrap=True)
        self.modes = QTableWidget(0, 2)
        list_like(self.modes).setAccessibleName(tr("Classes of failure modes"))
        self.modes.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.modes.horizontalHeader().hide()
        self.modes.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.choices: dict[str, Choice] = {}
        title = label(tr("How the worksheet is summed"), bold=True)
        self.setLayout(column(title, self.roles, self.worked_row, self.modes, spacing=3))

    def show_reading(self, reading: Reading | None) -> None:
        self.setVisible(reading is not None)
        if not (reading and reading.outline):
            return
        named = ((index, meaning_name(meaning)) for index, meaning in reading.outline.meanings.items())
        self.roles.setText(" · ".join(f"{column_letters(index)}:\u00a0{name}" for index, name in named if name))
        self.worked_row.setText(reading.worked_row)
        self.worked_row.setVisible(bool(reading.worked_row))
        modes = dict(list({label_key(mode.words): mode for mode in reading.modes if mode.words}.items())[:_MOST_MODES])
        if modes.keys() != self.choices.keys():  # else the list in use stays as it is
            self._list_modes(modes)
        for key, mode in modes.items():
            self.choices[key].show_value(mode.given)
        self.modes.setVisible(bool(modes))

    def _list_modes(self, modes: dict[str, Mode]) -> None:
        options = [(None, tr("Choose its class…")), *((m, tr(name)) for m, name in MEANINGS.items() if m in CLASSES)]
        self.choices = {}
        self.modes.setRowCount(len(modes))
        for row, (key, mode) in enumerate(modes.items()):
            choice = self.choices[key] = Choice(options)
            choice.setAccessibleName(mode.words)
            choice.chosen.connect(lambda name, key=key: self.classed.emit(key, name))
            self.modes.setItem(row, 0, item := QTableWidgetItem(mode.words))
            item.setToolTip(tip(mode.words))
            self.modes.setCellWidget(row, 1, choice)
            self.modes.setColumnWidth(1, choice.sizeHint().width())
        height = self.modes.verticalHeader().defaultSectionSize()
        self.modes.setFixedHeight(height * min(len(modes), _MODES_IN_SIGHT) + 4)
