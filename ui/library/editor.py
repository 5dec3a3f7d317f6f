"""The dialog that adds or edits a component."""

from typing import Any

from PySide6.QtWidgets import QDialog, QWidget

from engine.editing.provenance import provenance_of, with_start_failure
from engine.editing.rate_entry import (
    FIELDS_OF_WAY,
    RATE_FIELDS,
    check_entry,
    entries_of,
    missing_entries,
    way_of,
    with_entries,
)
from engine.model import Component, Rates
from engine.model.machinery import BASES
from engine.model.rates import KINDS, UNIT_LABELS, RateUnit, from_fit, to_fit
from engine.wording.components import rate_text
from engine.wording.labels import KIND_WORDS, PROVENANCE_WORDS, START_FAILURE, USEFUL_LIFE, Label
from engine.wording.notation import format_percent
from engine.wording.provenance import WHAT_TO_ASK, assumptions_of
from engine.wording.rate_entry import (
    DETECT_OPTIONS,
    DETECTS,
    FIELD_DATA_LABELS,
    MACHINERY_LABELS,
    TRIP,
    TRIP_OPTIONS,
    WAY_NAMES,
    WAY_REMARKS,
)
from ui.drawing.symbols import SYMBOL_NAMES
from ui.library.details import RateBar
from ui.library.start_failures import BORROW_START_FAILURE, with_borrowed_start_failure
from ui.state.library_store import Shelf, shelf_name
from ui.text import label, tr
from ui.theme import WIDE
from ui.widgets.builders import ErrorLabel, column, row
from ui.widgets.dialogs import ok_cancel
from ui.widgets.fields import Form, LineField, accept_if_valid
from ui.widgets.pending import commit_pending


class ComponentDialog(QDialog):
    """With `shelves`, the user also chooses where a new component is kept."""

    def __init__(self, parent: QWidget, component: Component, unit: RateUnit, shelves: tuple[Shelf, ...] = ()) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("New component") if shelves else tr("Edit component"))
        self.shelf: Shelf | None = next(iter(shelves), None)
        self._base, self._unit = component, unit
        self._way = way_of(component)
        self._entries = {way: entries_of(component, way) for way in FIELDS_OF_WAY}
        self.message, self._must_have_rates = ErrorLabel(2), bool(shelves or component.fit.total)
        self.about, self.rates = self._about_form(shelves), self._rates_form()
        self.remark, self._bar, self._sff = label(wrap=True, muted=True), RateBar(), label()
        right = column(self.rates, self.remark, None, label(tr("Result"), bold=True), self._bar, self._sff)
        buttons, self.ok = ok_cancel(self, tr("OK"))
        for field in self.rates.findChildren(LineField):  # what is being typed may be the last thing that is missing
            field.textEdited.connect(lambda: self.ok.setEnabled(True))
        forms = row((column(self.about, None), 1), (right, 1), spacing=WIDE)
        self.setLayout(column(forms, row((self.message, 1), buttons), margin=WIDE))
        self.resize(880, 600)
        self._refresh()
        self.about.focus("name")

    @property
    def component(self) -> Component:
        """With no rates while an entry is missing."""
        if missing_entries(self._way, entries := self._entries[self._way]):
            return self._base.replace(fit=Rates(), machinery=None)
        return with_entries(self._base, self._way, entries)

    def _about_form(self, shelves: tuple[Shelf, ...]) -> Form:
        def commit(name: str, value: Any) -> None:
            if name == "shelf":
                self.shelf = value
            elif name == "start_failure":
                self._base = with_start_failure(self._base, value or 0.0)
            else:
                blank = Component.model_fields[name].default
                self._base = self._base.replace(**{name: blank if value is None else value})
            self._refresh()

        form = Form(commit, self.message)
        form.text("name", Label("Name", "", "How the component is listed."))
        if shelves:
            where = Label("Keep in", "", "Your library serves every project. A project copies what it uses.")
            form.choice("shelf", where, ((shelf, shelf_name(shelf)) for shelf in shelves))
        form.text("manufacturer", Label("Manufacturer", "", "Who makes it."))
        form.text("group", Label("Group", "", "Any word to find it by, such as sensor."))
        kind = Label("Type", "", "As in IEC 61508-2. It caps the conventional SIL, and does not affect the MSIL.")
        form.choice("device_type", kind, (("A", tr("A, simple")), ("B", tr("B, complex"))))
        symbols = [(None, tr("From the name")), *((symbol, tr(name)) for symbol, name in SYMBOL_NAMES.items())]
        form.choice("symbol", Label("Symbol", "", "How it is drawn in the chain."), symbols)
        spread = Label(
            "Error factor", "×", "For the uncertainty study: the 95th percentile of the rate over its median."
        )
        form.number("error_factor", spread, empty=tr("the project's"))
        price = Label("Price", "", "In any one currency, for the search for the cheapest design.")
        form.number("cost", price, empty=tr("not known"))
        form.number("useful_life_years", USEFUL_LIFE, empty=tr("not stated"))
        borrow = {tr(BORROW_START_FAILURE): self._borrow_start_failure}
        form.number("start_failure", START_FAILURE, empty=tr("none"), helpers=borrow)
        whose = Label("Rates are", "", "The verdict says what share of its figure rests on each kind of data.")
        form.choice("rates_from", whose, ((name, tr(words).capitalize()) for name, words in PROVENANCE_WORDS.items()))
        form.text(
            "source",
            Label("Source", "", "The report or certificate that the rates come from. The MSIL report cites it."),
        )
        form.text(
            "assumption", Label("Assumption", "", "Anything assumed to get these rates. Reports mark the component.")
        )
        held_for = Label(
            "Conditions", "", "What the rates hold for, such as a revision or a temperature. One to a line."
        )
        remembered = Label("Notes", "", "The source's footnotes, and anything worth remembering.")
        for name, about in (("conditions", held_for), ("notes", remembered)):
            form.wide(label(tr(about.words)))
            form.notes(name, about, 3)
        return form

    def _borrow_start_failure(self) -> None:
        self._base = with_borrowed_start_failure(self, self._base)
        self._refresh()

    def _rates_form(self) -> Form:
        def commit(name: str, value: Any) -> None:
            if name == "unit":
                self._unit = value
            elif name == "way":
                self._way = value
            else:
                if name in RATE_FIELDS:
                    value = Rates.checked({"sd": to_fit(value, self._unit)}).sd
                entries = self._entries[self._way] | {name: value}
                if not missing_entries(self._way, entries):
                    with_entries(self._base, self._way, entries)
                elif value is not None:
                    check_entry(name, value)
                self._entries[self._way] = entries
            self._refresh()

        form = Form(commit, self.message)
        form.choice(
            "way",
            Label("Given as", "", "The form in which you have the rates."),
            ((w, tr(t)) for w, t in WAY_NAMES.items()),
        )
        form.choice("unit", Label("Unit", "", "1 FIT is one failure in 10⁹ hours."), UNIT_LABELS.items())
        form.number("total", Label("Total rate", "FIT", "All failures, at reference conditions.", "λ"))
        for name, about in FIELD_DATA_LABELS.items():
            form.number(name, about, empty=tr("from your records"))
        form.number("confidence", Label("Confidence", "", "From 0 to 1. IEC 61508 asks for at least 0.7."))
        form.number(
            "dangerous_share",
            Label("Dangerous share", "", "The assumed share, 0 to 1, of failures that are dangerous."),
        )
        form.number(
            "detected_share", Label("Detected share", "", "The assumed share, 0 to 1, of failures that are detected.")
        )
        form.number("high", Label("Fail high", "FIT", "Failures that drive the signal above its range."))
        form.number("low", Label("Fail low", "FIT", "Failures that drive the signal below its range."))
        form.choice("trip", TRIP, ((value, tr(text)) for value, text in TRIP_OPTIONS.items()))
        form.choice("detects", DETECTS, ((value, tr(text)) for value, text in DETECT_OPTIONS.items()))
        for kind, words in zip(KINDS, KIND_WORDS, strict=True):
            form.number(kind, Label(words, "FIT", "The failure rate at reference conditions.", f"λ{kind.upper()}"))
        form.number("no_effect", Label("No effect", "FIT", "These never stop anything. They count in the older SFF."))
        form.number(
            "annunciation", Label("Annunciation", "FIT", "Failures of the diagnostics. These never stop anything.")
        )
        for name, about in MACHINERY_LABELS.items():
            form.number(name, about, empty=tr("not stated"))
        levels = [(None, tr("not stated")), *((level, f"SIL {level}") for level in (1, 2, 3, 4))]
        form.choice("sil", Label("Stated SIL", "", "The SIL check gives the device no more than this."), levels)
        doubled = "The figure is then one channel's. A fault in either stops the device, so the rate is doubled."
        form.flag("two_channels", Label("Category 3 or 4, or a fault tolerance of 1", "", doubled))
        return form

    def _refresh(self) -> None:
        way, component = self._way, self.component
        shown = {name: from_fit(v, self._unit) if name in RATE_FIELDS else v for name, v in self._entries[way].items()}
        self.about.show_values(
            dict(self._base)
            | {"shelf": self.shelf, "start_failure": self._base.start_failure or None}
            | {"rates_from": provenance_of(component)}
            | {"cost": self._base.cost if self._base.has_price else None},
            keep_refused=True,
        )
        self.rates.show_values(shown | {"unit": self._unit, "way": way}, keep_refused=True)
        rows = {"way", *shown, *(() if way in BASES else ("unit",))}
        self.rates.show_rows(self.rates.fields.keys() - rows, False)
        self.rates.show_rows(rows, True)
        for name in RATE_FIELDS:
            self.rates.units[name].setText(UNIT_LABELS[self._unit])
        self.ok.setEnabled(not (missing := self._what_is_missing()))
        self.message.hint(missing)
        steps = assumptions_of(component.replace(assumption="")) if way in (*BASES, "field") else ""
        self.remark.setText(f"{tr(WAY_REMARKS.get(way, ''))} {steps}".strip())
        self._bar.rates, self._bar.unit = component.fit, self._unit
        self._bar.update()
        shares = component.sff, component.fit.dc if component.has_sff else None
        self._sff.setText(
            tr("In all {}. SFF {}, diagnostic coverage {}").format(
                rate_text(component.fit.total, self._unit), *map(format_percent, shares)
            )
        )

    def _what_is_missing(self) -> str:
        missing = missing_entries(self._way, self._entries[self._way])
        if missing == ["mtbf_years"]:
            return tr("A PFH alone gives no rates. {}.").format(tr(WHAT_TO_ASK))
        words = [tr((MACHINERY_LABELS | FIELD_DATA_LABELS)[name].words) for name in missing]
        if not (words or self.component.fit.total or self.component.start_failure) and self._must_have_rates:
            words = [tr("a failure rate")]
        return tr("Still needed: {}.").format(", ".join(words)) if words else ""

    def accept(self) -> None:
        commit_pending()
        self._refresh()
        if self.ok.isEnabled():
            accept_if_valid(self, self.about, self.rates)
