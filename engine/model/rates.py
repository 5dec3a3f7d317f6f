"""Failure rates. The model keeps them in FIT; other units exist only where users read or type them."""

from typing import Annotated, Literal, Self

from pydantic import Field

from engine.model.base import Number, Record, Share
from engine.model.limits import HOURS_PER_YEAR, MAX_FIT

FIT = 1e-9
"""One FIT, in failures per hour."""

Kind = Literal["sd", "su", "dd", "du"]
KINDS: tuple[Kind, ...] = ("sd", "su", "dd", "du")
"""The order of the four kinds of fault in every array of rates."""

RateUnit = Literal["fit", "per-hour", "per-1e6h", "per-year"]
FIT_PER_UNIT: dict[RateUnit, float] = {"fit": 1.0, "per-hour": 1e9, "per-1e6h": 1e3, "per-year": 1e9 / HOURS_PER_YEAR}
UNIT_LABELS: dict[RateUnit, str] = {"fit": "FIT", "per-hour": "1/h", "per-1e6h": "1/10⁶ h", "per-year": "1/year"}

Trip = Literal["low", "high"]
Detects = Literal["both", "low", "high", "none"]
Fit = Annotated[Number, Field(ge=0, le=MAX_FIT)]


def tidy(value: float) -> float:
    """Drop the last bits that arithmetic on decimal input leaves behind (899.0000000000001 becomes 899)."""
    return float(f"{value:.14g}")


def to_fit(value: float, unit: RateUnit) -> float:
    return value if unit == "fit" else tidy(value * FIT_PER_UNIT[unit])


def from_fit(fit: float, unit: RateUnit) -> float:
    return fit if unit == "fit" else tidy(fit / FIT_PER_UNIT[unit])


class Rates(Record):
    """Rates in FIT at reference conditions. No-effect and annunciation failures never stop anything."""

    sd: Fit = 0.0
    su: Fit = 0.0
    dd: Fit = 0.0
    du: Fit = 0.0
    no_effect: Fit = 0.0
    annunciation: Fit = 0.0

    @property
    def four(self) -> tuple[float, float, float, float]:
        """The rates that can stop something, in the order of `KINDS`."""
        return (self.sd, self.su, self.dd, self.du)

    @property
    def total(self) -> float:
        """λSD + λSU + λDD + λDU."""
        return sum(self.four)

    @property
    def dc(self) -> float | None:
        """Diagnostic coverage; None without dangerous failures."""
        dangerous = self.dd + self.du
        return self.dd / dangerous if dangerous else None

    @property
    def sff(self) -> float | None:
        """Safe failure fraction as in IEC 61508:2010, which leaves out no-effect and annunciation failures."""
        return (self.sd + self.su + self.dd) / self.total if self.total else None

    @property
    def sff_2000(self) -> float | None:
        """Safe failure fraction as in the 2000 edition, which counts those failures as safe."""
        everything = self.total + self.no_effect + self.annunciation
        return (everything - self.du) / everything if everything else None

    @property
    def mttf_hours(self) -> float | None:
        """Mean time to a failure of one of the four kinds."""
        return 1 / self.total / FIT if self.total else None

    @classmethod
    def weighted_sum(cls, terms: "list[tuple[Rates, float]]") -> Self:
        """Σ rates × weight. A sum may pass the limit that holds for one component, so it is not validated."""
        return cls.model_construct(
            None, **{name: sum(getattr(rates, name) * weight for rates, weight in terms) for name in cls.model_fields}
        )


class Split(Record):
    """The assumed shares by which a total-only rate is divided among the four kinds."""

    dangerous_share: Share = 0.6
    detected_share: Share = 0.9

    def of(self, total_fit: float) -> Rates:
        dangerous, detected = self.dangerous_share, self.detected_share
        shares = {
            "sd": (1 - dangerous) * detected,
            "su": (1 - dangerous) * (1 - detected),
            "dd": dangerous * detected,
            "du": dangerous * (1 - detected),
        }
        return Rates.checked({kind: tidy(total_fit * share) for kind, share in shares.items()})


class FailHighLow(Record):
    """A transmitter's fail-high and fail-low rates in FIT, and the application that gives them a kind."""

    high: Fit = 0.0
    low: Fit = 0.0
    trip: Trip
    detects: Detects

    def rates(self) -> Rates:
        """The side that trips is safe and the other dangerous; each is detected if the PLC watches it."""
        kinds = {}
        for side, fit in (("high", self.high), ("low", self.low)):
            kinds[("s" if side == self.trip else "d") + ("d" if self.detects in (side, "both") else "u")] = fit
        return Rates.checked(kinds)
