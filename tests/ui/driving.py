"""Drives the window as a user does, with mouse and key events."""

import time

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QMouseEvent, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from engine.studies.assessment import Depth
from ui.chain.view import component_mime
from ui.state import tasks

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QApplication.sendPostedEvents()  # within a posted event, processEvents can pass over those behind it
        QApplication.processEvents()
        time.sleep(0.001)


def settle():
    """Until all background work has been delivered and drawn."""
    QApplication.processEvents()
    wait_until(lambda: not tasks._running)
    QApplication.processEvents()


def assessed(document):
    """Until the margins and the draws are in too, which wait for a pause in the editing."""
    wait_until(lambda: document.assessment and document.assessment.depth == Depth.FULL)
    settle()
    return document.assessment


def focus(widget):
    widget.window().activateWindow()
    widget.setFocus()
    wait_until(widget.hasFocus, 5)


def click(button):
    assert button.isEnabled() and button.isVisible()
    QTest.mouseClick(button, LEFT, pos=QPoint(8, button.height() // 2))
    settle()


def press(widget, keys):
    focus(widget)
    for each in keys.split():
        QTest.keySequence(QApplication.focusWidget(), each)
    settle()


def type_in(field, text, then=Qt.Key.Key_Return):
    focus(field)
    field.selectAll()
    QTest.keyClick(field, Qt.Key.Key_Delete)
    QTest.keyClicks(field, str(text))
    if then:
        QTest.keyClick(field, then)
    settle()


def in_dialog(trigger, *steps):
    """Call `trigger`, and give each modal dialog that it opens to the next step. A step must close its dialog."""
    waiting, failures, busy = list(steps), [], []

    def look():
        dialog = QApplication.activeModalWidget()
        if dialog and dialog not in busy and dialog.windowTitle() != "Please wait":
            busy.append(dialog)
            QTimer.singleShot(0, lambda: serve(dialog))

    def serve(dialog):
        try:
            assert waiting, f"unexpected dialog: {getattr(dialog, 'text', dialog.windowTitle)()}"
            settle()
            waiting.pop(0)(dialog)
        except BaseException as error:
            failures.append(error)
            dialog.done(0)

    timer = QTimer(interval=5)
    timer.timeout.connect(look)
    timer.start()
    try:
        result = trigger()
        wait_until(lambda: failures or not waiting, 20)
    finally:
        timer.stop()
    if failures:
        raise failures[0]
    settle()
    return result


def answer(text, saying=""):
    """A step for `in_dialog` that checks a message and presses one of its buttons."""

    def step(box):
        assert saying in box.text()
        next(button for button in box.buttons() if button.text().startswith(text)).click()

    return step


def choose_in_menu(*texts):
    menu = QApplication.activePopupWidget()
    assert isinstance(menu, QMenu)
    owner = menu
    for text in texts:
        item = next(action for action in owner.actions() if text in action.text())
        owner = item.menu()
    if len(texts) == 1:
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(item).center())
    else:
        menu.close()
        item.trigger()
    settle()


def drag_event(kind, point, *arguments):
    """Later versions of Qt want a QPointF, which earlier ones do not take."""
    try:
        return kind(QPointF(point), *arguments)
    except TypeError:
        return kind(point, *arguments)


class Editor:
    """The chain tab, by what is seen on it."""

    def __init__(self, window):
        self.tab = window.show_tab("chain")
        self.view, self.inspector = self.tab.view, self.tab.inspector
        settle()

    def point(self, scene_point):
        self.view.ensureVisible(scene_point.x(), scene_point.y(), 1, 1, 40, 40)
        return self.view.mapFromScene(scene_point)

    def handle(self, place):
        """A device's middle, or the name of a stage or a function."""
        rect = self.view.diagram.rect_of(place)
        return self.point(rect.center() if place.depth > 1 else rect.topLeft() + QPoint(34, 8))

    def click(self, place, modifiers=PLAIN):
        QTest.mouseClick(self.view.viewport(), LEFT, modifiers, self.handle(place))
        settle()

    def click_voter(self, place):
        block = self.view.diagram.block_of(place)
        QTest.mouseClick(self.view.viewport(), LEFT, PLAIN, self.point(block.origin + block.shape.voter.center()))

    def _lit(self, kind, place, position):
        return next(
            t for t in self.view.targets if (t.kind, t.place, t.position) == (kind, place, position)
        ).light.center()

    def find(self, words):
        type_in(self.tab.components.list.search, words, then=None)
        return self.tab.components.list.current

    def drop(self, words, kind, place, position=0, modifiers=PLAIN):
        """Search the palette, and drag its first hit onto one of the targets that light up."""
        data, viewport, copy = component_mime(self.find(words)), self.view.viewport(), Qt.DropAction.CopyAction
        for event in (QDragEnterEvent, QDragMoveEvent):
            QApplication.sendEvent(viewport, drag_event(event, QPoint(30, 30), copy, data, LEFT, modifiers))
        point = self.point(self._lit(kind, place, position))
        QApplication.sendEvent(viewport, drag_event(QDragMoveEvent, point, copy, data, LEFT, modifiers))
        assert (self.view.aimed.kind, self.view.aimed.place) == (kind, place)
        QApplication.sendEvent(viewport, QDropEvent(point, copy, data, LEFT, modifiers, QEvent.Type.Drop))
        settle()

    def drag(self, moved, kind, place, position, modifiers=PLAIN):
        viewport, start = self.view.viewport(), self.handle(moved)
        QTest.mousePress(viewport, LEFT, PLAIN, start)
        self.move_to(start + QPoint(20, 0), modifiers)
        self.move_to(end := self.point(self._lit(kind, place, position)), modifiers)
        QTest.mouseRelease(viewport, LEFT, modifiers, end)
        settle()

    def move_to(self, point, modifiers=PLAIN):
        viewport = self.view.viewport()
        event = QMouseEvent(
            QEvent.Type.MouseMove, point, viewport.mapToGlobal(point), Qt.MouseButton.NoButton, LEFT, modifiers
        )
        QApplication.sendEvent(viewport, event)


def page_of(window, example, tab, key):
    if example:
        window.files.open_example(example)
    page = window.show_tab(tab).open(key)
    settle()
    return page


def drawer_of(page, key):
    if page.drawers.current != key:
        click(page.drawers.buttons[key])
    return page.drawers.drawers[key].content


def every_page(window):
    """Each page in turn by its key, brought to the front."""
    for key in window.tabs.keys:
        tab = window.show_tab(key)
        for inner in getattr(tab, "keys", [None]):
            page = tab.open(inner) if inner else tab
            settle()
            yield inner or key, page


def profile_form(window):
    window.show_profile()
    settle()
    return window.profile.form


def new_project_in(window, kind="empty"):
    in_dialog(lambda: window.files.new(kind), lambda dialog: dialog.ok.click())


def follow_link(sentences, index=0, words="Go"):
    """Click the so-manieth link of some text."""
    cursor = sentences.document().find(words, 0, QTextDocument.FindFlag.FindCaseSensitively)
    for _ in range(index):
        cursor = sentences.document().find(words, cursor, QTextDocument.FindFlag.FindCaseSensitively)
    sentences.setTextCursor(cursor)
    QTest.mouseClick(sentences.viewport(), LEFT, pos=sentences.cursorRect(cursor).center() - QPoint(4, 0))
    settle()
