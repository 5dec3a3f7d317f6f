"""What a design may choose: an option for each counted stage, and a test plan.

An option gains nothing from data that is missing, or that belongs to what it replaces.
"""

import itertools
import math
from collections.abc import Sequence
from dataclasses import replace

from engine.editing.channels import can_have
from engine.editing.options import Option
from engine.model import Component, InputError, Profile, Project, Stage
from engine.model.chain import STANDBY_ROLES
from engine.model.limits import MAX_DESIGN_OPTIONS, MAX_STORAGE_DAYS
from engine.model.project import has_diagnostics
from engine.model.rates import tidy
from engine.model.voting import RULES, Rule, Voting
from engine.studies.batch import standby_for


def lacking_figures(part: Component, alternative: Component) -> tuple[str, ...]:
    """The fields that `part` has and its alternative has not. With any, that could win by silence and is not tried."""

    def stated(component: Component) -> dict[str, object]:
        return {
            "fit": component.fit.total or component.start_failure,
            "cost": component.has_price,
            "start_failure": component.start_failure,
            "useful_life_years": component.useful_life_years,
        }

    offered = stated(alternative)
    return tuple(name for name, value in stated(part).items() if value and not offered[name])


def usual_votings(stage: Stage) -> list[Voting]:
    """Where the user has not said: a KofN stage may gain a spare. Any other may have a rule of up to three channels
    with as much fault tolerance, but actuators and supplies cannot vote."""
    own = stage.rule
    if own.shares_the_work:
        return [name for name, rule in RULES.items() if rule == replace(own, channels=own.channels + 1)]

    def is_fit(rule: Rule) -> bool:
        suits_role = rule.needed == 1 if stage.role in STANDBY_ROLES else not rule.standby
        return (
            suits_role and not (rule.is_group or rule.shares_the_work) and rule.fault_tolerance >= own.fault_tolerance
        )

    return [name for name, rule in RULES.items() if is_fit(rule)]


def _alternatives(key: str, components: dict[str, Component]) -> list[Component]:
    others = (components[other] for other in dict.fromkeys(components[key].alternatives) if other != key)
    return [other for other in others if not lacking_figures(components[key], other)]


def _options(stage: Stage, project: Project, components: dict[str, Component], room: int) -> list[tuple[Option, Stage]]:
    allowed = usual_votings(stage) if stage.allowed_votings is None else stage.allowed_votings
    votings = [voting for voting in dict.fromkeys((stage.voting, *allowed)) if can_have(stage, voting)]
    ways = {key: [None, *_alternatives(key, components)] for key in (device.component for device in stage.devices)}
    if len(votings) * math.prod(map(len, ways.values())) > room:
        cause = f"the stages have over {MAX_DESIGN_OPTIONS:,} options in all. Name fewer alternatives, or lock stages."
        raise InputError(cause, f"stage '{stage.id}'")
    options = []
    for voting, chosen in itertools.product(votings, itertools.product(*ways.values())):
        option = Option(voting, tuple((key, new) for key, new in zip(ways, chosen, strict=True) if new))
        changed = option.applied_to(stage, project.profile, set())
        guessed = stage.allowed_votings is None and voting != stage.voting
        if not (guessed and changed.rule.diagnostic and not has_diagnostics(changed, components, stated=True)):
            options.append((option, changed))
    return options


def options_of(project: Project, *, all_locked: bool = False) -> list[list[tuple[Option, Stage]]]:
    """For each counted stage its options, each with the stage as it would be. The first leaves it as it is."""
    every, components, room = [], project.components_by_id(), MAX_DESIGN_OPTIONS
    for stage in project.counted_stages():
        locked = all_locked or stage.locked
        every.append([(Option(stage.voting), stage)] if locked else _options(stage, project, components, room))
        room -= len(every[-1])
    return every


def other_votings(stage: Stage, components: dict[str, Component]) -> list[Voting]:
    """Those worth listing: not 1oo2D by default, where neither its parts nor an alternative could bring diagnostics."""
    if stage.allowed_votings is not None:
        return [voting for voting in stage.allowed_votings if voting != stage.voting and can_have(stage, voting)]
    may_detect = has_diagnostics(stage, components, stated=True) or any(
        _alternatives(device.component, components) for device in stage.devices
    )
    others = (voting for voting in usual_votings(stage) if voting != stage.voting and can_have(stage, voting))
    return [voting for voting in others if may_detect or not RULES[voting].diagnostic]


def intervals_to_try(project: Project) -> list[float]:
    """The project's own and those of its planning, where the test fits in them."""
    profile = project.profile
    return [
        days
        for days in dict.fromkeys((profile.test_interval_days, *project.planning.intervals))
        if days >= profile.shortest_interval_days and standby_for(profile, days) <= MAX_STORAGE_DAYS
    ]


def plans_to_try(project: Project) -> Sequence[Profile]:
    """The profile with each priced coverage at each interval. With no prices, the tests stay as they are."""
    profile, coverages = project.profile, dict.fromkeys(price.coverage for price in project.planning.test_costs)
    if not coverages or project.active_timeline:
        return [profile]

    def standby(days: float) -> float:
        return profile.standby_days if days == profile.test_interval_days else tidy(float(standby_for(profile, days)))

    return [
        profile.replace(test_interval_days=days, standby_days=standby(days), coverage=coverage)
        for days in intervals_to_try(project)
        for coverage in coverages
    ]
