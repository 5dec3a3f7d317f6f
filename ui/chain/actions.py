"""The editor's commands, with their keys and menus."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from engine.editing.edits import Place, users_of
from engine.model.voting import RULES, USUAL_VOTINGS
from engine.wording.labels import voting_name, voting_text
from ui.chain.compare import compare
from ui.chain.sharing import add_backup, duplicate_function
from ui.chain.view import ChainView
from ui.drawing.diagram import diagram_drawing
from ui.drawing.pictures import Drawing
from ui.text import menu_text, tr
from ui.widgets.builders import action, fill_menu
from ui.widgets.exporting import Exports

_Key = QKeySequence.StandardKey
_MOST_LISTED = 40


class ChainActions(QObject):
    def __init__(self, view: ChainView) -> None:
        super().__init__(view)
        self._view, self._controller = view, view.controller
        self._menu: QMenu | None = None
        controller, self._conditions = self._controller, dict[QAction, Callable[[Place], bool]]()

        def local(
            text: str,
            slot: Callable[[], object],
            keys: str | _Key | list[str],
            needs: Callable[[Place], bool] | None = None,
        ) -> QAction:
            made = action(view, text, slot, keys, local=True)
            if needs:
                self._conditions[made] = needs
            return made

        def anything(_: Place) -> bool:
            return True

        def in_function(place: Place) -> bool:
            return place.function is not None

        def stage(place: Place) -> bool:
            return place.stage is not None

        self.add_chain = local(tr("Insert 1oo2D chain"), controller.add_1oo2d_chain, "Ctrl+Shift+D")
        self.add_function = local(tr("Add function"), controller.add_function, "Ctrl+Shift+F")
        self.rename = local(tr("Rename or edit"), view.edit_wanted.emit, "F2", anything)
        self.rename.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        self.cut = local(tr("Cut"), controller.cut, _Key.Cut, anything)
        self.copy = local(tr("Copy"), controller.copy, _Key.Copy, anything)
        self.paste = local(tr("Paste"), controller.paste, _Key.Paste)
        self.paste_shared = local(tr("Paste as shared"), partial(controller.paste, shared=True), "Ctrl+Shift+V")
        self.delete = local(tr("Delete"), controller.delete, ["Del", "Backspace"], anything)
        self.select_all = local(tr("Select all stages"), controller.select_all, _Key.SelectAll)
        self.duplicate = local(
            tr("Duplicate the function…"), partial(duplicate_function, view, controller), "Ctrl+D", in_function
        )
        self.add_backup = local(tr("Add a backup…"), partial(add_backup, view, controller), "B", in_function)
        self.collapse = local(tr("Collapse or expand"), controller.toggle_collapsed, "Space", in_function)
        self.collapse_all = local(tr("Collapse or expand all"), controller.collapse_all, "Shift+Space")
        self.include = local(tr("Included in the analysis"), controller.toggle_included, "I", in_function)
        self.include.setCheckable(True)
        self.voting = local(tr("Voting"), lambda: self.show_voting(view.selection_point()), "V", stage)
        self.compare = local(tr("Compare architectures…"), partial(compare, view, controller), "A", stage)
        self.add_channel = local(tr("Add a channel"), controller.add_channel, "R", stage)
        self.remove_channel = local(
            tr("Remove a channel"),
            controller.remove_channel,
            "Shift+R",
            lambda p: stage(p) and controller.project.stages_by_id()[p.stage or ""].rule.redundant,
        )
        self.unshare = local(
            tr("Unshare"), controller.unshare, "U", lambda p: len(users_of(controller.project, p.stage or "")) > 1
        )
        self.moves = [
            local(tr(text), partial(controller.move, *step), f"Ctrl+{key}", anything)
            for text, key, step in (
                ("Move left", "Left", (-1, 0)),
                ("Move right", "Right", (1, 0)),
                ("Move up", "Up", (0, -1)),
                ("Move down", "Down", (0, 1)),
            )
        ]
        self.zoom_in = local(tr("Zoom in"), partial(view.zoom_by, 1.25), ["+", "Ctrl++", "Ctrl+="])
        self.zoom_out = local(tr("Zoom out"), partial(view.zoom_by, 0.8), ["-", "Ctrl+-"])
        self.fit_all = local(tr("Fit all"), view.fit_all, ["0", "Ctrl+0"])
        self.fit_width = local(tr("Fit width"), view.fit_width, "W")
        self.names = local(tr("Show component names"), self._show_names, "N")
        self.names.setCheckable(True)
        self.names.setChecked(view.show_names)
        self.exports = Exports(view, lambda: controller.document.name, self.drawing)
        self.exports.save.setShortcut("Ctrl+Shift+E")
        self.zoom_in.setIconText("+")
        self.zoom_out.setIconText("−")
        view.menu_wanted.connect(self._show_menu)
        view.voter_clicked.connect(self.show_voting)
        controller.selection_changed.connect(self._enable)
        controller.document.changed.connect(self._enable)
        self._enable()

    def _enable(self) -> None:
        place, functions = self._controller.current, self._controller.project.functions
        for item, needs in self._conditions.items():
            item.setEnabled(place is not None and needs(place))
        self.include.setChecked(bool(place and place.function is not None and functions[place.function].included))

    def _show_names(self) -> None:
        self._view.show_names = self.names.isChecked()
        self._view.rebuild()

    def drawing(self) -> Drawing:
        artist = self._view.artist
        return diagram_drawing(artist.project, artist.diagram, artist.shares)

    def _options(self, parent: QMenu, title: str, options: Mapping[str, Callable[[], None]]) -> QMenu:
        menu = QMenu(title, parent)
        for text, slot in list(options.items())[:_MOST_LISTED]:
            menu.addAction(menu_text(text)).triggered.connect(lambda _=False, slot=slot: slot())
        menu.setEnabled(bool(options))
        return menu

    def _fill_voting(self, menu: QMenu) -> QMenu:
        place = self._controller.current
        present = self._controller.project.stages_by_id()[place.stage].voting if place and place.stage else None
        units, others = QMenu(tr("Units with spares, such as 3 of 4"), menu), QMenu(tr("More channels that vote"), menu)
        for voting, rule in RULES.items():
            within = menu if voting in USUAL_VOTINGS else units if rule.shares_the_work else others
            item = within.addAction(voting_text(voting))
            item.setCheckable(True)
            item.setChecked(voting == present)
            item.triggered.connect(lambda _=False, voting=voting: self._controller.set_voting(voting))
        return fill_menu(menu, [units, others, None, self.compare])

    def fill(self, menu: QMenu) -> QMenu:
        """With what can be done to the selection."""
        controller, place = self._controller, self._controller.current
        project = controller.project
        menu.clear()
        if place and place.stage:
            stages = project.stages_by_id()
            sharers = {
                f"{index + 1}. {function.name}": partial(controller.share_with, index)
                for index, function in enumerate(project.functions)
                if place.stage not in function.stages
            }
            own = project.functions[place.function].stages if place.function is not None else tuple(stages)
            alike = (s for s in project.stages if s.id not in own and s.role == stages[place.stage].role)
            others = {f"{s.id} ({voting_name(s.voting)})": partial(controller.use_instead, s.id) for s in alike}
            fill_menu(menu, [self._fill_voting(QMenu(tr("Voting"), menu)), self.add_channel, self.remove_channel])
            fill_menu(menu, [self.compare, None])
            shared = [
                self._options(menu, tr("Share with"), sharers),
                self._options(menu, tr("Replace by a shared stage"), others),
            ]
            fill_menu(menu, [*shared, self.unshare, None])
        elif place:
            fill_menu(menu, [self.include, self.collapse, self.duplicate, self.add_backup, None])
        if place:
            fill_menu(menu, [self.rename, fill_menu(QMenu(tr("Move"), menu), self.moves), self.cut, self.copy])
        fill_menu(menu, [self.paste, self.paste_shared, self.delete if place else self.select_all, None])
        return fill_menu(menu, [self.add_chain, self.add_function])

    def _pop_up(self, menu: QMenu, point: QPoint) -> None:
        if self._menu:
            self._menu.deleteLater()
        self._menu = menu
        menu.popup(point)

    def _show_menu(self, point: QPoint) -> None:
        self._pop_up(self.fill(QMenu(self._view)), point)

    def show_voting(self, point: QPoint) -> None:
        self._pop_up(self._fill_voting(QMenu(self._view)), point)
