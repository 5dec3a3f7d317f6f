"""One table of what things cost and what the search may change."""

import itertools
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from engine.editing.channels import can_have
from engine.editing.edits import change_component, change_planning, change_stage
from engine.model import CoverageCost, InputError, Project
from engine.model.voting import RULES
from engine.studies.architectures import votings_to_compare
from engine.studies.improving.choices import other_votings
from engine.wording.labels import voting_text
from engine.wording.prices import RowKey, price_rows, usual_votings_text
from engine.wording.typed import typed_number, typed_numbers
from ui.library.parts import edit_part
from ui.library.picker import pick_component
from ui.state.document import Document
from ui.text import menu_text, tr
from ui.widgets.builders import ErrorLabel, button, check_box, column, row
from ui.widgets.tables import Index, Role

_ITEM, _PRICE, _CHOICES, _LOCKED = range(4)
_SUGGESTED = (0.9, 0.95, 0.99, 0.8, 0.6, 1.0)


class _Cells(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> Any:
        kind = (index.sibling(index.row(), _ITEM).data(Role.UserRole) or [""])[0]
        typed = {"test": (_PRICE, _CHOICES), "intervals": (_CHOICES,), "component": (_PRICE,), "changeover": (_PRICE,)}
        return QLineEdit(parent) if index.column() in typed.get(kind, ()) else None


class PricesEditor(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.tree, self.error = QTreeWidget(), ErrorLabel()
        self.tree.setHeaderLabels([tr(text) for text in ("Item", "Price", "Choices", "Locked")])
        self.tree.setAccessibleName(tr("Prices and choices"))
        self.tree.setItemDelegate(_Cells(self.tree))
        self.tree.setAlternatingRowColors(True)
        self.tree.setSelectionBehavior(QTreeWidget.SelectionBehavior.SelectItems)
        self.tree.setEditTriggers(self.tree.editTriggers() | QTreeWidget.EditTrigger.AnyKeyPressed)
        self.tree.header().setStretchLastSection(False)
        self.tree.header().setSectionResizeMode(_CHOICES, QHeaderView.ResizeMode.Stretch)
        self.tree.setColumnWidth(_ITEM, 460)
        titles = (
            ("Tests", "The coverage, 0 to 1, of each test that you could have"),
            ("Components", "Alternatives that may take its place"),
            ("Stages", "Other voting rules that may be tried"),
        )
        self.groups = [QTreeWidgetItem(self.tree, [tr(title), "", tr(choices)]) for title, choices in titles]
        bold = self.font()
        bold.setBold(True)
        for group, place in itertools.product(self.groups, (_ITEM, _CHOICES)):
            group.setFont(place, bold)
        self.tree.itemChanged.connect(self._typed)
        self.tree.itemDoubleClicked.connect(lambda _, place: self.show_choices() if place == _CHOICES else None)
        self.tree.currentItemChanged.connect(self._enable)
        self.add_test, self.remove_test = (
            button(tr("Price a test"), self._add_test),
            button(tr("Remove the test"), self._remove_test),
        )
        self.choose = button(tr("Change the choices…"), self.show_choices)
        self.keep_sil = check_box(
            tr("No function's SIL may fall"), tr("Otherwise the search may buy availability with safety.")
        )
        self.keep_sil.clicked.connect(lambda kept: self._edit(lambda project: change_planning(project, keep_sil=kept)))
        commands = row(self.add_test, self.remove_test, self.choose, self.keep_sil, None)
        self.setLayout(column(commands, (self.tree, 1), self.error))
        self.error.hint(tr("Type a price in any one currency. Double-click a choice to change it."))
        document.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        """Rows are reused, so that the cursor and the scroll position stay."""
        if not self.isVisible():
            return
        project, stages = self._document.project, self._document.project.stages_by_id()
        with QSignalBlocker(self.tree):
            for group, rows in zip(self.groups, price_rows(project), strict=True):
                while group.childCount() > len(rows):
                    group.takeChild(group.childCount() - 1)
                for index, (key, texts) in enumerate(rows.items()):
                    item = group.child(index) or QTreeWidgetItem(group)
                    item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
                    item.setData(_ITEM, Role.UserRole, key)
                    for place, text in enumerate(texts):
                        item.setText(place, text)
                    if key[0] == "stage":
                        item.setCheckState(
                            _LOCKED, Qt.CheckState.Checked if stages[key[1]].locked else Qt.CheckState.Unchecked
                        )
        self.keep_sil.setChecked(project.planning.keep_sil)
        self.tree.expandAll()
        self._enable()

    @property
    def _current(self) -> RowKey:
        item = self.tree.currentItem()
        return (item.data(_ITEM, Role.UserRole) if item else None) or ("", None)

    def _enable(self) -> None:
        self.remove_test.setEnabled(self._current[0] == "test")
        self.choose.setEnabled(self._current[0] in ("component", "stage"))

    def _edit(self, edit: Callable[[Project], Project]) -> None:
        try:
            self._document.apply(tr("Change the prices and choices"), edit(self._document.project))
        except InputError as error:
            self.error.report(error.cause)
        else:
            self.error.report("")
        self._refresh()

    def _typed(self, item: QTreeWidgetItem, place: int) -> None:
        (kind, key), text = item.data(_ITEM, Role.UserRole), item.text(place)

        def edit(project: Project) -> Project:
            if kind == "stage":
                return change_stage(project, key, locked=item.checkState(_LOCKED) == Qt.CheckState.Checked)
            if kind == "component":
                return change_component(project, key, cost=typed_number(text, "cost"))
            if kind == "changeover":
                return change_planning(project, changeover_cost=typed_number(text, "cost"))
            if kind == "intervals":
                return change_planning(project, intervals=typed_numbers(text, 100) if text.strip() else ())
            costs = list(project.planning.test_costs)
            change = {"cost": typed_number(text, "cost")} if place == _PRICE else {"coverage": typed_number(text)}
            costs[key] = costs[key].replace(**change)
            return change_planning(project, test_costs=costs)

        self._edit(edit)

    def _add_test(self) -> None:
        project = self._document.project
        costs = project.planning.test_costs
        free = (c for c in (project.profile.coverage, *_SUGGESTED) if c not in {cost.coverage for cost in costs})
        new = CoverageCost(coverage=next(free, 0.5), cost=costs[-1].cost if costs else 1)
        self._edit(lambda p: change_planning(p, test_costs=(*costs, new)))
        self.tree.setCurrentItem(self.groups[0].child(len(costs)) or self.groups[0], _PRICE)
        self.tree.setFocus()

    def _remove_test(self) -> None:
        index = self._current[1]
        self._edit(
            lambda p: change_planning(p, test_costs=[c for i, c in enumerate(p.planning.test_costs) if i != index])
        )

    def show_choices(self) -> None:
        (kind, key), project, menu = self._current, self._document.project, QMenu(self)

        def offer(text: str, ticked: bool, edit: Callable[[Project], Project], within: QMenu = menu) -> None:
            item = within.addAction(menu_text(text))
            item.setCheckable(True)
            item.setChecked(ticked)
            item.triggered.connect(lambda: self._edit(edit))

        if kind == "stage":
            stage = project.stages_by_id()[key]
            allowed = set(other_votings(stage, project.components_by_id()))
            more = QMenu(tr("More"), menu)
            for voting in (voting for voting in RULES if voting != stage.voting and can_have(stage, voting)):
                toggled = [each for each in RULES if each in allowed ^ {voting}]
                is_weaker = RULES[voting].fault_tolerance < stage.rule.fault_tolerance
                text = voting_text(voting) + (tr(" (tolerates fewer dangerous faults)") if is_weaker else "")
                is_usual = voting in allowed or voting in votings_to_compare(stage)
                offer(
                    text,
                    voting in allowed,
                    partial(change_stage, stage_id=key, allowed_votings=toggled),
                    menu if is_usual else more,
                )
            menu.addMenu(more)
            menu.addSeparator()
            offer(
                usual_votings_text(stage).capitalize(),
                stage.allowed_votings is None,
                partial(change_stage, stage_id=key, allowed_votings=None),
            )
        elif kind == "component":
            components = project.components_by_id()
            for other in (others := components[key].alternatives):
                offer(
                    components[other].name,
                    True,
                    partial(change_component, key=key, alternatives=[a for a in others if a != other]),
                )
            menu.addAction(tr("Add an alternative…")).triggered.connect(lambda: self.add_alternative(key))
            for part in (components[each] for each in (key, *others)):
                item = menu.addAction(menu_text(tr("Edit '{}'…").format(part.name[:60])))
                item.triggered.connect(lambda _=False, part=part: edit_part(self, self._document, "project", part))
        if not menu.isEmpty():
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.popup(self.tree.viewport().mapToGlobal(self.tree.visualRect(self.tree.currentIndex()).bottomLeft()))

    def add_alternative(self, key: str) -> None:
        part = self._document.project.components_by_id()[key]
        title = tr("An alternative to {}").format(part.name[:60])
        if chosen := pick_component(self, self._document, title, like=part):
            project, other = self._document.project.adopt(chosen)
            alternatives = dict.fromkeys((*project.components_by_id()[key].alternatives, other))
            self._edit(lambda _: change_component(project, key, alternatives=[a for a in alternatives if a != key]))
