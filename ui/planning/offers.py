"""Suppliers' offers side by side, each with its price and its verdict."""

from collections.abc import Callable
from functools import partial

from engine.editing.edits import change_component
from engine.editing.purchasing import name_asked_for, with_offers_as_alternatives
from engine.model import Project
from engine.model.errors import Progress
from engine.model.problems import require_finished
from engine.studies.offers import JudgedOffer, Offers, judge_offers
from engine.wording.assessment import outcome_sentence
from engine.wording.findings import sentences
from engine.wording.offers import offer_doubts, offers_headline, offers_table
from engine.wording.verdict import target_sentence
from ui.library.picker import pick_component
from ui.state.document import Document
from ui.state.library_store import Entry
from ui.text import tr
from ui.widgets.builders import button, column, row
from ui.widgets.dialogs import explained
from ui.widgets.live_page import LivePage
from ui.widgets.notices import Answer, Sentences
from ui.widgets.tables import TablePanel, select_row


class OffersPanel(LivePage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.found = Offers((), ())
        self.picked: JudgedOffer | None = None
        self.answer, self.table = Answer(1), TablePanel(stretch=0, titled=False)
        self.words = Sentences(tr("The offer"), 3)
        self.table.view.selectionModel().currentRowChanged.connect(lambda index, _: self._pick(index.row()))
        self.import_button = button(tr("Import a reply…"), self._import, tr("A tender sheet that was filled in"))
        hint = tr("Any other part, such as one that you read from a supplier's PDF")
        self.add_button = button(tr("Add another offer…"), self._add, hint)
        hint = tr("They become alternatives, whose prices the search weighs against other changes")
        self.alternatives_button = button(tr("Let the search try them"), self._make_alternatives, hint)
        self.use_button = button(tr("Use this offer"), self._use, tr("In place of the part in use"), primary=True)
        buttons = row(self.import_button, self.add_button, None, self.alternatives_button, self.use_button)
        self.lay_out(column(self.answer, (self.table, 1), self.words, buttons), margin=0)

    def prepare(self, project: Project) -> Callable[[Progress], Offers]:
        require_finished(project)
        return partial(judge_offers, project)

    def present(self, result: Offers) -> None:
        self.found, in_use = result, {at for at, each in enumerate(result.rows) if each.offer is each.part}
        self.answer.tell(offers_headline(result))
        self.table.show_table(offers_table(result), in_use)
        self.table.view.setVisible(bool(result.rows))
        self.alternatives_button.setEnabled(bool(result.rows))
        self.add_button.setEnabled(bool(self.document.project.counted_components()))
        self._pick(-1)
        if result.rows:
            select_row(self.table.view, 0)

    def _pick(self, index: int) -> None:
        self.picked = picked = self.found.rows[index] if 0 <= index < len(self.found.rows) else None
        self.use_button.setEnabled(picked is not None and picked.offer is not picked.part)
        lines = []
        if picked:
            found = picked.alone
            lines = [
                *offer_doubts(self.document.project, picked),
                outcome_sentence(found) or target_sentence(found.verdict),
            ]
            lines += sentences(found.warnings)
        self.words.say(" ".join(lines))

    def _import(self) -> None:
        from ui.library.importing import import_file  # the importer is slow to load

        import_file(self, self.document)

    def _add(self) -> None:
        counted = [Entry("project", part) for part in self.document.project.counted_components()]
        if not (part := pick_component(self, self.document, tr("Which part is the offer for?"), only=counted)):
            return
        if offer := pick_component(self, self.document, tr("An offer for {}").format(part.name[:60]), like=part):
            with explained(self):
                project, key = self.document.project.adopt(offer)
                self.document.apply(
                    tr("Add an offer"), change_component(project, key, offered_for=name_asked_for(part))
                )

    def _make_alternatives(self) -> None:
        with explained(self):
            self.document.apply(tr("Make the offers alternatives"), with_offers_as_alternatives(self.document.project))
            self.document.said.emit(tr("The search above now tries the offers too."))

    def _use(self) -> None:
        if self.picked and self.is_current:
            name = self.picked.offer.name[:80]
            self.document.apply(tr("Use the offer"), self.picked.alone.project)
            self.document.said.emit(tr("'{}' is now in use. Undo takes it back.").format(name))
