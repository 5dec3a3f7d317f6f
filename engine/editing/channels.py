"""Edits of one stage's voting and channels.

A *group* is a stage of over three channels. They are alike but for their tags, and every edit here keeps them so.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from engine.model.chain import IEC_SWITCHOVER, NEW_STAGE_BETA, STANDBY_ROLES, Device, Stage, are_alike, channel_letter
from engine.model.errors import InputError
from engine.model.limits import MAX_SPARES, MAX_UNITS, MAX_UNLIKE_CHANNELS, MAX_VOTING_CHANNELS
from engine.model.project import unused_name
from engine.model.voting import RULES, Rule, Voting

Edit = Callable[[tuple[Device, ...]], Sequence[Device]]
"""From the devices of a channel to those that it is to have."""


class TooManyChannelsError(InputError):
    """No rule has one more channel."""


class UnlikeChannelsError(InputError):
    def __init__(self, stage_id: str) -> None:
        super().__init__(
            f"Over {MAX_UNLIKE_CHANNELS} channels must all be alike, and those of stage '{stage_id}' would differ. "
            "Give them the same parts and settings first. The worst of them errs on the safe side."
        )


def scored(stage: Stage) -> Stage:
    """With the β that its score gives, if it has one."""
    return stage.replace(beta=stage.scored_beta) if stage.scored_beta else stage


def _voted(stage: Stage, voting: Voting, channels: Sequence[tuple[Device, ...]]) -> Stage:
    """β and the switch-over follow the voting, so that a stage never keeps a number that does nothing.

    Another rule is no reason for a kinder number: a poor switch-over stays, and so does a β above its score's.
    """
    rule, switchover = RULES[voting], stage.switchover if stage.rule.switches else 1.0
    changes: dict[str, object] = {"switchover": min(switchover, IEC_SWITCHOVER) if rule.switches else 1.0}
    if not rule.redundant:
        changes |= {"beta": 0.0, "beta_detected": None}
    elif not stage.rule.redundant:
        changes["beta"] = NEW_STAGE_BETA
    voted = stage.replace(voting=voting, channels=tuple(channels), **changes)
    if stage.scored_beta and stage.beta > stage.scored_beta:
        return voted.replace(beta=max(voted.beta, voted.scored_beta or 0.0))
    return scored(voted)


def _lettered(device: Device, channel: int, taken: set[str], origin: int = 0) -> Device:
    """A copy of V-A is V-B, unless that is taken; then it is V-A-B. `origin` is the channel that it is copied from."""
    tag, lettered = re.subn(rf"-{channel_letter(origin)}(\d*)$", rf"-{channel_letter(channel)}\1", device.tag)
    tag += "" if lettered else f"-{channel_letter(channel)}"
    if tag in taken or tag == device.tag:
        tag = unused_name(f"{device.tag}-{channel_letter(channel)}", taken)
    taken.add(tag)
    return device.replace(tag=tag)


def _first_channels(stage: Stage, count: int, taken: set[str]) -> list[tuple[Device, ...]]:
    """To lose some, empty ones go first, then the last. A tag that is the stage's name gets its channel's letter."""
    channels = list(stage.channels)
    while len(channels) > count:
        del channels[channels.index(()) if () in channels else -1]
    if count > 1 and not stage.rule.redundant:
        channels = [tuple(_lettered(d, 0, taken) if d.tag == stage.id else d for d in channels[0])]
    return channels


def can_have(stage: Stage, voting: Voting) -> bool:
    """A group needs like channels."""
    return not RULES[voting].is_group or are_alike([channel for channel in stage.channels if channel] or [()])


def with_voting(stage: Stage, voting: Voting, taken: set[str]) -> Stage:
    """Channels are added as copies of the first filled one. `taken` is the tags in use, and gets the new ones."""
    if voting == stage.voting:
        return stage
    if not can_have(stage, voting):
        raise UnlikeChannelsError(stage.id)
    count = RULES[voting].channels
    channels = _first_channels(stage, count, taken)
    model = next((channel for channel in channels if channel), ())
    for index in range(count):
        if index == len(channels) or (RULES[voting].is_group and not channels[index]):
            channels[index : index + 1] = [tuple(_lettered(device, index, taken) for device in model)]
    return _voted(stage, voting, channels)


def swapped_channels(stage: Stage, swaps: Mapping[str, str]) -> list[list[Device]]:
    """Its channels, with each component that `swaps` names by id replaced in every device."""
    return [[d.replace(component=swaps[d.component]) if d.component in swaps else d for d in c] for c in stage.channels]


def _wider(stage: Stage) -> Rule:
    rule = stage.rule
    if not rule.redundant:
        return RULES["standby" if stage.role in STANDBY_ROLES else "1oo2D"]
    if rule.channels == 2 and not rule.shares_the_work:
        return RULES["1of3" if rule.standby or (stage.role in STANDBY_ROLES and rule.needed == 1) else "2oo3"]
    return replace(rule, channels=rule.channels + 1)


def with_one_more(stage: Stage, taken: set[str]) -> Stage:
    """A second channel makes a stage 1oo2D, or standby for an actuator or a supply. A third makes it 2oo3, or there
    1of3. From then on as many channels are needed as before. The new one is empty, except in a group."""
    if (rule := _wider(stage)).name not in RULES:
        limit = (
            f"A stage has at most {MAX_UNITS} units, of which at most {MAX_SPARES} are spare. For one more at work, "
            "change how many must work."
            if rule.shares_the_work
            else f"At most {MAX_VOTING_CHANNELS} channels can vote."
        )
        raise TooManyChannelsError(f"Stage '{stage.id}' cannot have another channel. {limit}")
    if rule.is_group:
        return with_voting(stage, rule.name, taken)
    return _voted(stage, rule.name, [*_first_channels(stage, rule.channels, taken), ()])


def without_channel(stage: Stage, channel: int) -> Stage:
    """The only channel is emptied instead. Units that lose their last spare are all needed, and so go in series."""
    rule, rest = stage.rule, [devices for index, devices in enumerate(stage.channels) if index != channel]
    if len(rest) < 2 or (rule.shares_the_work and rule.spare == 1):
        return _voted(stage, "1oo1", [tuple(device for devices in rest for device in devices)])
    needed = rule.needed if rule.shares_the_work else 1 if len(rest) == 2 else min(rule.needed, len(rest))
    return _voted(stage, replace(rule, needed=needed, channels=len(rest)).name, rest)


def in_the_order_of(stage: Stage, channel: int) -> list[list[Device]]:
    """The channels of a group, each with its devices in the order of this one's."""

    def ordered(devices: list[Device]) -> list[Device]:
        return [devices.pop([d.likeness for d in devices].index(own.likeness)) for own in stage.channels[channel]]

    return [ordered(list(devices)) for devices in stage.channels]


def edited(stage: Stage, channel: int, edit: Edit, taken: set[str]) -> Stage:
    """With devices of one channel added, removed, moved or changed. In a group, the other channels follow."""
    old, new = stage.channels[channel], tuple(edit(stage.channels[channel]))
    if not stage.rule.is_group:
        return stage.replace(channels=[new if c == channel else each for c, each in enumerate(stage.channels)])
    was_at, taken = {device.tag: at for at, device in enumerate(old)}, taken | {device.tag for device in new}

    def twin(device: Device, index: int, devices: list[Device]) -> Device:
        if device.tag in was_at:
            own = devices[was_at[device.tag]]
            return device.replace(tag=own.tag, notes=own.notes)
        return _lettered(device, index, taken, channel)

    pairs = enumerate(in_the_order_of(stage, channel))
    return stage.replace(channels=[new if c == channel else [twin(d, c, each) for d in new] for c, each in pairs])
