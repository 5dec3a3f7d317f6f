"""What the importer needs of a supplier's file, of whatever kind, and the kind that is a spreadsheet."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from engine.model.errors import Progress, in_turn
from engine.sheets import Book
from engine.sheets.grid import Sheet, text_of
from engine.suppliers.choices import Choices, Key, Passage
from engine.suppliers.components import Offer
from engine.suppliers.decimal_mark import decimal_mark_of
from engine.suppliers.numbers import Mark, is_numeric
from engine.suppliers.places import Places
from engine.suppliers.reading import Entry, Reading, SheetContext, read_table
from engine.suppliers.remarks import Remark, note, warning
from engine.suppliers.tables import Table, find_tables
from engine.suppliers.vocabulary import term_of

NEEDED = "What is needed are the failure rates λSD, λSU, λDD and λDU, a failure-mode worksheet, an MTTFd or a B10 value"
OF_ISO_26262 = (
    "the file holds ISO 26262 metrics, for road vehicles. They sort faults by a safety goal, "
    f"and give no failure rates by class. {NEEDED}"
)
_GARBLED = (
    "the text was read as {}, but some letters look wrong. Save it as CSV UTF-8, or name its encoding (--encoding)"
)
_ROWS_SAMPLED, _COLUMNS_SAMPLED = 300, 50


@dataclass(frozen=True)
class Source:
    """A file that has been read. Its tables are sought in its `sheets`, unless a subclass knows better."""

    name: str
    """The file's, without its folder."""
    sheets: list[Sheet] = field(default_factory=list)
    product: str = ""
    """What the whole file is about, where it says so."""
    decimal_mark: Mark | None = None

    has_independent_entries = False
    """Whether an entry with a fault is left out alone, and not with its table."""

    def read(self, choices: Choices, progress: Progress) -> tuple[list[Reading], list[Remark]]:
        """What its tables say, and what there is to say of the file as a whole."""
        raise NotImplementedError

    def warnings_on(self, entry: Entry, places: Places) -> list[Remark]:
        """What the text around an entry puts in doubt, whether its figures were found or picked."""
        return []

    def complete(self, offers: list[Offer], choices: Choices) -> None:
        """Adds to the components whatever only this kind of file says of them."""

    def why_nothing(self) -> str:
        """The refusal of a file in which no figure was found."""
        return f"no failure rates were found. {NEEDED}"

    def is_long(self) -> bool:
        """Whether it offers so much more than anybody needs that nothing should start ticked."""
        return False

    def places(self, number: int) -> Places:
        return Places(self.sheets[number].name)

    def mended_sheet(self, number: int, choices: Choices) -> Sheet:
        """With the user's corrections typed over it. The file's own is not changed."""
        sheet = self.sheets[number]
        if mends := {position: text for (owner, position), text in choices.mended.items() if owner == number}:
            sheet = replace(sheet, rows=list(sheet.rows))
        for position, text in mends.items():
            anchor = sheet.anchors.get(position, position)
            for spanned in (anchor, *(other for other, its in sheet.anchors.items() if its == anchor)):
                sheet.put(spanned, text if text.strip() else None)
        return sheet

    def chosen_sheets(self, choices: Choices) -> dict[int, Sheet]:
        numbers = range(len(self.sheets)) if choices.sheet is None else [choices.sheet]
        return {number: self.mended_sheet(number, choices) for number in numbers}

    def read_tables(self, tables: list[tuple[int, Table]], choices: Choices, progress: Progress) -> list[Reading]:
        """Each comes with the number of its sheet."""
        return [
            read_table(table, choices, SheetContext(number, self.places(number), self.decimal_mark), step)
            for (number, table), step in zip(tables, in_turn(progress, len(tables)), strict=True)
        ]

    def passage_at(self, key: Key) -> Passage:
        """A cell that the user points at, with the texts before it and above it."""
        sheet, (row, column) = self.sheets[key[0]], key[1]
        before = [sheet.cell(row, at) for at in reversed(range(column))]
        above = [sheet.cell(at, column) for at in reversed(range(max(row - _ROWS_SAMPLED, 0), row))]
        left, up = ([text_of(cell) for cell in cells if cell and not is_numeric(cell)][:2] for cells in (before, above))
        text, after = (text_of(sheet.cell(row, at)).strip() for at in (column, column + 1))
        words = " ".join(" | ".join((*left[::-1], *up[:1], text)).split())
        return Passage(text, words, (*left[:1], *up[:1], *left[1:], *up[1:], after), cell=key)


@dataclass(frozen=True)
class Spreadsheet(Source):
    inferred_encoding: str = ""
    garbled: bool = False

    @classmethod
    def of(cls, book: Book) -> "Spreadsheet":
        mark = decimal_mark_of("\n".join(_texts_of(book.sheets)))
        return cls(book.name, book.sheets, "", mark, book.inferred_encoding, book.garbled)

    def read(self, choices: Choices, progress: Progress) -> tuple[list[Reading], list[Remark]]:
        """A hidden sheet is read only where no other has a table."""
        sheets = self.chosen_sheets(choices)
        by_sheet = _tables_by_sheet(sheets, choices, totals=bool(choices.split))
        if not (by_sheet or choices.split or self.garbled or self._is_of_iso_26262):
            by_sheet = _tables_by_sheet(sheets, choices, totals=True)
        hidden = [number for number in by_sheet if sheets[number].hidden]
        passed_over = hidden if len(hidden) < len(by_sheet) else []
        cause = f"the sheet is hidden; {'it was not read' if passed_over else 'it was read as the only one with rates'}"
        remarks = [Remark("warning", cause, sheet=number, place=f"sheet '{sheets[number].name}'") for number in hidden]
        tables = [(number, table) for number, its in by_sheet.items() if number not in passed_over for table in its]
        return self.read_tables(tables, choices, progress), remarks + self._on_its_encoding()

    def why_nothing(self) -> str:
        if self.garbled:
            return f"no failure rates were found; {_GARBLED.format(self.inferred_encoding)}"
        if {"date", "unit", "kind"} <= {text.strip().casefold() for text in _texts_of(self.sheets)}:
            return "no failure rates were found. This is a service log: import it on the tab In service"
        return OF_ISO_26262 if self._is_of_iso_26262 else super().why_nothing()

    @cached_property
    def _is_of_iso_26262(self) -> bool:
        return any(term_of(text[:200]).has("iso26262") for text in _texts_of(self.sheets))

    def _on_its_encoding(self) -> list[Remark]:
        if self.garbled:
            return [warning(_GARBLED.format(self.inferred_encoding))]
        return (
            [note(f"The text was read as {self.inferred_encoding}, going by its letters")]
            if self.inferred_encoding
            else []
        )


def _texts_of(sheets: list[Sheet]) -> list[str]:
    cells = (cell for sheet in sheets for row in sheet.rows[:_ROWS_SAMPLED] for cell in row[:_COLUMNS_SAMPLED])
    return [cell for cell in cells if isinstance(cell, str)]


def _tables_by_sheet(sheets: dict[int, Sheet], choices: Choices, *, totals: bool) -> dict[int, list[Table]]:
    return {
        number: tables for number, sheet in sheets.items() if (tables := find_tables(sheet, choices, totals=totals))
    }
