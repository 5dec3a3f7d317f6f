"""The ISO 13849 figures that makers of machinery parts state in place of λ, and the rates that follow from them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.model.base import FieldError, Flag, Number, Record, Share, Whole
from engine.model.limits import HOURS_PER_YEAR, MAX_FIT
from engine.model.rates import FIT, Rates, tidy

Basis = Literal["mttfd_years", "mttf_years", "b10d", "b10", "pfh"]
BASES: tuple[Basis, ...] = ("mttfd_years", "b10d", "b10", "mttf_years", "pfh")
"""The figures that rates can come from. The first that is stated is used."""
USUAL_DANGEROUS_SHARE = 0.5
LEAST_OPERATIONS_PER_HOUR = 1.0
"""Idle parts seize, so a count averaged over a year of storage would flatter them."""

Positive = Annotated[Number, Field(gt=0)]


def _fit_of_life(years: float) -> float:
    return 1 / (HOURS_PER_YEAR * years) / FIT


IDLE_PART_FIT = _fit_of_life(150)
"""λD at an MTTFd of 150 years, the usual figure for a hydraulic valve however seldom it works."""


class Machinery(Record):
    """None is a figure that was not stated."""

    mttfd_years: Positive | None = None
    mttf_years: Positive | None = None
    b10d: Positive | None = None
    b10: Positive | None = None
    operations_per_hour: Positive | None = None
    """C, in an hour of running."""
    pfh: Positive | None = None
    """Per hour."""
    mtbf_years: Positive | None = None
    dangerous_share: Annotated[Number, Field(gt=0, le=1)] | None = None
    """RDF."""
    dc: Share | None = None
    sff: Share | None = None
    two_channels: Flag = False
    """Category 3 or 4, or a fault tolerance of 1: the figure is one channel's, and a fault in either is a stop."""
    sil: Annotated[Whole, Field(ge=1, le=4)] | None = None
    """As the maker states it."""

    @model_validator(mode="after")
    def _gives_rates(self) -> Self:
        if not any(getattr(self, name) for name in BASES):
            raise ValueError("needs an MTTFd, an MTTF, a B10d, a B10, or a PFH with an MTBF")
        if self.counts_operations and self.operations_per_hour is None:
            raise FieldError(["operations_per_hour"], "a B10 value needs the operations in an hour of running")
        if self.basis == "pfh" and self.mtbf_years is None:
            raise FieldError(["mtbf_years"], "a PFH gives rates only together with an MTBF")
        if self.basis == "pfh" and self.dangerous_fit > self.total_fit:
            raise FieldError(["pfh"], "the PFH is above 1 / MTBF, the rate of all failures, so one of them is wrong")
        if self.total_fit > MAX_FIT:
            raise FieldError([self.basis], "this gives more than one failure an hour")
        return self

    @property
    def basis(self) -> Basis:
        return next(name for name in BASES if getattr(self, name))

    @property
    def counts_operations(self) -> bool:
        """Whether its rates come from a B10 or B10d value."""
        return self.basis in ("b10d", "b10")

    @property
    def counted_operations(self) -> float:
        return max(self.operations_per_hour or 0.0, LEAST_OPERATIONS_PER_HOUR)

    @property
    def channel_fit(self) -> float:
        """The dangerous rate that the basis stands for: λD of one channel, or the PFH."""
        figure: float = getattr(self, self.basis)
        if self.basis == "pfh":
            return figure / FIT
        fit = 0.1 * self.counted_operations / figure / FIT if self.counts_operations else _fit_of_life(figure)
        return fit * (self.dangerous_share or USUAL_DANGEROUS_SHARE) if self.basis in ("mttf_years", "b10") else fit

    @property
    def is_doubled(self) -> bool:
        return self.two_channels and self.basis != "pfh"

    @property
    def dangerous_fit(self) -> float:
        return self.channel_fit * (2 if self.is_doubled else 1)

    @property
    def _total_by_sff(self) -> float | None:
        """The total rate that the stated SFF implies."""
        if self.sff is None or self.sff == 1 or self.basis == "pfh":
            return None
        return self.dangerous_fit * (1 - (self.dc or 0.0)) / (1 - self.sff)

    @property
    def totals(self) -> dict[str, float]:
        """Each estimate of the total rate, by the figure that it rests on. The largest is used.

        An SFF near 100 % gives a huge total, so it counts only with a DC and where nothing else says what is safe.
        """
        life = self.mtbf_years or self.mttf_years
        by_life = {"mtbf_years": _fit_of_life(life)} if life else {}
        if self.basis == "pfh":
            return by_life
        if self.dangerous_share:
            return {"dangerous_share": self.dangerous_fit / self.dangerous_share} | by_life
        by_sff = {"sff": self._total_by_sff} if self._total_by_sff and self.dc is not None and not life else {}
        return {"usual_share": self.dangerous_fit / USUAL_DANGEROUS_SHARE} | by_life | by_sff

    @property
    def total_fit(self) -> float:
        return max(self.totals.values())

    @property
    def doubtful_total_by_sff(self) -> float | None:
        """The total that the stated SFF implies, where that is over twice the one used, or is used and over 10 λD."""
        most = 10 * self.dangerous_fit if "sff" in self.totals else 2 * self.total_fit
        return self._total_by_sff if tidy(self._total_by_sff or 0.0) > tidy(most) else None

    @property
    def claimed_sff(self) -> float:
        """The SFF that the maker's own figures vouch for. The λSU that fills the total is assumed, and earns none."""
        if self.sff is not None:
            return self.sff
        return 1 - (self.dangerous_share or 1.0) * (1 - (self.dc or 0.0))

    def rates(self) -> Rates:
        dangerous, rest, dc = self.dangerous_fit, self.total_fit - self.dangerous_fit, self.dc or 0.0
        if self.basis == "pfh":
            return Rates(dd=tidy(rest), du=tidy(dangerous))
        return Rates(su=tidy(rest), dd=tidy(dangerous * dc), du=tidy(dangerous * (1 - dc)))
