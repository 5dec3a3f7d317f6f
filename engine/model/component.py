"""A component: a kind of device with its failure rates and where they came from."""

import math
from typing import Annotated, Literal

from pydantic import Field

from engine.model.base import Flag, Name, Number, Record, Text, Whole
from engine.model.limits import MAX_COST
from engine.model.machinery import Machinery
from engine.model.rates import FailHighLow, Fit, Rates, Split
from engine.model.versions import Since

Symbol = Literal["sensor", "switch", "plc", "io", "valve", "cylinder", "pump", "motor", "supply", "radio", "generic"]
Provenance = Literal["maker", "generic", "estimate", "requirement"]
"""A requirement is no data at all: it is what a part that is still to be bought must reach."""


class Origin(Record):
    """The place in a supplier's file that a component was read from."""

    file: Text = ""
    sheet: Text = ""
    cell: Text = ""
    page: Annotated[Annotated[Whole, Field(ge=1, le=10**6)] | None, Since(2)] = None
    """Of a PDF, counted from its first."""
    table: Annotated[Text, Since(2)] = ""
    """On that page."""

    def __str__(self) -> str:
        page = f"page {self.page}" if self.page else ""
        return ", ".join(part for part in (self.file, self.sheet, self.cell, page, self.table) if part)


class EnvironmentRates(Record):
    """Total rates in FIT by environment, as FARADIP gives them. The fixed one is the reference."""

    benign: Fit | None = None
    fixed: Fit | None = None
    mobile: Fit | None = None
    dormant: Fit | None = None

    @property
    def storage_factor(self) -> float | None:
        return self.dormant / self.fixed if self.fixed and self.dormant is not None else None

    @property
    def environment_factor(self) -> float | None:
        return self.mobile / self.fixed if self.fixed and self.mobile is not None else None


class FieldData(Record):
    """Failures seen in service, from which a total rate was worked out."""

    failures: Annotated[Whole, Field(ge=0, le=10**9)]
    hours: Annotated[Number, Field(gt=0)]
    confidence: Annotated[Number, Field(gt=0, lt=1)] = 0.7


StartFailure = Annotated[Number, Field(ge=0, lt=1)]


class Revised(Record):
    """A supplier's later rates that the project did not take. The verdict is checked against them."""

    fit: Rates
    source: Text = ""
    reason: Text = ""
    """Why they were not taken."""
    start_failure: StartFailure | None = None
    """Where the revision states another."""
    assumed: Flag = False
    """They rest on assumptions that only their own file records, so they can be taken only from there."""


class RatesBefore(Record):
    """A component's figures before those of the service record were taken, and the evidence on that day."""

    fit: Rates
    start_failure: StartFailure = 0.0
    factor: Annotated[Number, Field(gt=0)]
    """What they were scaled by."""
    date: Text = ""
    found: Annotated[Whole, Field(ge=0)] = 0
    expected: Annotated[Number, Field(ge=0)] = 0.0


class Component(Record):
    """Only `fit` and `start_failure` enter the MSIL figure; the other fields say how it was arrived at."""

    id: Name
    name: Name
    fit: Rates
    manufacturer: Text = ""
    group: Text = ""
    device_type: Literal["A", "B"] = "B"
    """Simple (A) or complex (B), for the fault-tolerance cap of the SIL check."""
    symbol: Symbol | None = None
    """None picks a symbol from the name and the stage's role."""
    source: Text = ""
    origin: Origin | None = None
    assumed_split: Split | None = None
    """Set where the source gave a total only, and `fit` is that total split by these shares."""
    fail_high_low: FailHighLow | None = None
    """Set where part of `fit` comes from fail-high and fail-low rates."""
    field_data: FieldData | None = None
    """Set where the total that was split comes from service experience."""
    assumption: Text = ""
    """Any other assumption behind `fit`, in words."""
    environments: EnvironmentRates | None = None
    error_factor: Annotated[Number, Field(ge=1, le=1000)] | None = None
    """The 95th percentile over the median, for the uncertainty study. None takes the project's default."""
    library_id: Text = ""
    """In a project: the library entry that this is a copy of."""
    notes: Text = ""
    machinery: Annotated[Machinery | None, Since(2)] = None
    """Set where `fit` was worked out from an MTTFd, a B10 value, or a PFH with an MTBF."""
    conditions: Annotated[Text, Since(2)] = ""
    """What the source says that its rates hold for, such as a revision or a temperature. One to a line."""
    useful_life_years: Annotated[Annotated[Number, Field(gt=0)] | None, Since(2)] = None
    """How long the rates hold."""
    start_failure: Annotated[StartFailure, Since(2)] = 0.0
    """The chance that it fails when a mission starts."""
    cost: Annotated[Number, Field(ge=0, le=MAX_COST), Since(2)] = 1.0
    alternatives: Annotated[tuple[Name, ...], Since(2)] = ()
    """In a project: the ids of the components that the search for a design may put in its place."""
    revised: Annotated[Revised | None, Since(3)] = None
    rates_from: Annotated[Provenance | None, Since(3)] = None
    """None goes by how the rates were entered: see `engine.editing.provenance`."""
    offered_for: Annotated[Text, Since(3)] = ""
    """For a supplier's offer or a requirement: the name of the part whose place it would take."""
    before_record: Annotated[RatesBefore | None, Since(3)] = None

    @property
    def is_assumed(self) -> bool:
        return self.assumed_split is not None or self.machinery is not None or bool(self.assumption)

    @property
    def is_requirement(self) -> bool:
        return self.rates_from == "requirement"

    @property
    def has_price(self) -> bool:
        return self.cost != Component.model_fields["cost"].default

    @property
    def has_sff(self) -> bool:
        """Not where its detected rates are assumed: a total split by shares, or what a PFH leaves of an MTBF."""
        return not (self.assumed_split or (self.machinery and self.machinery.basis == "pfh"))

    @property
    def sff(self) -> float | None:
        """As in IEC 61508:2010, and never more than its maker's own figures vouch for. It sets the SIL cap."""
        if not self.has_sff or self.fit.sff is None:
            return None
        return min(self.fit.sff, self.machinery.claimed_sff) if self.machinery else self.fit.sff

    @property
    def sff_2000(self) -> float | None:
        """As in the 2000 edition. Only four stated rates have one."""
        return self.fit.sff_2000 if self.has_sff and not self.machinery else None

    @property
    def follows_its_machinery(self) -> bool:
        """Whether the rates are, to three digits, those that its maker's figures give."""
        pairs = zip(self.machinery.rates().four, self.as_claimed().fit.four, strict=True) if self.machinery else ()
        return all(math.isclose(*pair, rel_tol=1e-3) for pair in pairs)

    def _has_start_failure_taken(self, before: RatesBefore) -> bool:
        then, now = math.log1p(-before.start_failure), math.log1p(-self.start_failure)
        return math.isclose(then * before.factor, now, rel_tol=1e-6)

    @property
    def factor_taken(self) -> float:
        """By which the service record has scaled it. It is 1 again once its rates have been changed otherwise."""
        if not (before := self.before_record):
            return 1.0
        pairs = zip(before.fit.four, self.fit.four, strict=True)
        holds = all(math.isclose(old * before.factor, new, rel_tol=1e-6) for old, new in pairs)
        return before.factor if holds and (self.fit.total or self._has_start_failure_taken(before)) else 1.0

    def as_claimed(self) -> "Component":
        """As it was before the service record's rates were taken. A figure that was typed since is a new claim."""
        if not (before := self.before_record):
            return self
        claimed: dict[str, object] = {"before_record": None}
        if self.factor_taken != 1:
            start = before if self._has_start_failure_taken(before) else self
            claimed |= {"fit": before.fit, "start_failure": start.start_failure}
        return self.model_copy(update=claimed)

    def as_seen_by(self, other: "Component") -> "Component":
        """For comparing the two. A supplier's or a library's entry knows nothing of rates taken from a record."""
        return self if other.before_record else self.as_claimed()

    def has_figures_of(self, other: "Component") -> bool:
        """Whether `other` claims the same figures. With no start failure it keeps this one's."""
        own = self.as_seen_by(other)
        pairs = zip(
            (*own.fit.four, own.start_failure),
            (*other.fit.four, other.start_failure or own.start_failure),
            strict=True,
        )
        return all(math.isclose(*pair, rel_tol=1e-12) for pair in pairs)

    def as_revised(self) -> "Component":
        """With the revised figures that were not taken; itself where there are none, or they are its own by now."""
        if not self.revised:
            return self
        claimed = self.as_claimed()
        start_failure = self.revised.start_failure or claimed.start_failure
        revised = claimed.model_copy(update={"fit": self.revised.fit, "start_failure": start_failure, "revised": None})
        return self if self.has_figures_of(revised) else revised
