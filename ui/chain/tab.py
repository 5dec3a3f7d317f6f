"""The Control chain tab: the diagram or an aggregate's six inputs, and the Markov view."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QStackedWidget, QWidget

from engine.studies.findings import Link
from engine.wording.labels import AGGREGATE_LABELS
from ui.chain.actions import ChainActions
from ui.chain.controller import Controller
from ui.chain.inspector import Inspector
from ui.chain.markov_page import MarkovPage
from ui.chain.palette import Palette
from ui.chain.view import ChainView
from ui.state.document import Document
from ui.text import label, tr
from ui.theme import LEAD, TIGHT, WIDE
from ui.widgets.builders import action, button, column, fill_menu, overlaid, panel, row, splitter, toggle, tool_row
from ui.widgets.dialogs import ask, warn
from ui.widgets.fields import Form


class AggregateForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(partial(document.change_part, tr("Edit the estimate"), "aggregate"))
        self._document = document
        self.heading(tr("Aggregate estimate"))
        self.wide(
            label(
                tr(
                    "One total rate stands for the whole equipment. Five shares, each from 0 to 1, divide it among the "
                    "seven states of the Markov graph."
                ),
                wrap=True,
                muted=True,
            )
        )
        for name, about in AGGREGATE_LABELS.items():
            self.number(name, about)
        self._notes = label(wrap=True)
        self._notes.setContentsMargins(0, WIDE, 0, 0)
        self.wide(self._notes)
        self.setMaximumWidth(560)
        document.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        self.show_values(self._document.project.aggregate)
        self._notes.setText(self._document.project.notes)


class ChainTab(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.controller = Controller(document, self)
        self.view = ChainView(self.controller)
        self.view.setAccessibleName(tr("Diagram of the control chain"))
        self.commands = ChainActions(self.view)
        self.components, self.inspector = Palette(self.controller), Inspector(self.controller)
        self.aggregate, self._empty = AggregateForm(document), self._empty_state()
        canvas = overlaid(self.view, self._empty, Qt.AlignmentFlag.AlignCenter)
        self._editor = splitter(
            [(self.components, 190), (canvas, 880), (self.inspector, 265)], grows=1, remember="chain"
        )
        self._inputs = panel(column(self.aggregate, None, margin=WIDE))
        self.markov: MarkovPage | None = None
        self._stack = QStackedWidget()
        self._stack.addWidget(self._editor)
        self._stack.addWidget(self._inputs)
        hint = tr("The same equipment as the seven states of the published method")
        self.markov_button, self._tools = toggle(tr("View as Markov graph"), self._show_page, hint), self._tool_row()
        tools = row(self._tools, None, self.markov_button)
        self.setLayout(column(tools, (self._stack, 1), margin=TIGHT, spacing=TIGHT))

        action(self, tr("Search components"), self._search, QKeySequence.StandardKey.Find)
        action(self, tr("Go to the diagram"), self.view.setFocus, "F6")
        self.view.edit_wanted.connect(self.inspector.focus_first)
        self.controller.refused.connect(lambda text: warn(self, text))
        self.controller.ask = partial(ask, self, default=-1)
        document.changed.connect(self._show_page)
        document.opened.connect(self._start_over)
        self._show_page()

    def _empty_state(self) -> QWidget:
        lead = label(tr("Which parts must work?"), size=LEAD)
        text = label(
            tr(
                "Find each in the list on the left, and double-click it or drag it here.\n"
                "If a part is not listed, import its supplier's sheet or datasheet."
            ),
            muted=True,
        )
        buttons = row(
            button(tr("Import a supplier's file…"), self.components.list.no_match.import_parts),
            button(tr("Insert an empty two-channel chain"), self.controller.add_1oo2d_chain),
        )
        return panel(column(lead, text, buttons))

    def _tool_row(self) -> QWidget:
        commands = self.commands
        selection = QMenu(tr("Selection"), self)
        selection.aboutToShow.connect(lambda: commands.fill(selection))
        shown = commands.collapse_all, commands.names, None, commands.fit_width, commands.fit_all
        view = fill_menu(QMenu(tr("View"), self), shown), commands.zoom_out, commands.zoom_in
        return panel(
            tool_row(
                (commands.add_function, commands.add_backup, commands.add_chain, selection),
                view,
                (commands.exports.menu,),
            )
        )

    def _show_page(self) -> None:
        project = self._document.project
        page = self._inputs if project.aggregate else self._editor
        if self.markov_button.isChecked():
            if not self.markov:
                self.markov = MarkovPage(self._document)
                self._stack.addWidget(self.markov)
            page = self.markov
        self._stack.setCurrentWidget(page)
        self._tools.setVisible(page is self._editor)
        self._empty.setVisible(not project.functions and not project.stages)

    def _search(self) -> None:
        self.components.list.search.setFocus()
        self.components.list.search.selectAll()

    def _start_over(self) -> None:
        self.markov_button.setChecked(False)
        self._show_page()

    def reveal(self, link: Link) -> None:
        self._start_over()
        self.view.setFocus()  # first, so that an edit under the cursor still goes to the old selection
        self.controller.select([link.place] if link.place else [])
        if link.key:
            self.inspector.focus(link.key)
        elif not self._document.project.stages:
            self._search()


build_tab = ChainTab
