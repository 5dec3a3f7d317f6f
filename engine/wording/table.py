"""A table of results, as the window, the report, the workbook and the commands all show it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from engine.model.classes import msil_name, msil_of
from engine.studies.assessment import State
from engine.wording.notation import format_figure, format_number, format_percent, format_value

Value = str | float | int | bool | None
Style = Literal["text", "number", "rough", "figure", "fine", "rated", "percent", "bar", "entry"]
"""`rough` is an estimate, of which two digits are shown; `figure` is a probability or rate, and `fine` one with
six digits; `rated` is a PFM_Bavg that is shown with its class;
`bar` is a share that is also drawn; `entry` is of a matrix, whose diagonal is shown by how far it is from 1."""


class Outcome(str):
    """Words that say whether a target is met. The window and the report give them their state's colour and icon."""

    state: State

    def __new__(cls, words: str, state: State = "open") -> "Outcome":
        outcome = super().__new__(cls, words)
        outcome.state = state
        return outcome


@dataclass(frozen=True)
class Column:
    header: str
    style: Style = "text"


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]
    note: str = ""

    @cached_property
    def largest_share(self) -> float:
        """What the longest bar stands for."""
        bars = [index for index, column in enumerate(self.columns) if column.style == "bar"]
        shares = (row[index] for index in bars for row in self.rows)
        return max((share for share in shares if isinstance(share, float)), default=0.0) or 1.0

    def without_empty_columns(self) -> "Table":
        """With no rows, it keeps them all."""
        if not self.rows:
            return self
        kept = [i for i in range(len(self.columns)) if not all(is_missing(row[i]) or row[i] == "" for row in self.rows)]
        return replace(self, columns=[self.columns[i] for i in kept], rows=[[r[i] for i in kept] for r in self.rows])

    def texts(self) -> list[list[str]]:
        return [[shown(value, c.style) for value, c in zip(row, self.columns, strict=True)] for row in self.rows]


def is_missing(value: Value) -> bool:
    return value is None or (isinstance(value, float) and not math.isfinite(value))


def shown(value: Value, style: Style) -> str:
    if isinstance(value, str):
        return value
    if value is None or is_missing(value):
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if style == "rated":
        return f"{format_figure(value)} ({msil_name(msil_of(value))})"
    if style == "rough":
        return format_number(value, 2)
    if style == "entry":
        if 0.5 < value <= 1:
            return f"1 − {format_figure(1 - value)}" if value < 1 else "1"
        return ("-" if value < 0 else "") + format_figure(abs(value))
    if style in ("figure", "fine"):
        return format_figure(value, 6 if style == "fine" else 3)
    return format_percent(value) if style in ("percent", "bar") else format_value(value)
