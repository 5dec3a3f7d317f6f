"""Reads a table's cells as figures: rates, shares, lives and levels, each with whatever is doubtful about it."""

import math
import re
from collections.abc import Callable
from functools import cached_property

from engine.model import InputError
from engine.model.limits import HOURS_PER_YEAR, MAX_FIT
from engine.model.rates import FIT, FIT_PER_UNIT, UNIT_LABELS, tidy
from engine.sheets.grid import Shown, Unreadable
from engine.suppliers.choices import Choices
from engine.suppliers.numbers import Mark, Numeral, not_a_number, numerals_of, read_numeral
from engine.suppliers.reading.clues import category_in
from engine.suppliers.reading.entries import AMBIGUOUS, NO_UNIT, ONLY_WORDS, Doubt, Figure, SheetContext
from engine.suppliers.reading.roles import Roles
from engine.suppliers.reading.stated_units import StatedUnits
from engine.suppliers.remarks import Refusal
from engine.suppliers.tables import Field, Placed, Table
from engine.suppliers.units import LifeUnit, Unit, life_unit_in, unit_in
from engine.suppliers.vocabulary import MEANINGS, RATE_MEANINGS
from engine.suppliers.words import any_of, fold, is_one_of, mentions

_COVERAGE_BANDS = {"coverage_none": 0.0, "coverage_low": 0.6, "coverage_medium": 0.9, "coverage_high": 0.99}
"""Where each of the bands of ISO 13849 begins."""
PLAUSIBLE_PFH = (1e-14, 1e-3)
_RESTATED = re.compile(
    rf"[\d.,' ]+[a-z]{{1,5}}[ ,(]+{any_of('equivalent')} ?(?P<count>\d[^;]{{0,30}}?{any_of('cycle')})\b.*"
)
"""A life in another measure, and then in cycles: "5000 km, equivalent to 25 million cycles at a stroke of 100 mm"."""
_IN_A_DISTANCE = rf"(?:^|[(\[/,]|\bin |b ?10 ?d? )[\d\s^]*{any_of('distance')}\s*(?:$|[)\]])"
_MOST_PROOFS = 2000
"""Records in which to look for the decimal mark."""


def coverage_in_words(text: str) -> float | None:
    """Such as "high"."""
    return next((share for band, share in _COVERAGE_BANDS.items() if is_one_of(text, band)), None)


class Values:
    def __init__(self, table: Table, roles: Roles, choices: Choices, context: SheetContext) -> None:
        self._table, self._roles, self._choices, self._context = table, roles, choices, context
        self.places = context.places
        self._words = {field: table.words_around(field) for field in table.fields}
        self._units = StatedUnits(table, roles)
        self._plain_scales: dict[Field, float] = {}
        """FIT per unit, for the fields in which every plain number has one unit and leaves no doubt."""
        self._percent_fields: dict[Field, bool] = {}
        self._readers: dict[str, Callable[[int, Field, Placed], Figure]] = {
            **dict.fromkeys(RATE_MEANINGS, self._rate),
            **dict.fromkeys(("sff", "dc", "dc_safe", "share", "safe_share", "dangerous_share"), self._share),
            **dict.fromkeys(("mttfd", "mttf", "mtbf", "useful_life"), self._years),
            **dict.fromkeys(("b10d", "b10", "quantity"), self._count),
            **dict.fromkeys(("hft", "sil", "category"), self._level),
            "pfh": self._pfh,
        }

    def can_read(self, meaning: str) -> bool:
        return meaning in self._readers

    def enter_section(self, heading: Placed) -> None:
        self._units.enter_section(heading)
        self._plain_scales.clear()

    def read(self, record: int, field: Field, meaning: str) -> Figure | None:
        """None for an empty cell. One that cannot be read gives a figure with a fault."""
        cell, position = placed = self._table.at(record, field)
        if cell is None:
            return None
        scale, (label, unit) = self._plain_scales.get(field), self._words[field]
        if scale and type(cell) is float and 0 <= cell * scale <= MAX_FIT:  # nearly every cell of a long table
            return Figure(cell if scale == 1 else tidy(cell * scale), position, scale, label=label, cell=cell)
        is_typed = (self._context.number, position) in self._choices.mended
        cell = " ".join(filter(None, (placed.text, unit, "(typed at import)" if is_typed else "")))
        try:
            return self._readers[meaning](record, field, placed)._replace(label=label, cell=cell)
        except Refusal as refusal:
            return Figure(0.0, position, fault=refusal.remark, label=label, cell=cell)

    # Any number

    def _number(self, placed: Placed, *, whole: bool = False) -> tuple[Numeral, list[Doubt]]:
        """With `whole`, a mark before three digits can only group thousands."""
        try:
            numeral = read_numeral(placed.cell)
        except InputError as error:
            kind = "" if isinstance(placed.cell, Unreadable) or re.search(r"\d", placed.text) else ONLY_WORDS
            raise Refusal(error.cause, placed.position, kind) from None
        if numeral.value < 0:
            raise Refusal(f"{placed.text} is negative", placed.position, "negative")
        doubts = self._doubts(placed, numeral)
        if numeral.doubt and (whole or self._groups(placed, numeral, doubts)):
            numeral = numeral._replace(value=float(round(numeral.value * 1000)), step=1.0)
        return numeral, doubts

    def _doubts(self, placed: Placed, numeral: Numeral) -> list[Doubt]:
        cell, doubts = self.places.subject(placed.position), []
        if (self._context.number, placed.position) in self._choices.mended:
            doubts.append(Doubt(assumption=f"{cell} was typed in at import, and is not the supplier's."))
        if numeral.bound:
            said = f"'{placed.text}' is a bound or an estimate; its value was used as it is"
            doubts.append(Doubt(said, f"{cell} gave a bound or an estimate.", "bound"))
        if isinstance(placed.cell, Shown) and placed.cell.is_scaled:
            said = f"the cell holds {placed.cell:.15g} but its format shows {placed.text}; what it shows was used"
            doubts.append(Doubt(said, kind="scaled"))
        return doubts

    @cached_property
    def _marks(self) -> set[Mark]:
        """The decimal mark that the user names, else those that the document and the table's own numbers show."""
        if self._choices.decimal:
            return {self._choices.decimal}
        table = self._table
        fields = [field for field, m in self._roles.meanings.items() if self.can_read(m) or m == "other"]
        cells = (table.at(record, field).cell for record in table.records[:_MOST_PROOFS] for field in fields)
        return set(filter(None, (self._context.decimal_mark, *(numeral.mark for numeral in numerals_of(cells)))))

    def _groups(self, placed: Placed, numeral: Numeral, doubts: list[Doubt]) -> bool:
        """Whether the mark in 1,234 or 1.234 groups thousands."""
        marks, by_separator = self._marks, {";": "comma", ",": "point"}.get(self._table.sheet.separator)
        if marks == {numeral.doubt} or (not marks and by_separator == numeral.doubt):
            return False
        if len(marks) != 1:
            cause = f"'{placed.text}' may be {numeral.value:g} or {numeral.value * 1000:.0f}"
            raise Refusal(f"{cause}. Choose the decimal mark (--decimal comma or point)", placed.position, AMBIGUOUS)
        if not (self._choices.decimal or self._context.decimal_mark):
            said = f"'{placed.text}' was read as {numeral.value * 1000:.0f}, going by the other numbers"
            doubts.append(Doubt(said, kind="thousands"))
        return True

    def _of_a_part(self, field: Field, placed: Placed) -> list[Doubt]:
        """A life such as "Fan MTBF" or "MTTFd, subcomponent" leaves out the rest of the device."""
        if not mentions(words := f"{field.label} {placed.text}", "of_a_part"):
            return []
        said = f"'{words}' may be of one part only, but was taken as the whole device's"
        return [Doubt(said, f"{said[0].upper()}{said[1:]}.", "of a part")]

    @staticmethod
    def _figure(placed: Placed, numeral: Numeral, scale: float, doubts: list[Doubt]) -> Figure:
        value = numeral.value if scale == 1 else tidy(numeral.value * scale)
        return Figure(value, placed.position, scale, numeral.step, numeral.bound, tuple(doubts), remark=numeral.remark)

    # Rates

    def _rate(self, record: int, field: Field, placed: Placed) -> Figure:
        numeral, doubts = self._number(placed)
        if numeral.percent or numeral.life:
            what = "a percentage" if numeral.percent else "a time or a count"
            raise Refusal(f"'{placed.text}' is {what}, where a failure rate is expected", placed.position, what)
        if numeral.remark:
            said = f"'{placed.text}' has a remark beside its value; only the first number was used"
            doubts.append(Doubt(said, kind="remark"))
        scale = self._fit_per_unit(record, field, placed, numeral, doubts) if numeral.value else 1.0
        if numeral.value * scale > MAX_FIT:
            raise Refusal(f"{placed.text} is more than one failure an hour; check the unit", placed.position, "large")
        if numeral.value and not (numeral.unit or doubts or self._units.vary_by_record):
            self._plain_scales[field] = scale
        return self._figure(placed, numeral, scale, doubts)

    def _fit_per_unit(self, record: int, field: Field, placed: Placed, numeral: Numeral, doubts: list[Doubt]) -> float:
        stated, contradiction = (numeral.unit, "") if numeral.unit else self._units.of(record, field)
        if contradiction:
            doubts.append(Doubt(contradiction))
        if not numeral.unit and (chosen := self._chosen_unit(stated, doubts)):
            return chosen
        fit = stated and (self._scaled_unit(stated) if stated.fit is None else stated.fit)
        if not fit:
            raise Refusal(NO_UNIT if fit is None else "the unit is not per hour, day or year", placed.position)
        return fit

    def _chosen_unit(self, stated: Unit | None, doubts: list[Doubt]) -> float | None:
        """FIT per the user's unit, where that is to be used."""
        chosen, overrides, fit = self._choices.unit, self._choices.unit_overrides, stated and stated.fit
        if not chosen or (fit and math.isclose(fit, FIT_PER_UNIT[chosen])):
            return None
        label = UNIT_LABELS[chosen]
        if fit is not None:
            used = f"{label} was used, as chosen" if overrides else "the sheet's unit was used"
            doubts.append(Doubt(f"the sheet states a unit other than {label}; {used}"))
        if stated and not overrides:
            return None
        doubts.append(Doubt(assumption=f"The unit, {label}, was chosen at import."))
        return FIT_PER_UNIT[chosen]

    def _scaled_unit(self, power: Unit) -> float | None:
        """A power of ten alone scales a unit that is stated further out."""
        outer, chosen = self._units.of_title, self._choices.unit
        per = outer.fit if outer else FIT_PER_UNIT[chosen] if chosen else None
        if per and per in (FIT_PER_UNIT["per-hour"], FIT_PER_UNIT["per-year"]):
            return per * power.scale
        return per if per and math.isclose(per, power.scale / FIT) else None

    def _pfh(self, _record: int, field: Field, placed: Placed) -> Figure:
        """Its name says that it is per hour, unless another unit is stated."""
        numeral, doubts = self._number(placed)
        unit = numeral.unit or next(filter(None, (unit_in(label.text) for label in field.labels)), None)
        scale = 1.0 if not unit else unit.scale if unit.fit is None else tidy(unit.fit * FIT)
        if numeral.value and not PLAUSIBLE_PFH[0] < numeral.value * scale < PLAUSIBLE_PFH[1]:
            raise Refusal(f"'{placed.text}' cannot be a PFH per hour; check its unit", placed.position, "pfh")
        return self._figure(placed, numeral, scale, doubts)

    # Shares

    def _share(self, _record: int, field: Field, placed: Placed) -> Figure:
        text = placed.text
        if is_one_of(text, "yes") or is_one_of(text, "no"):
            return Figure(float(is_one_of(text, "yes")), placed.position)
        if in_brackets := re.fullmatch(r"[^\W\d][^\d(]*\(([^()]*\d[^()]*)\)", text):  # "good (0.95)"
            placed = placed._replace(cell=in_brackets[1])
        elif self._roles.meanings.get(field) in ("dc", "dc_safe") and (share := coverage_in_words(text)) is not None:
            said = f"The coverage '{text}' was taken as {share:.0%}.".replace("%", " %")
            return Figure(share, placed.position, bound="≥", doubts=(Doubt(assumption=said),))
        numeral, doubts = self._number(placed)
        scale = 0.01 if not numeral.percent and self._holds_percentages(field) else 1.0
        if numeral.value * scale > 1 + 1e-9 or numeral.unit or numeral.life:
            raise Refusal(f"'{text}' is not a share from 0 to 100 %", placed.position, "share")
        if numeral.value and scale == 1 and not numeral.percent and "%" in field.label:
            doubts.append(Doubt("the label says %, but no number here is over 1: they were read as fractions"))
        return self._figure(placed, numeral, scale, doubts)

    def _holds_percentages(self, field: Field) -> bool:
        """The plain numbers of one field are all percentages or all fractions."""
        if field not in self._percent_fields:
            numerals = numerals_of(self._table.at(record, field).cell for record in self._table.records)
            self._percent_fields[field] = any(numeral.value > 1 and not numeral.percent for numeral in numerals)
        return self._percent_fields[field]

    # Machinery figures

    def _life_unit(self, record: int, field: Field, placed: Placed) -> LifeUnit:
        """The cell's own, else that of its labels, else that of a unit cell in its row."""
        beside = (self._table.at(record, other) for other in self._roles.fields("unit"))
        stated = (life_unit_in(at.text) for at in (*field.labels, *field.bands, *beside))
        own = next((numeral.life for numeral in numerals_of([placed.cell])), None)
        outer = next(filter(None, stated), LifeUnit())
        return outer if own is None else own._replace(hours=outer.hours) if own.hours is None else own

    def _years(self, record: int, field: Field, placed: Placed) -> Figure:
        unit = self._life_unit(record, field, placed)
        numeral, doubts = self._number(placed, whole=unit == LifeUnit(1, 1))
        if numeral.percent or numeral.unit:
            raise Refusal(not_a_number(placed.cell).cause, placed.position)
        if numeral.value and not unit.hours:
            name = MEANINGS[self._roles.meanings[field]]
            cause = f"no unit is stated for the {name}, and none is guessed. Add years or hours to its label"
            raise Refusal(cause, placed.position)
        doubts += self._of_a_part(field, placed)
        return self._figure(placed, numeral, unit.times * (unit.hours or 0) / HOURS_PER_YEAR, doubts)

    def _count(self, record: int, field: Field, placed: Placed) -> Figure:
        if restated := _RESTATED.fullmatch(fold(placed.text)):
            written, placed = placed.text, placed._replace(cell=restated["count"])
        unit = self._life_unit(record, field, placed)
        numeral, doubts = self._number(placed, whole=unit.times == 1)
        if restated:
            said = f"'{written}' gives the cycles for one case; check that it is yours"
            doubts.append(Doubt(said, f"{self.places.subject(placed.position)} reads '{written}'.", "restated"))
        if numeral.percent or numeral.unit or unit.hours:
            raise Refusal(f"'{placed.text}' is not a count", placed.position, "count")
        is_a_life = self._roles.meanings[field] != "quantity"
        if is_a_life and numeral.value and not numeral.life and self._is_a_distance(record, field, numeral):
            cause = "this is a distance. Divide it by the travel in one cycle, and give the cycles"
            raise Refusal(cause, placed.position, "distance")
        return self._figure(placed, numeral, unit.times, doubts)

    def _is_a_distance(self, record: int, field: Field, numeral: Numeral) -> bool:
        """The life of a cylinder or a guide may be in kilometres."""
        beside = (self._table.at(record, other) for other in self._roles.fields("unit"))
        texts = [*numeral.remark.split()[:1], *(at.text for at in (*field.labels, *field.bands, *beside))]
        return any(re.search(_IN_A_DISTANCE, fold(text)) for text in texts)

    def _level(self, _record: int, field: Field, placed: Placed) -> Figure:
        """The first level that is named, as in "SIL 2 (SIL 3 with two channels)"."""
        text = fold(placed.text)
        if not text.strip("-"):
            return Figure(0.0, placed.position, step=0)
        found = re.search(r"(?<![\w.,])(?:[a-z]+)?([0-4])(?![\w.,]?\d)", text)
        level = category_in(text) if self._roles.meanings[field] == "category" else int(found[1]) if found else None
        if level is None:
            raise Refusal(not_a_number(placed.cell).cause, placed.position)
        return Figure(float(level), placed.position)
