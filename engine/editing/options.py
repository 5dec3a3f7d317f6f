"""A stage with another voting or other parts. What is new gains nothing from data that belongs to what it replaces."""

from collections.abc import Mapping
from dataclasses import dataclass

from engine.editing.channels import with_voting
from engine.editing.provenance import storage_factor_for_devices
from engine.model import Component, Device, Profile, Project, Stage
from engine.model.limits import MAX_FACTOR
from engine.model.voting import Voting


@dataclass(frozen=True)
class Option:
    voting: Voting
    swaps: tuple[tuple[str, Component], ...] = ()
    """The id of each component that is replaced, and the alternative in its place."""

    def applied_to(self, stage: Stage, profile: Profile, taken: set[str]) -> Stage:
        """`taken` is the tags in use, as for `with_voting`. A β score was given to the old stage, and so is lost."""
        if self.voting == stage.voting and not self.swaps:
            return stage
        swaps = dict(self.swaps)
        channels = [
            [_replaced(d, swaps[d.component], profile) if d.component in swaps else d for d in channel]
            for channel in stage.channels
        ]
        new = with_voting(stage.replace(channels=channels, beta_score=None), self.voting, taken)
        if stage.beta_score and new.rule.redundant and new.beta < new.cautious_beta:
            return new.replace(beta=new.cautious_beta, beta_detected=None)
        return new


def _replaced(device: Device, part: Component, profile: Profile) -> Device:
    """A kind factor of the device's own was the old part's. The new part has its own, or no better than the usual."""
    factors = {"storage_factor": storage_factor_for_devices(part)}
    for name in ("storage_factor", "environment_factor"):
        if (own := getattr(device, name)) is not None:
            stated = getattr(part.environments, name, None)
            factors[name] = max(own, getattr(profile, name)) if stated is None else min(stated, MAX_FACTOR)
    return device.replace(component=part.id, quality_factor=max(device.quality_factor, 1.0), **factors)


def with_swaps(project: Project, swaps: Mapping[str, Component], *, locked_too: bool) -> Project:
    """With components replaced in every stage, as an option replaces them. `swaps` goes by the old ones' ids."""

    def swapped(stage: Stage) -> Stage:
        used = {device.component for device in stage.devices if locked_too or not stage.locked}
        option = Option(stage.voting, tuple((key, new) for key, new in swaps.items() if key in used))
        return option.applied_to(stage, project.profile, set())

    return project.replace(stages=list(map(swapped, project.stages)))
