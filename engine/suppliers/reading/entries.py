"""What a table says, as plain data. Components are made from this alone, whatever kind of file it came from."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from engine.sheets.grid import Cell, Position, text_of
from engine.suppliers.choices import Key, Layout
from engine.suppliers.numbers import Mark
from engine.suppliers.places import Places
from engine.suppliers.remarks import Refusal, Remark

NO_UNIT = (
    "no unit is stated for the rates, and none is guessed. Choose the unit (--unit fit, per-hour, per-1e6h or per-year)"
)
NOT_SPLIT = {
    "safe": "The safe rate is not split, so all of it is taken as λSU.",
    "dangerous": "The dangerous rate is not split, so all of it is taken as λDU.",
}
AMBIGUOUS = "ambiguous"
"""The kind of fault of a number such as 1,234."""
ONLY_WORDS = "only words"
"""The kind of fault of a cell such as "n/a" or "high", which states no figure at all."""


class Doubt(NamedTuple):
    """Something to say about a figure, if it is used."""

    warning: str = ""
    assumption: str = ""
    """What the component is to keep."""
    kind: str = ""


class Figure(NamedTuple):
    """A rate in FIT, a share from 0 to 1, a life in years, a number of cycles, a PFH per hour, or a level."""

    value: float
    position: Position
    scale: float = 1.0
    """`value` over the number as it was written."""
    step: float | None = None
    """One unit in the last digit that was written. None for a true number, and 0 for a dash."""
    bound: str = ""
    doubts: tuple[Doubt, ...] = ()
    fault: Remark | None = None
    """Why the cell gives no value. That matters only if the figure is needed."""
    label: str = ""
    cell: Cell = None
    """Both as the file has them."""
    remark: str = ""
    """The words after the value."""

    @property
    def words(self) -> str:
        """Those that it came from."""
        return " ".join(f"{self.label} {text_of(self.cell)}".split())

    @property
    def last_digit(self) -> float:
        """One unit in the last digit, in the unit of `value`."""
        if not self.value:
            return 0.0
        if self.step is not None:
            return self.step * self.scale
        exponent = Decimal(f"{self.value / self.scale:.12g}").normalize().as_tuple().exponent
        return 10.0 ** min(int(exponent), 0) * self.scale

    @property
    def is_dash(self) -> bool:
        return self.step == 0 and not self.value

    @property
    def states_nothing(self) -> bool:
        return self.is_dash or bool(self.fault and self.fault.kind == ONLY_WORDS)

    def could_be(self, least: float, most: float) -> bool:
        """Whether a value in that range may have been written as this one, rounded or cut off."""
        slack = 1e-9 * most
        reaches = self.bound.startswith(("<", "≤")) or most + slack >= self.value - self.last_digit / 2
        return reaches and (self.bound.startswith((">", "≥")) or least - slack <= self.value + 0.999 * self.last_digit)

    def is_sum_of(self, parts: Sequence["Figure"]) -> bool:
        """As far as the digits of them all can tell."""
        ours = sum(part.value for part in parts)
        if abs(self.value - ours) <= 1e-9 * ours:
            return True
        rounding = sum(part.last_digit for part in parts) / 2
        return self.could_be(ours - rounding, ours + rounding)

    def sound(self) -> "Figure":
        if self.fault:
            raise Refusal(self.fault.cause, self.fault.position, self.fault.kind)
        return self


@dataclass(slots=True)
class Entry:
    """One device, or one variant of it."""

    position: Position
    """The cell to cite for it."""
    key: Position
    """A cell that is no other entry's."""
    line: Position | None = None
    """Its row or column, in the form of `Choices.left_out`."""
    product: str = ""
    """From a field of names."""
    variant: tuple[str, ...] = ()
    """What else tells it from the table's other entries."""
    group: str = ""
    """The heading that it stands under."""
    figures: dict[str, Figure] = field(default_factory=dict)
    """By meaning."""
    empty: dict[str, Position] = field(default_factory=dict)
    """The figures that the table has a cell for, with nothing in it."""
    details: dict[str, str] = field(default_factory=dict)
    """Texts for the component, by the names of its fields."""
    remarks: list[Remark] = field(default_factory=list)
    assumptions: tuple[str, ...] = ()
    name: str = ""
    """Where the file gives it whole, so that no title is added."""
    lacks: str = ""
    """Why it can give no rates, where that is known as it is read."""
    citations: tuple[str, ...] = ()
    """Of the figures that the user pointed out: each one's place and words."""
    held_back: str = ""
    """Why it is imported only if the user asks for it."""

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.product, *self.variant)))


class Question(NamedTuple):
    """What some words of the file mean, where only the user can say."""

    words: str
    key: str
    """Their `label_key`."""
    position: Position
    options: tuple[str, ...]
    """Meanings, the likeliest first."""
    is_of_a_mode: bool = False
    """The answer is a failure mode's class, for `Choices.classes`. Otherwise it is for `Choices.labels`."""


@dataclass(frozen=True)
class SheetContext:
    """What the reading of a table needs to know of the file around it."""

    number: int = 0
    """Of its sheet, as in `Choices`."""
    places: Places = field(default_factory=Places)
    decimal_mark: Mark | None = None
    """The whole document's, where that is settled."""


@dataclass
class Outline:
    """Where a table stands and what its parts mean, for the preview."""

    on_its_side: bool
    header: int
    rows: range
    columns: range
    meanings: dict[int, str]
    """By column, or for a list by row."""
    records: list[int]
    labels: dict[Position, str]
    """The cells that say what a field means."""
    elsewhere: dict[Position, str]
    """The cells that were read though no record and field cross there."""


@dataclass
class Reading:
    """Of one table."""

    corner: Position
    layout: Layout
    entries: list[Entry]
    sheet: int = 0
    places: Places = field(default_factory=Places)
    titles: list[str] = field(default_factory=list)
    """The nearest first."""
    captions: list[str] = field(default_factory=list)
    """The lines under it."""
    remarks: list[Remark] = field(default_factory=list)
    """About the table as a whole."""
    outline: Outline | None = None
    worked_row: str = ""
    """For a worksheet, the arithmetic of one row."""
    questions: list[Question] = field(default_factory=list)
    """Those that are still open."""

    @property
    def sheet_name(self) -> str:
        return self.places.sheet_name

    @property
    def key(self) -> Key:
        return self.sheet, self.corner
