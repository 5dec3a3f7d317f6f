"""Where no design meets the target: which parts must be how much better, and those parts as alternatives."""

from dataclasses import dataclass
from decimal import ROUND_FLOOR, Context

from engine.editing.merging import with_components
from engine.editing.options import with_swaps
from engine.editing.provenance import storage_factor_for_devices
from engine.editing.purchasing import name_asked_for, with_alternatives
from engine.model import Component, Project, Rates
from engine.model.errors import Progress
from engine.model.project import IdMaker, unused_name
from engine.model.rates import tidy
from engine.studies.analysis import analyse
from engine.studies.budgets import Scaling
from engine.studies.variations import scaled

_WITHIN_REACH = 0.1
"""More parts are asked to be better rather than a few more than ten times so."""
_LIVES = ("mttfd_years", "mttf_years", "b10d", "b10", "mtbf_years")


@dataclass(frozen=True)
class Need:
    parts: tuple[Component, ...]
    factor: float
    """Under 1. With these parts scaled by it, the safest design meets the target."""


def _requirement(project: Project, part: Component, factor: float) -> Component:
    """It keeps the part's shares, its price and what was assumed of it, so that it gains nothing but lower rates."""
    better, figures = scaled(part, factor), part.machinery
    if figures:
        lives = {name: tidy(life / factor) for name in _LIVES if (life := getattr(figures, name))}
        figures = figures.replace(**lives, pfh=figures.pfh and tidy(figures.pfh * factor))
    name = unused_name(f"{name_asked_for(part)[:200]}, as required", {c.name for c in project.components}, " ")
    kept = ("group", "device_type", "symbol", "assumed_split", "error_factor", "useful_life_years", "cost")
    return Component.checked(
        {field: getattr(part, field) for field in kept}
        | {
            "id": IdMaker(project.components_by_id()).make(name),
            "name": name,
            "fit": Rates.checked({kind: tidy(rate) for kind, rate in better.fit}),
            "start_failure": tidy(better.start_failure),
            "machinery": figures,
            "environments": None if storage_factor_for_devices(part) is None else part.environments,
            "source": f"What a supplier must reach: {factor:g} times the figures of '{part.name[:200]}'",
            "rates_from": "requirement",
            "offered_for": name_asked_for(part),
        }
    )


def need_of(safest: Project, under_checks: bool, progress: Progress) -> Need | None:
    """For the design with the lowest figure. None where not even perfect parts in its unlocked stages would do."""
    free = {device.component for stage in safest.counted_stages() if not stage.locked for device in stage.devices}
    if not free:
        return None

    def swapped(parts: list[Component]) -> tuple[Scaling, dict[str, Component]]:
        """Each is replaced by its like as the search would do it, since a new part loses the old one's kind factors."""
        project, swaps = safest, {}
        for part in parts:
            swaps[part.id] = _requirement(project, part, 1.0)
            project = with_components(project, [swaps[part.id]])
        scaling = Scaling(analyse(with_swaps(project, swaps, locked_too=False)), under_checks, progress)
        return scaling, {swaps[part.id].id: part for part in parts}

    scaling, originals = swapped([component for component in safest.components if component.id in free])
    scaling, originals = swapped([originals[key] for key in scaling.fewest_largest(_WITHIN_REACH, originals)])
    factor = scaling.greatest_factor(originals)
    if not factor or factor >= 1:
        return None
    return Need(tuple(originals.values()), float(Context(2, ROUND_FLOOR).create_decimal(factor)))


def with_requirements(project: Project, need: Need) -> Project:
    """A requirement becomes an alternative of the part that it improves on, or of one that has that alternative."""
    for part in need.parts:
        required = _requirement(project, part, need.factor)
        for host in project.counted_components():
            if part.id in (host.id, *host.alternatives):
                project = with_alternatives(project, host.id, [required])
    return project
