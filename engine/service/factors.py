"""The factors of the `service_record` check, and keeping them while a study changes the design."""

import hashlib
from collections.abc import Iterable

from engine.model import Project
from engine.model.service import KeptFactors, Service
from engine.service.evidence import evidence_of
from engine.service.histories import tally_of


def factors_by_present_design(project: Project) -> dict[str, float]:
    """By component id, where the record calls for higher rates than the project has: by how much."""
    if not (project.service and project.service.units):
        return {}
    factors = (
        (each.component.id, each.factor / each.component.factor_taken)
        for each in evidence_of(project, tally_of(project.service, project.profile))
    )
    return {key: factor for key, factor in factors if factor > 1}


def _basis(project: Project, service: Service, keys: Iterable[str]) -> str:
    """Spreadsheets keep 15 digits, so fewer than that enter it."""
    components = project.components_by_id()
    parts = (components[key] for key in keys if key in components)
    rates = [f"{number:.9g}" for part in parts for number in (*part.fit.four, part.start_failure)]
    faults = sorted(item for item in tally_of(service, project.profile).faults.items() if item[0])
    return hashlib.sha256(repr((faults, rates)).encode()).hexdigest()[:16]


def kept_factors(project: Project) -> dict[str, float] | None:
    """None where the project keeps none, or they have lapsed."""
    if not (project.service and (kept := project.service.kept)):
        return None
    holds = not kept.basis or kept.basis == _basis(project, project.service, kept.components)
    return dict(zip(kept.components, kept.factors, strict=True)) if holds else None


def service_factors(project: Project) -> dict[str, float]:
    """What the check scales each component by."""
    kept = kept_factors(project)
    return factors_by_present_design(project) if kept is None else kept


def _kept(factors: dict[str, float], basis: str = "") -> KeptFactors:
    return KeptFactors(components=tuple(factors), factors=tuple(factors.values()), basis=basis)


def with_factors_kept(project: Project, *, even_if_rates_change: bool = False) -> Project:
    """The project as a study starts from it. Without a fault on any device there is nothing to keep."""
    service = project.service
    if not (service and service.units):
        return project
    factors = service_factors(project)
    if not (factors or any(tally_of(service, project.profile).faults)):
        return project
    kept = _kept(factors, "" if even_if_rates_change else _basis(project, service, factors))
    return project.model_copy(update={"service": service.model_copy(update={"kept": kept})})


def record_for_a_saved_design(project: Project) -> Service | None:
    """All that the verdict takes from the record, without its units and events."""
    factors = service_factors(project)
    return Service(kept=_kept(factors)) if factors else None
