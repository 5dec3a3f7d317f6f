"""Everything about the selected library entry."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QLabel, QWidget

from engine.editing.merging import differences, updated, with_components
from engine.model import Component, Rates
from engine.model.rates import KINDS, RateUnit
from engine.storage.builtin_library import same_kind_elsewhere
from engine.storage.component_columns import DETAIL_HEADERS, TEMPLATE_HEADERS
from engine.wording.components import component_facts, rate_text, spread_table
from engine.wording.labels import KIND_WORDS
from engine.wording.table import Column, Table, Value
from ui.library.revised_panel import RevisedPanel
from ui.state.document import Document
from ui.state.library_store import Entry, shelf_name
from ui.text import breakable, escaped, label, tr
from ui.theme import LEAD, SPACE, colours, tinted
from ui.widgets.builders import button, column, panel
from ui.widgets.tables import LEFT, RIGHT, TablePanel

_FIELD_NAMES = {path: header for header, path in (TEMPLATE_HEADERS | DETAIL_HEADERS).items()}
_MOST_USES = 30


class RateBar(QWidget):
    """The four rates as one bar, with a line for each under it. Undetected parts are hatched."""

    def __init__(self) -> None:
        super().__init__()
        self.rates = Rates()
        self.unit: RateUnit = "fit"
        self.setFixedHeight(30 + 4 * (self.fontMetrics().height() + 2))

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, line, left = colours(), self.fontMetrics().height() + 2, 0.5
        with QPainter(self) as painter:
            for index, (kind, rate) in enumerate(zip(KINDS, self.rates.four, strict=True)):
                tone = theme.accent if kind[0] == "s" else theme.bad
                width = rate / (self.rates.total or 1) * (self.width() - 1)
                text = QRectF(20, 28 + index * line, self.width() - 21, line)
                for box in (QRectF(left, 0.5, width, 21), QRectF(0.5, text.center().y() - 6, 13, 12)):
                    painter.fillRect(box, tinted(tone, 0.35 if kind[0] == "s" else 0.6, theme.paper))
                    painter.setPen(QPen(QColor(theme.muted), 1))
                    painter.setBrush(
                        QBrush(QColor(theme.ink), Qt.BrushStyle.BDiagPattern) if kind[1] == "u" else QBrush()
                    )
                    painter.drawRect(box)
                left += width
                painter.setPen(QColor(theme.ink))
                name, value = f"{tr(KIND_WORDS[index])}, λ{kind.upper()}", rate_text(rate, self.unit)
                room = int(text.width()) - self.fontMetrics().horizontalAdvance(f" {value}")
                painter.drawText(text, LEFT, self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, room))
                painter.drawText(text, RIGHT, value)


class Details(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._pair: tuple[Component, Component] | None = None
        self._stages: list[str] = []
        self.name, self.bar, self.facts = label(wrap=True, size=LEAD), RateBar(), QLabel()
        self.facts.setTextFormat(Qt.TextFormat.RichText)
        self.facts.setWordWrap(True)
        self.facts.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.facts.linkActivated.connect(lambda link: document.show_stage(self._stages[int(link)]))
        self.changes = TablePanel(fit=True, titled=False, stretch=0)
        self.update_button = button(tr("Update the project's copy"), self._update)
        notice = label(tr("⚠ The library's entry differs from this copy."), bold=True, wrap=True)
        self._outdated = panel(column(notice, self.changes, self.update_button))
        self.revised, self.spread = RevisedPanel(document), label(wrap=True)
        self.spread.setTextFormat(Qt.TextFormat.RichText)
        parts = (self.name, self.revised, self._outdated, self.bar, self.spread, self.facts)
        self.setLayout(column(*parts, None, margin=SPACE, spacing=SPACE))

    def show_entry(self, entry: Entry | None, unit: RateUnit) -> None:
        self.name.setText(
            entry.component.name if entry else tr("Select a component to see its rates and where they came from.")
        )
        for widget in (self.bar, self.facts):
            widget.setVisible(entry is not None)
        original = self._document.library.original_of(entry.component) if entry and entry.shelf == "project" else None
        changes = differences(entry.component, original) if entry and original else []
        self._pair = (entry.component, original) if entry and original and changes else None
        self._outdated.setVisible(bool(changes))
        self.revised.show_part(entry.component if entry and entry.shelf == "project" else None)
        others = same_kind_elsewhere(entry.component) if entry else []
        self.spread.setVisible(bool(others))
        self.spread.setText(_wrapping(spread_table(entry.component, others, unit)) if entry and others else "")
        if changes:
            self.changes.show_table(_changes_table(changes))
            self.changes.view.setVisible(bool(self.changes.table.rows))
        if entry:
            self.bar.rates, self.bar.unit = entry.component.fit, unit
            self.bar.update()
            kept_in = shelf_name(entry.shelf) + (tr(" (read-only)") if entry.shelf == "builtin" else "")
            cells = "".join(
                f'<tr><td style="padding-right:10px">{escaped(name)}</td><td>{value}</td></tr>'
                for name, value in [
                    *(
                        (name, escaped(breakable(text)))
                        for name, text in component_facts(entry.component, unit, kept_in)
                        if text
                    ),
                    (tr("Used by"), self._uses(entry)),
                ]
            )
            self.facts.setText(f'<table cellspacing="3">{cells}</table>')

    def _uses(self, entry: Entry) -> str:
        project = self._document.project
        ids = (
            [entry.component.id]
            if entry.shelf == "project"
            else [c.id for c in project.components if c.library_id == entry.component.id]
        )
        uses = [use for component_id in ids for use in project.uses_of(component_id)]
        self._stages = [stage.id for stage, _ in uses]
        links = [f'<a href="{index}">{escaped(device.tag)}</a>' for index, (_, device) in enumerate(uses[:_MOST_USES])]
        more = tr(" and {} more").format(len(uses) - _MOST_USES) if len(uses) > _MOST_USES else ""
        return ", ".join(links) + more or tr("No device of this project")

    def _update(self) -> None:
        if self._pair:
            self._document.apply(
                tr("Update from the library"), with_components(self._document.project, [updated(*self._pair)])
            )


def _wrapping(table: Table) -> str:
    """As rich text, in which long names wrap and a narrow panel cuts none."""

    def line(texts: list[str], tag: str) -> str:
        first, *numbers = map(escaped, texts)
        cells = (
            f'<{tag} align="right" style="white-space:nowrap; padding-left:6px">{number}</{tag}>' for number in numbers
        )
        return f'<tr><{tag} align="left">{first}</{tag}>{"".join(cells)}</tr>'

    head = line([table.title, *(column.header for column in table.columns[1:])], "th")
    rows = "".join(line(texts, "td") for texts in table.texts())
    return f'<table width="100%" cellspacing="4">{head}{rows}</table><i>{escaped(table.note)}</i><hr>'


def _changes_table(changes: list[tuple[str, object, object]]) -> Table:
    """Figures side by side. Texts go under them, where they have room to wrap."""
    rows: list[list[Value]] = []
    texts = []
    for path, ours, theirs in changes:
        name = _FIELD_NAMES.get(path, path.rpartition(".")[2].replace("_", " ").capitalize())
        if isinstance(ours, int | float | None) and isinstance(theirs, int | float | None):
            rows.append([name, ours, theirs])
        else:
            texts.append(f"{name}: {ours or tr('none')} → {theirs or tr('none')}")
    columns = [Column("Field"), Column("Project", "number"), Column("Library", "number")]
    return Table(tr("Differences"), columns, rows, breakable("\n".join(texts)))
