"""Where the rate of each failure mode in a worksheet goes: by its class, or by percentages."""

from collections.abc import Iterator, Mapping

from engine.model.rates import KINDS
from engine.suppliers.labels import label_key
from engine.suppliers.numbers import is_numeric
from engine.suppliers.reading.entries import NOT_SPLIT, Question
from engine.suppliers.reading.worksheet.rows import Factor, Rows
from engine.suppliers.remarks import Refusal, as_cause, note
from engine.suppliers.tables import Field
from engine.suppliers.vocabulary import CLASSES, FOUR, MEANINGS, SIDES, class_in, term_of
from engine.suppliers.words import is_one_of
from engine.wording.notation import format_percent

_OPTIONS = tuple(meaning for meaning in MEANINGS if meaning in CLASSES)
_KNOWN = "SD, SU, DD, DU, no effect, annunciation"


class ModeClasses:
    """`given` holds the classes that the user gave, by `label_key` of a mode's words."""

    def __init__(self, rows: Rows, given: Mapping[str, str]) -> None:
        self._rows, self._given = rows, given
        self._shares = {name: field for name in (*SIDES, *KINDS) if (field := rows.column(f"{name}_share"))}
        if not FOUR.isdisjoint(self._shares):
            self._shares = {name: field for name, field in self._shares.items() if name in FOUR}
        self._columns = self._class_columns()
        # A second table may give each mode's class.
        self._defined = {label_key(of.label): class_in(of.shared.text) for of in rows.table.fields if of.shared}
        self.questions: list[Question] = []

    def _class_columns(self) -> list[Field]:
        """Of columns such as "Effect" and "Category", the one that says most comes first."""
        roles = self._rows.roles
        labelled = [field for field in roles.fields("class") if not field.shared]
        others = [of for of in roles.fields("type", "name") if not of.shared and all(self._classes(of))]
        holding = [field for field in labelled + others if any(self._classes(field))]
        return sorted(holding, key=self._detail, reverse=True) or ([] if self._shares else labelled[-1:])

    def _classes(self, of: Field) -> list[str | None]:
        return [class_in(placed.text) for placed in self._rows.table.sample(of)]

    def _detail(self, of: Field) -> int:
        return sum(2 if name in FOUR else name is not None for name in self._classes(of))

    def has_class(self, row: int) -> bool:
        return any(self._rows.text(row, field) for field in (*self._columns, *self._shares.values()))

    def of(self, row: int) -> Iterator[tuple[str, list[Factor]]]:
        """Each class that gets a part of the row's rate, with the factors of that part."""
        stated = next(filter(None, (class_in(self._rows.text(row, field)) for field in self._columns)), None)
        if stated or not self._shares:
            yield from self.split(row, stated or self._by_words(row), [])
            return
        shares = {name: self._share(row, field) for name, field in self._shares.items()}
        if (rest := 1 - sum(shares.values())) < -1e-9:
            first = next(iter(self._shares.values()))
            raise Refusal("the row's percentages sum to over 100 %", self._rows.position(row, first))
        other_side = [side for side in SIDES if side not in shares and shares.keys() <= SIDES.keys()]
        shares[next(iter(other_side), "no_effect")] = max(rest, 0.0)
        for name, share in shares.items():
            if share:
                yield from self.split(row, name, [Factor(share, f"{format_percent(share)} {_word(name)}")])

    def _share(self, row: int, of: Field) -> float:
        """In a column of ticks, an empty cell is a no."""
        is_ticked = all(is_one_of(placed.text, "yes") for placed in self._rows.table.sample(of))
        return 0.0 if is_ticked and not self._rows.text(row, of) else self._rows.share(row, of)

    def _by_words(self, row: int) -> str:
        """For a row with no class that is known: the user's, else one that the sheet gives its words."""
        rows = self._rows
        fields = [
            *self._columns,
            *(f for f in rows.roles.fields("mode", "description", "part", "name") if not f.shared),
        ]
        worded = next((field for field in fields if rows.text(row, field)), None)
        words = rows.text(row, worded)
        position = rows.position(row, worded) if worded else (row, rows.table.columns.start)
        given = self._given.get(label_key(words))
        spelt = class_in(words) if term_of(words).has("failure", "rate") else None
        if not (given or self._columns) and (stated := self._defined.get(label_key(words)) or spelt):
            return stated
        if given:
            rows.assumptions[f"The class of '{words}' was given at import."] = None
            return given
        if words:
            self.questions.append(Question(words, label_key(words), position, _OPTIONS, is_of_a_mode=True))
        what = (
            f"'{words}' is not a known class" if worded in self._columns else f"the failure mode '{words}' has no class"
        )
        raise Refusal(f"{what} ({_KNOWN}). Give it one in the import preview or in the sheet", position, "class")

    def split(self, row: int, name: str, factors: list[Factor]) -> Iterator[tuple[str, list[Factor]]]:
        """A whole side is split by its coverage. A class that is split already overrides that."""
        if name not in SIDES:
            yield name, factors
            return
        detected = self._detected(row, name, is_quiet=bool(factors) and name == "safe")
        for kind, share, word in zip(SIDES[name], (detected, 1 - detected), ("detected", "undetected"), strict=True):
            if share:
                yield kind, [*factors, Factor(share, f"{format_percent(share)} {word}")] if share < 1 else factors

    def _detected(self, row: int, side: str, *, is_quiet: bool) -> float:
        rows = self._rows
        coverage, answer = rows.column("dc_safe" if side == "safe" else "dc"), rows.column("detected")
        if coverage and rows.text(row, coverage):
            return rows.share(row, coverage)
        if answer and (text := rows.text(row, answer)):
            if term_of(text).concepts in ({"detected"}, {"undetected"}):
                return float(term_of(text).has("detected"))
            if not (is_numeric(rows.table.at(row, answer).cell) or is_one_of(text, "yes") or is_one_of(text, "no")):
                raise Refusal(f"'{text}' is neither yes nor no", rows.position(row, answer), "yes or no")
            return rows.share(row, answer)
        if coverage:
            rows.take_as_zero(row, coverage, "coverage")
        elif is_quiet:  # the usual form of a worksheet with percentages
            rows.assumptions[NOT_SPLIT[side]] = None
            rows.remarks.append(note(as_cause(NOT_SPLIT[side]), rows.table.corner))
        else:
            rows.doubt(
                (row, (self._columns or rows.table.fields)[0].index or 0), as_cause(NOT_SPLIT[side]), NOT_SPLIT[side]
            )
        return 0.0


def _word(name: str) -> str:
    return name.upper() if name in FOUR else name.replace("_", " ")
