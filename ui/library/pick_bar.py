"""Under the supplier's file: the number that was clicked or typed, and buttons that say what it is."""

from dataclasses import replace
from functools import partial
from itertools import groupby

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLineEdit, QMenu, QSizePolicy, QWidget

from engine.suppliers import Choices
from engine.suppliers.choices import Key, Passage, Pick
from engine.suppliers.components import Offer
from engine.suppliers.picking import belongs_to, can_stand_alone, new_key
from engine.suppliers.suggesting import NAME, UNITS, Suggestion, suggestions
from engine.suppliers.vocabulary import MEANINGS
from ui.text import label, menu_text, tip, tr
from ui.theme import TIGHT
from ui.widgets.builders import Choice, button, column, row, tool_button

_BUTTONS = 3


class PickBar(QWidget):
    picked = Signal(object, object)
    """With the user's new choices, and the key of the component that they change."""

    def __init__(self) -> None:
        super().__init__()
        self._passage, self._choices = Passage(""), Choices()
        self._mended: str | None = None
        self._offer: Offer | None = None
        self._history: list[Key] = []
        """The component of each pick so far."""
        self._suggestions: list[Suggestion] = []
        self.words = label(bold=True)
        self.words.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.text = QLineEdit(placeholderText=tr("or type it, with its unit"))
        self.text.setAccessibleName(tr("The figure or the name"))
        self.text.setFixedWidth(170)
        self.text.textChanged.connect(self._suggest)
        self.buttons = [button("", partial(self._take_shown, at)) for at in range(_BUTTONS)]
        self.others = QMenu(tr("Something else"), self)
        self.others.aboutToShow.connect(self._list_others)
        self._others_button = tool_button(self.others)
        self.target = Choice(hint=tr("To add it to another component, select that in the list first"), narrow=True)
        self._is_target_chosen = False
        self.target.chosen.connect(self._note_target)
        self.undo_button = button(
            tr("Take back"), self._take_back, tr("Take back the last figure that you pointed out")
        )
        self.undo_button.setEnabled(False)
        self._lead = label()
        self._lead.setMinimumHeight(self.undo_button.sizeHint().height())
        meanings = row(self._lead, *self.buttons, self._others_button, None)
        target = row(label(tr("Add it to")), (self.target, 1), self.undo_button)
        self.setLayout(column(row((self.words, 1), self.text), meanings, target, spacing=TIGHT))
        self.setMinimumWidth(420)  # so that longer buttons do not widen it
        self.setFixedHeight(self.sizeHint().height())
        self.point_at(self._passage)

    def follow(self, choices: Choices) -> None:
        self._choices = choices

    def show_offer(self, offer: Offer | None) -> None:
        """The selected component, to which a figure can be added."""
        self._offer = offer if offer and offer.entry else None
        self._suggest()

    def point_at(self, passage: Passage, mended: str | None = None) -> None:
        """`mended` is what the user has typed over it."""
        self._passage, self._mended = passage, mended
        self.text.setText(passage.text if mended is None else mended)
        self._suggest()
        self._show_words()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_words()

    def _show_words(self) -> None:
        words = f"“{self._passage.words}”" if self._passage.words else tr("Click a missing figure or name")
        self.words.setText(
            self.fontMetrics().elidedText(
                words, Qt.TextElideMode.ElideMiddle, int(0.88 * (self.width() - self.text.width()))
            )
        )
        self.words.setToolTip(tip(words))

    def _suggest(self) -> None:
        text = self.text.text().strip()
        entry = self._offer.entry if self._offer else None
        known = entry.figures if entry and entry.citations else ()
        found = [*suggestions(text, self._passage.labels, known), Suggestion(NAME, "")] if text else []
        self._suggestions = found
        for at, each in enumerate(self.buttons):
            each.setVisible(at < len(found))
            each.setText(menu_text(tr(str(found[at]))) if at < len(found) else "")
        self._others_button.setVisible(len(found) > _BUTTONS)
        self._lead.setText(tr("It is") if found else tr("Then say here what it is."))
        self._preset_target()

    def _list_others(self) -> None:
        """Fills the menu of all meanings: always in the same order, with the units of a figure under it."""
        self.others.clear()
        for submenu in self.others.findChildren(QMenu):  # clear() leaves them alive
            submenu.deleteLater()
        order, found = [*UNITS, NAME], self._suggestions
        for meaning, group in groupby(
            sorted(found, key=lambda each: order.index(each.meaning)), lambda each: each.meaning
        ):
            its, name = list(group), tr(MEANINGS[meaning])
            menu = self.others.addMenu(name) if len(its) > 1 else self.others
            for each in its:
                menu.addAction(tr(each.unit) if len(its) > 1 else name).triggered.connect(
                    lambda _=False, each=each: self.take(each)
                )

    def _note_target(self) -> None:
        self._is_target_chosen = True

    def _preset_target(self) -> None:
        self._is_target_chosen = False
        offer, meaning = self._offer, self._suggestions[0].meaning if self._suggestions else NAME
        self.target.set_options([(None, tr("a new component")), *([(offer.key, offer.name)] if offer else [])])
        self.target.show_value(offer.key if offer and offer.entry and belongs_to(offer.entry, meaning) else None)

    def _take_shown(self, at: int) -> None:
        self.take(self._suggestions[at])

    def take(self, suggestion: Suggestion) -> None:
        """Adds the number to a component with this meaning, and ticks that component."""
        choices = self._choices
        is_an_addition = self._offer and not (self._is_target_chosen or can_stand_alone(suggestion.meaning))
        key = (self._offer.key if self._offer and is_an_addition else self.target.value) or new_key(choices)
        is_its_cell = self.text.text() == self._mended  # and so follows any further mend
        pick = Pick(
            self._passage, self._passage.text if is_its_cell else " ".join(self.text.text().split()), *suggestion
        )
        names = {other: name for other, name in choices.names.items() if other != key or pick.meaning != NAME}
        picks = {**choices.picks, key: (*choices.picks.get(key, ()), pick)}
        self._history.append(key)
        self._change(replace(choices, picks=picks, names=names, unticked=choices.unticked - {key}), key)
        self.point_at(Passage("", cell=self._passage.cell, page=self._passage.page))

    def _take_back(self) -> None:
        key, picks = self._history.pop(), self._choices.picks
        self._change(replace(self._choices, picks={**picks, key: picks[key][:-1]}), key)

    def _change(self, choices: Choices, key: Key) -> None:
        self.undo_button.setEnabled(bool(self._history))
        self.picked.emit(choices, key)
