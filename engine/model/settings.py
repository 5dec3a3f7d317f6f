"""The inputs of the side studies and of the report, which a project remembers."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from engine.model.base import Flag, Number, Record, Share, Text, Whole
from engine.model.limits import HOURS_PER_YEAR, MAX_COST, MAX_POOL_SIDE
from engine.model.profile import IntervalDays
from engine.model.versions import Since

_Hours = Annotated[Number, Field(ge=1e-6, le=100 * HOURS_PER_YEAR)]
_PerHour = Annotated[Number, Field(ge=0, le=1000)]


class SilSettings(Record):
    """The inputs of the conventional SIL check."""

    proof_test_hours: _Hours = 8760.0
    repair_hours: Annotated[Number, Field(ge=0, le=100 * HOURS_PER_YEAR)] = 8.0
    proof_coverage: Annotated[Share, Since(2)] = 1.0
    """The share of the undetected faults that a proof test finds. The rest stay for the lifetime."""
    lifetime_hours: Annotated[_Hours, Since(2)] = 87600.0


class CoverageCost(Record):
    """What one test of this coverage costs, in any currency."""

    coverage: Share
    cost: Annotated[Number, Field(ge=0, le=MAX_COST)]


class Planning(Record):
    test_costs: Annotated[tuple[CoverageCost, ...], Field(max_length=100)] = ()
    error_factor: Annotated[Number, Field(ge=1, le=1000)] = 3.0
    """For components that have none of their own, and for an aggregate estimate."""
    draws: Annotated[Whole, Field(ge=10, le=100_000)] = 1000
    seed: Annotated[Whole, Field(ge=0, le=2**32 - 1)] = 1
    intervals: Annotated[tuple[IntervalDays, ...], Field(max_length=100), Since(2)] = (7.0, 14.0, 28.0, 56.0, 112.0)
    """What the search for a design tries, beside the project's own."""
    keep_sil: Annotated[Flag, Since(3)] = True
    """The search for a design lets no function's SIL fall."""
    changeover_cost: Annotated[Number, Field(ge=0, le=MAX_COST), Since(3)] = 0.0
    """What the hardware costs that switches a stage over, where its rule needs that."""


class Pool(Record):
    """A pool of redundant units with hidden faults. Rates are per hour."""

    failure_rate: _PerHour = 1e-5
    detection_rate: _PerHour = 2e-5
    repair_hours: _Hours = 24.0
    hours: _Hours = 8760.0
    stages: Annotated[Whole, Field(ge=1, le=MAX_POOL_SIDE)] = 5
    width: Annotated[Whole, Field(ge=1, le=MAX_POOL_SIDE)] = 5
    """Parallel units in each stage."""
    load: Share = 0.01
    """The chance that a unit is busy."""
    efficiency_floor: Share = 0.98
    campaign_share: Share = 0.8
    """The share of the hidden faults that a maintenance campaign clears."""
    rate_source: Text = ""
    """The library component that the failure rate was taken from, if any."""


Section = Literal[
    "diagram",
    "components",
    "stages",
    "timeline",
    "trajectories",
    "contributions",
    "comparison",
    "studies",
    "sensitivity",
    "uncertainty",
    "plan",
    "sil",
    "hidden_faults",
    "service",
    "appendix",
    "test_sheet",
]
SECTIONS: tuple[Section, ...] = get_args(Section)
"""What may follow the report's first page, in order."""


class ReportDetails(Record):
    equipment: Text = ""
    author: Text = ""
    organisation: Text = ""
    date: Text = ""
    """Empty prints the day of printing."""
    revision: Text = ""
    logo: Annotated[str, Field(strict=True, max_length=1_000_000, pattern=r"^[A-Za-z0-9+/=]*$")] = ""
    """A PNG or JPEG in base64, so that the project stays self-contained."""
    paper: Literal["A4", "Letter"] = "A4"
    omitted_sections: Annotated[
        tuple[Section, ...], Since(2, {"comparison", "sensitivity", "uncertainty", "test_sheet"}), Since(3, {"service"})
    ] = ()
    short: Annotated[Flag, Since(2)] = False
    compared_with: Annotated[Text, Since(2)] = ""
    """The name of the saved design that the report compares the project with, if any."""
