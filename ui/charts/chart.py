"""What a chart shows, apart from how it is drawn."""

import math
from dataclasses import dataclass, field

import numpy as np

from engine.markov.linalg import Array
from engine.wording.notation import format_figure, format_number
from engine.wording.table import Column, Table, Value, shown

DASHES: tuple[tuple[float, ...], ...] = ((), (5, 2), (1.2, 1.8), (6, 2, 1.2, 2), (10, 3), (3, 3), (6, 2, 1, 2, 1, 2))
"""Curves differ in dashes as well as in colour, in units of the pen's width."""
INK = -1
"""The `colour` of the text, in place of an index into the theme's series."""


@dataclass(frozen=True)
class Curve:
    """NaN breaks the line. A curve with no name is left out of the legend."""

    name: str
    x: Array
    y: Array
    colour: int = 0
    dash: int = 0
    width: float = 1.8
    points: bool = False


@dataclass(frozen=True)
class Span:
    """Stretches of the x axis that are shaded, such as missions."""

    name: str
    ranges: list[tuple[float, float]]
    colour: int


@dataclass(frozen=True)
class Guideline:
    """A labelled line across the chart, such as a class bound."""

    text: str
    value: float
    vertical: bool = False


@dataclass(frozen=True)
class Note:
    text: str
    x: float
    y: float
    anchor: tuple[float, float] = (0.5, 0.5)
    """The point of the text, from (0, 0) at its top left, that sits at (x, y)."""


@dataclass(frozen=True)
class Bars:
    name: str
    boxes: list[tuple[float, float, float, float]]
    """(left, right, bottom, top)"""
    colour: int = 0


@dataclass(frozen=True)
class HeatMap:
    """A heat map on an even grid: `values[i, j]` is at (x[i], y[j])."""

    x: Array
    y: Array
    values: Array
    name: str


@dataclass
class Axis:
    title: str
    log: bool = False
    span: tuple[float, float] | None = None
    names: list[str] | None = None
    """Names for the places 0, 1, 2 and so on, in place of numbers."""

    def placed(self, values: Array | float) -> Array:
        """Where values go along the axis. A log axis has no place for 0."""
        values = np.asarray(values, dtype=float)
        return np.log10(np.where(values > 0, values, np.nan)) if self.log else values

    def value_at(self, place: float) -> float:
        return 10.0 ** min(max(place, -300), 300) if self.log else place

    def ticks(self, low: float, high: float, most: int) -> list[tuple[float, str]]:
        """Places and texts. Each text is the true value: there is no prefix or offset to miss."""
        if self.names is not None:
            return [(float(place), name) for place, name in enumerate(self.names) if low <= place <= high]
        if not math.isfinite(high - low) or high <= low:
            return []
        if self.log and high - low > 0.7:
            stride = math.ceil((high - low) / most)
            multiples = (1, 2, 5) if (high - low) * 3 <= most + 1 else (1,)
            decades = range(max(math.floor(low / stride) * stride, -300), min(math.ceil(high), 300) + 1, stride)
            values = [multiple * 10.0**decade for decade in decades for multiple in multiples]
            return [
                (math.log10(v), _tick_text(v, 1, low < -2 and v < 1)) for v in values if low <= math.log10(v) <= high
            ]
        first, last = self.value_at(low), self.value_at(high)
        largest = max(abs(first), abs(last))
        if last - first <= largest * 1e-13 or largest < 1e-290:
            return []
        rough = (last - first) / max(most, 5)
        unit = 10.0 ** math.floor(math.log10(rough))
        step = unit * next(multiple for multiple in (1, 2, 5, 10, 20) if multiple * unit >= rough)
        digits = max(1, math.floor(math.log10(largest)) - math.floor(math.log10(step) + 1e-9) + 1)
        values = [count * step for count in range(math.ceil(first / step), math.floor(last / step) + 1)]
        return [(float(self.placed(value)), _tick_text(value, digits, largest < 0.01)) for value in values]


def _tick_text(value: float, digits: int, scientific: bool) -> str:
    if not value:
        return "0"
    if not scientific:
        return format_number(value, max(digits, 6))
    mantissa, _, exponent = f"{value:.{digits - 1}e}".partition("e")
    return f"{mantissa.rstrip('0').rstrip('.') if '.' in mantissa else mantissa}e{int(exponent)}"


@dataclass
class Chart:
    title: str
    x: Axis
    y: Axis
    curves: list[Curve] = field(default_factory=list)
    spans: list[Span] = field(default_factory=list)
    marks: list[float] = field(default_factory=list)
    """Ticks along the foot of the chart, such as tests."""
    marks_name: str = ""
    rules: list[Guideline] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    bars: list[Bars] = field(default_factory=list)
    heat: HeatMap | None = None
    data: Table | None = None
    """The numbers to copy and save, where they are not the curves'."""

    def extent(self, vertical: bool) -> tuple[float, float]:
        """The places that an axis must show."""
        axis = self.y if vertical else self.x
        parts = [curve.y if vertical else curve.x for curve in self.curves]
        parts += [np.array(bars.boxes).reshape(-1, 2, 2)[:, int(vertical)].ravel() for bars in self.bars]
        places = axis.placed(np.array(axis.span) if axis.span else np.concatenate([np.zeros(0), *parts]))
        places = places[np.isfinite(places)]
        if not len(places):
            return (-6.0, 0.0) if axis.log else (0.0, 1.0)
        low, high = float(places.min()), float(places.max())
        low = max(low, high - 9) if axis.log else low
        if high - low <= 1e-12 * abs(high):
            room = 0.2 if axis.log else abs(high) * 0.05 or 1.0
            return (low - room, high + room) if low else (0.0, room)
        room = 0.0 if axis.span else (high - low) * (0.08 if vertical else 0.02)
        return low - (room if low or axis.log else 0), high + room

    def table(self) -> Table:
        if self.data:
            return self.data
        rows: list[list[Value]] = [
            [curve.name, x, y]
            for curve in self.curves
            if curve.name
            for x, y in zip(curve.x.tolist(), curve.y.tolist(), strict=True)
        ]
        return Table(
            self.title, [Column("Curve"), Column(self.x.title, "number"), Column(self.y.title, "figure")], rows
        )

    def reading(self, x: float, y: float) -> str:
        """What the cursor says at a point: the nearest computed values, never interpolated ones."""
        if self.heat:
            i, j = int(np.abs(self.heat.x - x).argmin()), int(np.abs(self.heat.y - y).argmin())
            across, up = format_number(self.heat.x[i], 4), format_number(self.heat.y[j], 4)
            rated = shown(float(self.heat.values[i, j]), "rated")
            return f"{self.x.title}: {across}   {self.y.title}: {up}   {self.heat.name}: {rated}"
        found: list[str] = []
        at = None
        for curve in self.curves:
            if curve.name and len(curve.x) and (curve.x[0] <= x <= curve.x[-1] or not found):
                nearest = int(np.abs(curve.x - (x if at is None else at)).argmin())
                at = float(curve.x[nearest]) if at is None else at
                value = float(curve.y[nearest])
                text = (
                    format_number(value, 9)
                    if 0.99 < value <= 1
                    else format_figure(value)
                    if abs(value) < 0.1
                    else format_number(value, 4)
                )
                elsewhere = "" if math.isclose(curve.x[nearest], at) else f" (at {format_number(curve.x[nearest], 4)})"
                found.append(f"{curve.name}: {text}{elsewhere}")
        return "" if at is None else "   ".join([f"{self.x.title}: {format_number(at, 5)}", *found])


def thinned(x: Array, y: Array, most: int = 3000) -> tuple[Array, Array]:
    """Fewer points with the same highs and lows, so that a life of many thousand tests draws quickly."""
    if len(x) <= most or np.isnan(y).all():
        return x, y
    size = math.ceil(2 * len(x) / most)
    blocks = np.pad(y, (0, -len(y) % size), mode="edge").reshape(-1, size)
    starts = size * np.arange(len(blocks))
    lows, highs = np.nan_to_num(blocks, nan=np.inf).argmin(1), np.nan_to_num(blocks, nan=-np.inf).argmax(1)
    kept = np.unique(np.minimum(np.concatenate([starts + lows, starts + highs, [0, len(x)]]), len(x) - 1))
    return x[kept], y[kept]
