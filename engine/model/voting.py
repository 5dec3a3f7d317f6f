"""The voting rules. A rule is two numbers and a flag, and both methods build their matrices from `Rule.stop`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BeforeValidator

from engine.model.limits import MAX_SPARES, MAX_UNITS, MAX_UNLIKE_CHANNELS, MAX_VOTING_CHANNELS
from engine.model.rates import Kind

Side = Literal["dangerous", "spurious"]


def side_of(kind: Kind) -> Side:
    """The kind of stop that a fault of this kind leads to."""
    return "dangerous" if kind in ("dd", "du") else "spurious"


def is_detected(kind: Kind) -> bool:
    return kind in ("sd", "dd")


@dataclass(frozen=True)
class Rule:
    """`needed` out of `channels`. With none of the three flags it is MooN: so many must agree on a trip."""

    needed: int
    channels: int
    diagnostic: bool = False
    """1oo2D: diagnostics switch a faulty channel off."""
    standby: bool = False
    """Channel A is on duty, and B waits to take over."""
    shares_the_work: bool = False
    """KofN: all units run, so many must work, and a fault of any kind loses one."""

    @property
    def name(self) -> str:
        """As the project file has it."""
        counts = f"{self.needed}{'of' if self.shares_the_work else 'oo'}{self.channels}"
        return "standby" if self.standby else f"{counts}D" if self.diagnostic else counts

    @property
    def switches(self) -> bool:
        """Whether it rides through faults of any kind, by a switch-over that may fail."""
        return self.diagnostic or self.standby or self.shares_the_work

    @property
    def redundant(self) -> bool:
        """Whether common-cause failures apply."""
        return self.channels > 1

    @property
    def is_group(self) -> bool:
        """Whether it has so many channels that they must be alike, and are drawn and edited as one."""
        return self.channels > MAX_UNLIKE_CHANNELS

    @property
    def spare(self) -> int:
        return self.channels - self.needed

    @property
    def most_faults(self) -> int:
        """That a working stage can hold."""
        return self.spare if self.switches else self.channels - 1

    @property
    def fault_tolerance(self) -> int:
        """Of dangerous faults, as the SIL check counts it."""
        return 0 if self.standby or self.shares_the_work else self.spare

    @property
    def beta_multiplier(self) -> float:
        """On the β that a score gives. It is higher where any two of many channels stop the stage."""
        if self.spare == 1 and self.channels > 2:
            return 1.5 if self.channels == 3 else 2.0
        return 0.5 if self.name == "1oo3" else 1.0

    def needs_switchover(self, channel: int, kind: Kind) -> bool:
        """For a fault that leaves the stage working."""
        return channel == 0 if self.standby else self.shares_the_work or (self.diagnostic and is_detected(kind))

    def stop(self, faults: Sequence[Kind]) -> Side | None:
        """How these faults, one to a channel and the latest last, stop the stage; None if it still works."""
        if self.switches:
            return side_of(faults[-1]) if len(faults) > self.spare else None
        dangerous = sum(side_of(kind) == "dangerous" for kind in faults)
        if len(faults) - dangerous >= self.needed:
            return "spurious"
        return "dangerous" if dangerous > self.spare else None


USUAL_VOTINGS = ("1oo1", "1oo2", "1oo2D", "2oo2", "2oo3", "1oo3", "standby")
"""Those that a list shows first. Format version 2 has no others."""
_EVERY_RULE = (
    *(Rule(m, n) for n in range(1, MAX_VOTING_CHANNELS + 1) for m in range(1, n + 1)),
    Rule(1, 2, diagnostic=True),
    Rule(1, 2, standby=True),
    *(Rule(k, n, shares_the_work=True) for n in range(2, MAX_UNITS + 1) for k in range(max(1, n - MAX_SPARES), n)),
)
RULES = dict.fromkeys(USUAL_VOTINGS, Rule(1, 1)) | {rule.name: rule for rule in _EVERY_RULE}
"""By name, the usual ones first."""
LATER_VOTINGS = RULES.keys() - USUAL_VOTINGS


def _known(name: object) -> object:
    if isinstance(name, str) and name not in RULES:
        raise ValueError(
            f"must be MooN with up to {MAX_VOTING_CHANNELS} channels (such as '1oo1' or '2oo3'), '1oo2D', 'standby', "
            f"or KofN with up to {MAX_UNITS} units of which 1 to {MAX_SPARES} are spare (such as '3of4'), "
            f"not '{name[:40]}'"
        )
    return name


if TYPE_CHECKING:
    Voting = str
else:
    Voting = Annotated[Literal[tuple(RULES)], BeforeValidator(_known)]
