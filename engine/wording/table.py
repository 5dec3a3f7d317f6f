"""A table of results, as the window, the report, the workbook and the commands all show it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from engine.model.classes import msil_name, msil_of
from engine.wording.notation import format_figure, format_number, format_percent

Value = str | float | int | bool | None
Style = Literal["text", "number", "figure", "fine", "rated", "percent", "bar", "entry"]
"""`figure` is a probability or rate, and `fine` one with six digits;
 `rated` is a PFM_Bavg that is shown with its class;
`bar` is a share that is also drawn; `entry` is of a matrix, whose diagonal differs from 1 only in late digits."""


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
    if style == "entry":
        return (
            format_number(value, 10) if abs(value) > 0.5 else ("-" if value < 0 else "") + format_figure(abs(value), 4)
        )
    if style in ("figure", "fine"):
        return format_figure(value, 6 if style == "fine" else 3)
    return format_percent(value) if style in ("percent", "bar") else format_number(value)
