"""The control chain: devices in channels, channels in stages, stages in functions."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from engine.model.base import Factor, FieldError, Flag, Name, Number, PositiveFactor, Record, Share, Text, Whole
from engine.model.limits import MAX_QUANTITY, MAX_UNLIKE_CHANNELS
from engine.model.profile import Profile
from engine.model.rates import tidy
from engine.model.versions import Since
from engine.model.voting import LATER_VOTINGS, RULES, Rule, Voting

Role = Literal["sensor", "input", "logic", "output", "actuator", "supply"]

NEW_STAGE_BETA = 0.02
"""The common-cause share of a newly drawn redundant stage, since 0 flatters a design."""
IEC_SWITCHOVER = 0.98
"""The switch-over probability that IEC 61508-6 uses, which a newly drawn stage with a switch-over gets."""
USUAL_TAKEOVER = 0.9
LOGIC_ROLES = ("input", "logic", "output")
STANDBY_ROLES = ("actuator", "supply")
"""Where a second unit usually waits, and has no diagnostics to vote with."""
SCORE_BANDS = (45, 70, 120)
_BETA_OF_LOGIC, _BETA_OF_THE_REST = (0.05, 0.02, 0.01, 0.005), (0.1, 0.05, 0.02, 0.01)


class Device(Record):
    """One use of a component. Its own factors replace the profile's."""

    tag: Name
    component: Name
    quantity: Annotated[Whole, Field(ge=1, le=MAX_QUANTITY)] = 1
    quality_factor: PositiveFactor = 1.0
    storage_factor: Factor | None = None
    environment_factor: Factor | None = None
    tested: Flag = True
    """Whether the periodic test exercises it. If not, no test finds its faults."""
    notes: Text = ""
    coverage: Annotated[Share | None, Since(2)] = None
    latent_coverage: Annotated[Share | None, Since(2)] = None

    @property
    def multiplier(self) -> float:
        return self.quantity * self.quality_factor

    @property
    def own_coverages(self) -> tuple[float | None, float | None]:
        """Its coverage and its latent coverage. None is the profile's."""
        return (self.coverage, self.latent_coverage) if self.tested else (0.0, 0.0)

    def coverages(self, profile: Profile) -> tuple[float, float]:
        """Its coverage and its latent coverage, with the profile's where it has none of its own."""
        found, latent = self.own_coverages
        return profile.coverage if found is None else found, profile.latent_coverage if latent is None else latent

    @property
    def likeness(self) -> Hashable:
        """The same for devices that differ only in their tags and notes."""
        return tuple(value for name, value in self.__dict__.items() if name not in ("tag", "notes"))


def are_alike(channels: Sequence[Sequence[Device]]) -> bool:
    """Whether each has the same devices, in any order, but for their tags and notes."""
    first, *others = (Counter(device.likeness for device in channel) for channel in channels)
    return all(other == first for other in others)


class BetaScore(Record):
    """The user's own score by IEC 61508-6 Annex D, from which a stage's β was taken."""

    score: Annotated[Number, Field(ge=0, le=1000)]
    reasons: Text = ""

    def beta(self, role: Role, voting: Voting) -> float:
        bands = _BETA_OF_LOGIC if role in LOGIC_ROLES else _BETA_OF_THE_REST
        return tidy(bands[bisect_right(SCORE_BANDS, self.score)] * RULES[voting].beta_multiplier)


class Stage(Record):
    """Channels and the rule that votes on them. A channel may be empty while the chain is being drawn."""

    id: Name
    role: Role
    voting: Annotated[Voting, Since(2, {"standby"}), Since(3, LATER_VOTINGS)]
    beta: Share = 0.0
    beta_detected: Share | None = None
    """For the SIL check; None means beta / 2."""
    switchover: Share = 1.0
    channels: tuple[tuple[Device, ...], ...]
    notes: Text = ""
    beta_score: Annotated[BetaScore | None, Since(2)] = None
    allowed_votings: Annotated[tuple[Voting, ...] | None, Since(2), Since(3, LATER_VOTINGS)] = None
    """What the search for a design may try beside its own voting. None allows the rules that are as safe."""
    locked: Annotated[Flag, Since(2)] = False
    """The search for a design leaves it as it is."""

    @model_validator(mode="after")
    def _channels_fit_the_voting(self) -> Self:
        if len(self.channels) != self.rule.channels:
            raise FieldError(
                ["channels"], f"voting {self.voting} needs {self.rule.channels} channel(s), not {len(self.channels)}"
            )
        for index, channel in enumerate(self.channels if self.rule.is_group else ()):
            if index and not are_alike((self.channels[0], channel)):
                known = {device.likeness for device in self.channels[0]}
                odd = [at for at, device in enumerate(channel) if device.likeness not in known]
                raise FieldError(
                    ["channels", index, *odd[:1]],
                    f"channel {channel_letter(index)} differs from channel A. In a stage of over "
                    f"{MAX_UNLIKE_CHANNELS} channels, all must be alike but for their tags",
                )
        return self

    @property
    def rule(self) -> Rule:
        return RULES[self.voting]

    @property
    def drawn_channels(self) -> tuple[tuple[Device, ...], ...]:
        """In a group, the first stands for all."""
        return self.channels[:1] if self.rule.is_group else self.channels

    @property
    def scored_beta(self) -> float | None:
        """The β that its recorded score gives."""
        return self.beta_score.beta(self.role, self.voting) if self.beta_score and self.rule.redundant else None

    @property
    def cautious_beta(self) -> float:
        """The least β that is believed with no score."""
        return 0.02 if self.role in LOGIC_ROLES else 0.05

    @property
    def devices(self) -> Iterator[Device]:
        return (device for channel in self.channels for device in channel)


class Function(Record):
    """Stages in series. A stage that several functions list counts once."""

    name: Name
    stages: tuple[Name, ...]
    included: Flag = True
    collapsed: Flag = False
    notes: Text = ""
    backs_up: Annotated[Name | None, Since(3)] = None
    """The name of the function that this one stands in for after any stop."""
    takeover: Annotated[Share, Since(3)] = USUAL_TAKEOVER
    """The chance that the crew succeeds in taking over with this function's backups."""


def channel_letter(index: int) -> str:
    return chr(ord("A") + index)
