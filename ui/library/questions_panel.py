"""What the importer asks about the words of a file: the meaning of a label, or the class of a failure mode."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from engine.suppliers import Choices
from engine.suppliers.reading import Question
from engine.suppliers.vocabulary import MEANINGS
from ui.text import label, tip, tr
from ui.theme import TIGHT
from ui.widgets.builders import Choice, column
from ui.widgets.tables import list_like

_MOST_QUESTIONS, _IN_SIGHT = 300, 4


class QuestionsPanel(QWidget):
    """A question stays after it is answered, so that the answer can be changed."""

    changed = Signal(object)
    """With the user's new choices."""

    def __init__(self) -> None:
        super().__init__()
        self._choices = Choices()
        self._questions: dict[str, Question] = {}
        self.answers: dict[str, Choice] = {}
        self.table = QTableWidget(0, 2)
        list_like(self.table).setAccessibleName(tr("Questions"))
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.horizontalHeader().hide()
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setLayout(column(label(tr("What do these words mean?"), bold=True), self.table, spacing=TIGHT))
        self.hide()

    def follow(self, choices: Choices) -> None:
        self._choices = choices

    def ask(self, questions: list[Question]) -> None:
        """Those that are open."""
        answered = {key: question for key, question in self._questions.items() if self._answer_to(question)}
        wanted = answered | {question.key: question for question in questions[:_MOST_QUESTIONS]}
        if wanted.keys() != self._questions.keys():  # else the list in use stays as it is
            self._list(wanted)
        for key, question in wanted.items():
            self.answers[key].show_value(self._answer_to(question))
        self.setVisible(bool(wanted))

    def _answer_to(self, question: Question) -> str | None:
        return (self._choices.classes if question.is_of_a_mode else self._choices.labels).get(question.key)

    def _list(self, questions: dict[str, Question]) -> None:
        self._questions, self.answers = questions, {}
        self.table.setRowCount(len(questions))
        for row, (key, question) in enumerate(questions.items()):
            options = [(None, tr("Choose…")), *((meaning, tr(MEANINGS[meaning])) for meaning in question.options)]
            choice = self.answers[key] = Choice(options)
            choice.setAccessibleName(question.words)
            choice.chosen.connect(lambda meaning, question=question: self._take(question, meaning))
            self.table.setItem(row, 0, item := QTableWidgetItem(question.words))
            item.setToolTip(tip(question.words))
            self.table.setCellWidget(row, 1, choice)
            self.table.setColumnWidth(1, choice.sizeHint().width())
        self.table.setFixedHeight(self.table.verticalHeader().defaultSectionSize() * min(len(questions), _IN_SIGHT) + 4)

    def _take(self, question: Question, meaning: str | None) -> None:
        choices, is_of_a_mode = self._choices, question.is_of_a_mode
        given = {**(choices.classes if is_of_a_mode else choices.labels), question.key: meaning}
        answers = {key: answer for key, answer in given.items() if answer}
        self.changed.emit(replace(choices, classes=answers) if is_of_a_mode else replace(choices, labels=answers))
