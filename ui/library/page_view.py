"""A manual's pages in the import preview, with the cells that were read marked on them."""

from collections.abc import Iterator

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QImage, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QScrollArea, QSpinBox, QWidget

from engine.model import InputError
from engine.sheets.grid import Box, text_of
from engine.suppliers import Choices, Imported, mended_sheet
from engine.suppliers.choices import Key
from engine.suppliers.manuals import WHOLE_PAGE, Manual, Picture, with_frame
from engine.suppliers.places import PrintedPlaces
from ui.drawing.theme import LIGHT
from ui.library.marks import Marks
from ui.library.page_canvas import PageCanvas, Patch
from ui.state.tasks import Runner
from ui.text import label, tr
from ui.widgets.builders import action, button, column, row, tool_button
from ui.widgets.dialogs import explained
from ui.widgets.waiting import run_modal

_ZOOMS = (0.5, 0.75, 1.0, 1.5, 2.0, 3.0)
"""Of the width that fits."""
_MOST_PIXELS = 4000
_Key = QKeySequence.StandardKey


class PageView(QWidget):
    reframed = Signal(object)
    """With the manual as it is after a frame was drawn or taken back."""

    def __init__(self, manual: Manual) -> None:
        super().__init__()
        self._manual, self._choices, self._result = manual, Choices(), Imported()
        self._earlier: list[Manual] = []
        """As it was before each frame."""
        self._zoom, self._aspect = _ZOOMS.index(1.0), 2**0.5
        self._sought: Box | None = None
        """To be scrolled to once the page is drawn."""
        self._runner, self._redraw = Runner(self), QTimer(self, singleShot=True, interval=0)
        self._redraw.timeout.connect(self._render)
        self.canvas, self.area = PageCanvas(), QScrollArea()
        self.canvas.framed.connect(self._frame)
        self.area.setWidget(self.canvas)
        self.area.setAlignment(Qt.AlignmentFlag.AlignHCenter)
        self.area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.number = QSpinBox(minimum=1, maximum=manual.page_count)
        self.number.setKeyboardTracking(False)
        self.number.setAccessibleName(tr("Page"))
        self.number.valueChanged.connect(self._turn)
        steps = (
            action(self, "◀", self.number.stepDown, "Alt+Left", tr("The page before")),
            action(self, "▶", self.number.stepUp, "Alt+Right", tr("The next page")),
        )
        zooms = (
            action(self, "−", lambda: self._zoom_by(-1), _Key.ZoomOut, tr("Smaller")),
            action(self, "+", lambda: self._zoom_by(1), _Key.ZoomIn, tr("Larger")),
        )
        self.whole_button = button(
            tr("Read this page"),
            lambda: self._frame(WHOLE_PAGE),
            tr("Look for tables on a page that was passed over"),
        )
        self.unframe_button = button(
            tr("Undo frame"), lambda: self._take(self._earlier.pop()), tr("Take back the last frame")
        )
        self.unframe_button.setEnabled(False)
        place = label(tr("Page")), self.number, label(tr("of {}").format(manual.page_count))
        tools = row(*place, *map(tool_button, (*steps, *zooms)), None, self.whole_button, self.unframe_button)
        key = tr("Outlined: label. Shaded: read. Drag a frame round a table that was missed or misread.")
        self.setLayout(column(tools, (self.area, 1), label(key, muted=True, wrap=True), margin=4))

    @property
    def page(self) -> int:
        return self.number.value()

    def show_import(self, choices: Choices, result: Imported) -> None:
        self._choices, self._result = choices, result
        self._mark()

    def point_at(self, key: Key) -> None:
        """Turns to a cell's page, and brings the cell into sight."""
        if spots := self._manual.sheets[key[0]].spots:
            spot = PrintedPlaces(spots=spots).spot(key[1])
            self.number.setValue(spot.page)
            self.canvas.current, self._sought = key, spot.box
            self.canvas.update()
            self._scroll()

    def stop(self) -> None:
        self._redraw.stop()
        self._runner.drop()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        self._redraw.start(100)

    def _frame(self, box: Box) -> None:
        manual, page = self._manual, self.page
        with explained(self):
            framed = run_modal(self, tr("Reading the frame…"), lambda _: with_frame(manual, page, box), "abandon")
            self._earlier.append(manual)
            self._take(framed)

    def _take(self, manual: Manual) -> None:
        self._manual = manual
        self.unframe_button.setEnabled(bool(self._earlier))
        self.reframed.emit(manual)

    def _turn(self) -> None:
        self.canvas.image, self.canvas.note, self._sought = QImage(), "", None
        self.area.verticalScrollBar().setValue(0)
        self._runner.drop()
        self._mark()
        self._redraw.start(0)

    def _zoom_by(self, steps: int) -> None:
        self._zoom = min(max(self._zoom + steps, 0), len(_ZOOMS) - 1)
        self._sought = next((patch.box for patch in self.canvas.patches if patch.key == self.canvas.current), None)
        self._fit()
        self._render()

    def _fit(self) -> None:
        width = max(self.area.viewport().width(), 100) * _ZOOMS[self._zoom]
        self.canvas.resize(int(width), int(width * self._aspect))

    def _render(self) -> None:
        manual, page = self._manual, self.page
        side = min(int(max(self.canvas.width(), self.canvas.height()) * max(self.devicePixelRatioF(), 2)), _MOST_PIXELS)
        self._runner.start(lambda _: manual.picture(page, side), self._show_picture, self._show_failure)

    def _show_picture(self, picture: Picture) -> None:
        image = QImage(picture.rgb, picture.width, picture.height, picture.stride, QImage.Format.Format_RGB888)
        self.canvas.image, self._aspect = image.copy(), min(picture.height / picture.width, 20)
        self._fit()
        self._scroll()
        self.canvas.update()

    def _show_failure(self, failure: InputError) -> None:
        self.canvas.note = tr("This page cannot be shown: {}").format(failure.cause)
        self.canvas.update()

    def _scroll(self) -> None:
        if self._sought and not self.canvas.image.isNull():
            middle, view = self.canvas.rectangle(self._sought).center().toPoint(), self.area.viewport()
            self.area.ensureVisible(middle.x(), middle.y(), view.width() // 4, view.height() // 3)
            self._sought = None

    def _mark(self) -> None:
        self.canvas.patches = list(self._patches())
        self.canvas.frames = [box for page, box in self._manual.frames if page == self.page]
        self.whole_button.setEnabled(not self.canvas.patches)
        self.canvas.update()

    def _patches(self) -> Iterator[Patch]:
        for number, printed in enumerate(self._manual.sheets):
            own = {at: s for at, s in printed.spots.items() if s.page == self.page and at not in printed.anchors}
            if not own:
                continue
            sheet, marks = mended_sheet(self._manual, number, self._choices), Marks(self._result, number)
            for position, spot in own.items():
                read = tr("Read as “{}”").format(text_of(sheet.cell(*position))[:300])
                hint, use = "\n".join(filter(None, (marks.hint(position), read))), marks.use(position)
                colour, is_label = marks.colour(position, LIGHT), bool(use and use[1])
                yield Patch((number, position), spot.box, colour, is_label, marks.sign(position), hint)
