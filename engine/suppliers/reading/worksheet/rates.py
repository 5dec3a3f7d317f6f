"""The rate of each failure mode in a worksheet. It is its part's rate times its share, or its own."""

import math
from dataclasses import dataclass
from itertools import pairwise

from engine.suppliers.reading.entries import Figure
from engine.suppliers.reading.worksheet.rows import Factor, Rows, in_fit
from engine.suppliers.remarks import Refusal
from engine.suppliers.tables import Field
from engine.wording.notation import format_number, format_percent

_SHARE_SLACK = 0.011


@dataclass
class Part:
    """Its rate is counted once across the rows of its failure modes."""

    row: int
    name: str
    rate: Figure | None
    quantity: float
    shares: float = 0.0
    modes: int = 0
    sum: float = 0.0
    """Of its modes' own rates."""

    def whole(self, *, counted: bool) -> Figure:
        """Its rate. With `counted`, that of all its pieces."""
        rate = self.rate or Figure(self.sum, (self.row, 0))
        return rate._replace(value=rate.value * self.quantity) if counted else rate


class ModeRates:
    """`names` gives the part that each row names, if any."""

    def __init__(self, rows: Rows, names: dict[int, str]) -> None:
        self._rows, self._names = rows, names
        self._share, self._quantity = rows.column("share"), rows.column("quantity")
        self.of_part, self.of_mode = self._rate_columns()
        self.parts: list[Part] = []

    def _rate_columns(self) -> tuple[Field | None, Field | None]:
        """Of several, the one that follows the failure mode or its share is the mode's own."""
        rows = self._rows
        rates = [field for field in rows.roles.fields("rate", "total") if not field.shared]
        if own := rows.column("mode_rate"):
            return next(iter(rates), None), own
        if not rates:
            return None, None
        first_of_modes = min(
            (field.index or 0 for field in (rows.column("mode"), self._share) if field), default=math.inf
        )
        later = [field for field in rows.roles.fields("rate")[1:] if (field.index or 0) > first_of_modes]
        if later and (rates[0].index or 0) < first_of_modes:
            return rates[0], later[0]
        return (None, rates[0]) if self._follows_shares(rates[0]) else (rates[0], None)

    def _follows_shares(self, rates: Field) -> bool:
        """Whether the rates of a part's rows differ as their shares do, which have then been applied already."""
        if not (shares := self._share):
            return False

        def stated(row: int) -> tuple[float, float]:
            rate, share = self._rows.values.read(row, rates, "rate"), self._rows.values.read(row, shares, "share")
            return rate.value if rate else 0.0, share.value if share else 0.0

        neighbours = (pair for pair in pairwise(self._names) if self._names[pair[1]] in ("", self._names[pair[0]]))
        return any(
            0 != a != b != 0 and max(share_a, share_b) < 1 and math.isclose(a * share_b, b * share_a, rel_tol=0.1)
            for (a, share_a), (b, share_b) in (map(stated, pair) for pair in neighbours)
        )

    def of(self, row: int) -> list[Factor]:
        """The factors of a row's rate, in FIT."""
        rows, part = self._rows, self.begin_part(row)
        part.modes += 1
        quantity = [Factor(part.quantity, f"{format_number(part.quantity)} pieces")] if part.quantity != 1 else []
        if self.of_mode:
            rate = self._rate(row, self.of_mode)
            part.sum += rate.value
            stated = rows.values.read(row, self._share, "share") if self._share else None
            part.shares += stated.value if stated else 0.0
            # Beside its part's rate, a mode's own may hold the quantity already.
            return [in_fit(rate), *(quantity if _lacks_quantity(part, rate, stated) else ())]
        assert part.rate and self.of_part
        if not self._share:
            if part.modes > 1:
                cause = "this rate spans several failure modes, and no column gives their shares"
                raise Refusal(cause, part.rate.position)
            return [in_fit(part.rate), *quantity]
        share = rows.share(row, self._share)
        part.shares += share
        return [in_fit(part.rate), *quantity, Factor(share, f"{format_percent(share)} of its failures")]

    def _rate(self, row: int, of: Field) -> Figure:
        if (rate := self._rows.figure(row, of, "rate")) is None:
            self._rows.take_as_zero(row, of, "rate")
        return rate or Figure(0.0, self._rows.position(row, of))

    def begin_part(self, row: int) -> Part:
        """The part of a row. Its rate may be merged over its modes, repeated on each, or given on the first only."""
        rows, name, last = self._rows, self._names[row], self.parts[-1] if self.parts else None
        same = last if last and name in ("", last.name) else None
        if not (self.of_part or self.of_mode):
            raise Refusal("a worksheet needs a column of rates", rows.table.corner)
        rate = None
        if self.of_part:
            if last and (rows.is_continued(row, self.of_part) or (same and not rows.text(row, self.of_part))):
                return last
            rate = self._rate(row, self.of_part)
            if same and self._repeats(same, rate):
                return same
        self.parts.append(Part(row, same.name if same else name, rate, self._pieces(row, same)))
        return self.parts[-1]

    def _repeats(self, part: Part, rate: Figure) -> bool:
        """Whether a row gives a part's rate again for another of its modes, and is not a second such part."""
        has_more_modes = self.of_mode or (self._share and part.shares < 1 - _SHARE_SLACK)
        return bool(part.rate and rate.value == part.rate.value and has_more_modes)

    def _pieces(self, row: int, same_part: Part | None) -> float:
        rows, of = self._rows, self._quantity
        if not of:
            return 1.0
        if self.of_part and rows.roles.meanings[self.of_part] == "total" and not self.of_mode:
            cause = (
                "the total rate was multiplied by this quantity. If it includes the quantity, do not use this column"
            )
            rows.doubt(of.labels[0].position if of.labels else rows.table.corner, cause)
        if figure := rows.figure(row, of, "quantity"):
            return figure.value
        if same_part:
            return same_part.quantity
        rows.doubt(rows.position(row, of), "the quantity is empty; it was taken as 1")
        return 1.0

    def check(self) -> None:
        """Each part's modes should account for all of its rate."""
        rows = self._rows
        for part in self.parts:
            if not part.rate:
                continue
            name, whole = f"the failure modes of '{part.name}'" if part.name else "these failure modes", part.rate.value
            if self.of_mode and all(abs(part.sum - ours) > 0.02 * ours for ours in (whole, whole * part.quantity)):
                cause = f"{name} add up to {format_number(part.sum)} FIT, not to its {format_number(whole)} FIT"
                rows.doubt(part.rate.position, cause, kind="parts")
            elif self._share and abs(part.shares - 1) > _SHARE_SLACK:
                cause = f"{name} have shares that sum to {format_percent(part.shares)}, not 100 %"
                cause += "; their own rates were used" if self.of_mode else ""
                rows.doubt(rows.position(part.row, self._share), cause, kind="shares")


def _lacks_quantity(part: Part, rate: Figure, share: Figure | None) -> bool:
    if part.rate is None:
        return True
    return bool(share and rate.value and rate.is_sum_of([Figure(part.rate.value * share.value, rate.position, step=0)]))
