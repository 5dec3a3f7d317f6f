"""What a design costs: its parts as often as they must be bought, its change-over hardware, and its tests."""

import math

from engine.markov.scenarios import count_tests
from engine.model import Component, Project, Stage
from engine.model.limits import HOURS_PER_YEAR
from engine.model.rates import tidy
from engine.studies.replacements import service_spells


def lifetime_prices(project: Project) -> dict[str, float]:
    """For each component, its price times how often its useful life runs out up to the end of the last mission."""
    years = max((end for _, end in service_spells(project)), default=0.0) / HOURS_PER_YEAR

    def times_bought(component: Component) -> int:
        return max(1, math.ceil(years / (component.useful_life_years or math.inf) - 1e-12))

    return {component.id: component.cost * times_bought(component) for component in project.components}


def stage_cost(stage: Stage, prices: dict[str, float], changeover: float) -> float:
    parts = sum(device.quantity * prices[device.component] for device in stage.devices)
    return parts + (changeover if stage.rule.switches else 0.0)


def tests_cost(project: Project) -> float:
    """Of all its tests. A coverage with no price costs as much as the next higher one that has, or else the highest."""
    profile, prices = project.profile, sorted(project.planning.test_costs, key=lambda p: (p.coverage, p.cost))
    if not prices or project.active_timeline:
        return 0.0
    price = next((price for price in prices if price.coverage >= profile.coverage), prices[-1])
    return int(count_tests(profile.storage_days, profile.test_interval_days)) * price.cost


def cost_of(project: Project) -> float:
    prices, changeover = lifetime_prices(project), project.planning.changeover_cost
    return tidy(sum(stage_cost(stage, prices, changeover) for stage in project.counted_stages()) + tests_cost(project))
