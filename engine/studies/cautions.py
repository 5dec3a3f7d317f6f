"""The findings that go with a verdict."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence

from engine.editing.symbols import symbol_of, unlike_parts
from engine.markov.life import phases_of
from engine.markov.published import Steps
from engine.markov.scenarios import Scenarios, count_tests
from engine.model import Component, Device, Profile, Project
from engine.model.limits import HOURS_PER_DAY
from engine.model.problems import Problem
from engine.model.profile import ENVIRONMENT_FACTORS, QUALITY_FACTORS
from engine.model.rates import KINDS
from engine.model.timeline import written_out
from engine.studies.findings import Finding, Link
from engine.studies.replacements import replacements, service_spells
from engine.studies.results import Analysis

_OVERSTORED = 0.10
_ROUNDED = 0.05
_LEAST_ERROR_FACTOR = 2
_MOST_ALIKE = 5
LONGEST_WAIT_DAYS = 92
"""Published failures to start come from equipment that is tested at least every quarter."""
_ENGINE = re.compile(r"\b(engine|diesel|generator|turbine|aggregat|dízel)", re.IGNORECASE)


def of_analysis(analysis: Analysis, problems: list[Problem]) -> Iterator[Finding]:
    project = analysis.project
    yield from _of_the_verdict(analysis)
    if project.active_timeline:
        yield from _of_the_timeline(project)
    else:
        yield from _of_the_storage_time(project.profile)
    if analysis.published:
        yield from _of_ignored_inputs(project)
        yield from _of_rounding(project.profile)
    yield from of_inputs(project, problems, project.counted_components())
    yield from _of_backups(analysis)
    yield from _of_unlike_parts(project)
    yield from _of_kind_factors(project)
    yield from _of_start_failures(project)
    yield from of_long_waits(project)
    yield from _of_useful_lives(project)


def of_inputs(project: Project, problems: list[Problem], components: Sequence[Component]) -> Iterator[Finding]:
    """What is doubtful whichever study uses them."""
    for component in components:
        if component.revised and component.as_revised() is not component:
            revised, reason = component.revised, " ".join(component.revised.reason.split())
            yield Finding(
                "revised-rates",
                None if reason else Link("library", component.id),
                name=component.name,
                source=revised.source,
                reason=reason,
                new=revised.fit,
                own=component.fit,
            )
    for code in dict.fromkeys(problem.code for problem in problems):
        alike = [problem for problem in problems if problem.code == code]
        for problem in alike[:_MOST_ALIKE]:
            yield Finding("problem", Link.to_problem(project, problem), problem=problem)
        if rest := alike[_MOST_ALIKE:]:
            yield Finding("more-problems", Link.to_problem(project, rest[0]), count=len(rest))
    if names := tuple(component.name for component in components if component.is_requirement):
        yield Finding("requirement", names=names)
    if names := tuple(component.name for component in components if component.factor_taken < 1):
        yield Finding("lowered-by-record", names=names)
    if assumed := tuple(component.name for component in components if component.is_assumed):
        yield Finding("assumed-rates", names=assumed)
    if stale := [component for component in components if not component.follows_its_machinery]:
        yield Finding("conversion-differs", Link("library", stale[0].id), names=tuple(c.name for c in stale))
    if names := tuple(c.name for c in components if c.machinery and c.machinery.doubtful_total_by_sff):
        yield Finding("doubtful-sff", names=names)


def _of_the_verdict(analysis: Analysis) -> Iterator[Finding]:
    if analysis.missions and analysis.project.verdict_method != "continuous":
        yield Finding("timeline-one-method")
    elif analysis.obstacle:
        yield Finding("published-obstacle", obstacle=analysis.obstacle)
    elif analysis.published and analysis.methods_disagree:
        yield Finding("methods-disagree", published=analysis.published.msil, continuous=analysis.continuous.msil)
    if analysis.verdict.pfm_avg == 0:
        yield Finding("zero-figure", Link("chain"))
    if analysis.verdict.meets_target and (chance := analysis.riskiest.blocked_at_end) >= analysis.verdict.bound:
        yield Finding("loss-over-bound", chance=chance)


def _of_backups(analysis: Analysis) -> Iterator[Finding]:
    if not (backed_up := analysis.project.backed_up()):
        return
    names = tuple(backup.name for _, backups in backed_up for backup in backups)
    if analysis.verdict.method == "published":
        own = analysis.continuous
        yield Finding("backups-get-no-credit", Link("method", "continuous"), figure=own.pfm_avg, msil=own.msil)
    elif analysis.published:
        yield Finding("backups-ignored", names=names)
    yield Finding("backups-stand-in", names=names, chances=sorted({function.takeover for function, _ in backed_up}))


def _of_the_storage_time(profile: Profile) -> Iterator[Finding]:
    asked, interval = profile.storage_days, profile.test_interval_days
    tests = int(count_tests(asked, interval))
    if (stored := tests * interval) > asked * (1 + _OVERSTORED + 1e-9):
        yield Finding("overstored", tests=tests, interval=interval, stored=stored, asked=asked, over=stored / asked - 1)


def _of_the_timeline(project: Project) -> Iterator[Finding]:
    phases = written_out(project.timeline.phases if project.timeline else ())
    if project.timeline and project.timeline.has_missions_in_a_row:
        yield Finding("missions-in-a-row")
    kinds_with_factor = {phase.kind for phase in phases if phase.factor is not None}
    for kind, field in (("storage", "storage_factor"), ("mission", "environment_factor")):
        if kind in kinds_with_factor and (tags := _tags_with(project, field)):
            yield Finding("own-factor-in-timeline", field=field, tags=tags, kind=kind)


def _tags_with(project: Project, field: str) -> tuple[str, ...]:
    return tuple(d.tag for stage in project.counted_stages() for d in stage.devices if getattr(d, field) is not None)


def _link_to_device(project: Project, field: str, wanted: Callable[[Device], bool]) -> Link:
    """To the first counted one that is wanted."""
    return next(
        Link.to_stage(project, stage.id, field, c, d)
        for stage in project.counted_stages()
        for c, channel in enumerate(stage.channels)
        for d, device in enumerate(channel)
        if wanted(device)
    )


def _of_unlike_parts(project: Project) -> Iterator[Finding]:
    components = project.components_by_id()
    unlike = ((stage.id, names) for stage in project.counted_stages() if (names := unlike_parts(stage, components)))
    for stage, names in itertools.islice(unlike, _MOST_ALIKE):
        yield Finding("unlike-parts", stage=stage, first=names[0], second=names[1])


def _of_kind_factors(project: Project) -> Iterator[Finding]:
    """Those that are better than any that the method knows, and that no check takes back."""
    best = min(QUALITY_FACTORS.values())
    if tags := tuple(d.tag for stage in project.counted_stages() for d in stage.devices if d.quality_factor < best):
        link = _link_to_device(project, "quality_factor", lambda device: device.quality_factor < best)
        yield Finding("kind-quality", link, tags=tags, best=best)
    phases = written_out(project.active_timeline.phases if project.active_timeline else ())
    if (crew := min((project.profile.crew_factor, *(phase.crew_factor for phase in phases if phase.crew_factor)))) < 1:
        link = Link("profile", "crew_factor") if project.profile.crew_factor < 1 else Link("timeline")
        yield Finding("kind-crew", link, factor=crew)
    yield from _of_a_kind_environment(project)
    spreads = (c.error_factor or project.planning.error_factor for c in project.counted_components())
    if (spread := min(spreads, default=project.planning.error_factor)) < _LEAST_ERROR_FACTOR:
        yield Finding("kind-spread", factor=spread)


def _of_a_kind_environment(project: Project) -> Iterator[Finding]:
    best = ENVIRONMENT_FACTORS["Benign"]

    def is_kind(factor: float | None) -> bool:
        return factor is not None and factor < best

    phases = written_out(project.active_timeline.phases if project.active_timeline else ())
    if is_kind(project.profile.environment_factor):
        yield Finding("kind-environment", Link("profile", "environment_factor"), best=best)
    elif any(phase.kind == "mission" and is_kind(phase.factor) for phase in phases):
        yield Finding("kind-environment", Link("timeline"), best=best)
    elif any(is_kind(device.environment_factor) for stage in project.counted_stages() for device in stage.devices):
        link = _link_to_device(project, "environment_factor", lambda device: is_kind(device.environment_factor))
        yield Finding("kind-environment", link, best=best)


def _of_start_failures(project: Project) -> Iterator[Finding]:
    driven = {d.component for s in project.counted_stages() if s.role not in ("sensor", "input") for d in s.devices}
    lacking = (c for c in project.components if c.id in driven and not c.start_failure)
    if names := {c.id: c.name for c in lacking if symbol_of(c) == "pump" or _ENGINE.search(c.name)}:
        link = _link_to_device(project, "start_failure", lambda device: device.component in names)
        yield Finding("no-start-failure", link, names=tuple(names.values()))


def _longest_wait_days(project: Project, *, tested: bool) -> float:
    """The longest storage with no mission or overhaul in it, and for a device that is `tested`, no test."""
    phases = written_out(timeline.phases if (timeline := project.active_timeline) else phases_of(project.profile))
    spells = itertools.groupby(phases, lambda phase: phase.kind == "storage" or (phase.kind == "test" and not tested))
    hours = (sum(phase.hours for phase in spell) for is_waiting, spell in spells if is_waiting)
    return max(hours, default=0.0) / HOURS_PER_DAY


def resting_devices(project: Project) -> list[Device]:
    """Those whose start failure stands for the wait. They get no worse however long it is, so a long one flatters."""
    started = {component.id for component in project.components if component.start_failure}
    devices = (device for stage in project.counted_stages() for device in stage.devices)
    return [device for device in devices if device.storage_factor == 0 and device.component in started]


def of_long_waits(project: Project) -> Iterator[Finding]:
    resting = resting_devices(project)
    for tested in sorted({device.tested for device in resting}):
        if (days := _longest_wait_days(project, tested=tested)) > LONGEST_WAIT_DAYS + 1e-9:
            if not tested:
                link = _link_to_device(project, "tested", lambda device: device in resting and not device.tested)
            else:
                link = Link("timeline") if project.active_timeline else Link("profile", "test_interval_days")
            tags = tuple(device.tag for device in resting if device.tested == tested)
            yield Finding("long-wait", link, tags=tags, days=days, most=LONGEST_WAIT_DAYS)


def _of_useful_lives(project: Project) -> Iterator[Finding]:
    if due := replacements(project):
        parts = tuple(Finding("part-life", name=r.component.name, years=r.component.useful_life_years) for r in due)
        yield Finding("past-useful-life", hours=max(end - start for start, end in service_spells(project)), parts=parts)


def _of_ignored_inputs(project: Project) -> Iterator[Finding]:
    stages = project.counted_stages()
    ignored = [Finding("input", field=f) for f in ("latent_coverage", "repair_hours") if getattr(project.profile, f)]
    if ids := tuple(stage.id for stage in stages if stage.rule.switches and stage.switchover != 1):
        ignored.append(Finding("input-switchover", stages=ids))
    if names := tuple(component.name for component in project.counted_components() if component.start_failure):
        ignored.append(Finding("input-start", names=names))
    for field in ("storage_factor", "environment_factor", "coverage", "latent_coverage"):
        if tags := _tags_with(project, field):
            ignored.append(Finding("input-own", field=field, tags=tags))
    if tags := tuple(device.tag for stage in stages for device in stage.devices if not device.tested):
        ignored.append(Finding("input-untested", tags=tags))
    if ignored:
        link = Link("profile", "verdict_method") if project.verdict_method == "published" else None
        yield Finding("published-ignores", link, inputs=tuple(ignored))
    if ids := tuple(stage.id for stage in stages if stage.rule.standby):
        yield Finding("standby-as-1oo2d", stages=ids)
    if ids := tuple(stage.id for stage in stages if not all(stage.rule.stop([kind] * 2) for kind in KINDS)):
        yield Finding("no-third-fault", stages=ids)


def _of_rounding(profile: Profile) -> Iterator[Finding]:
    steps = Steps(Scenarios(profile))
    step_days = profile.step_hours / HOURS_PER_DAY
    for field, used in (
        ("test_interval_days", steps.interval[0] * step_days),
        ("standby_days", steps.standby[0] * step_days),
        ("mission_hours", steps.mission[0]),
        ("test_hours", steps.test[0]),
    ):
        if abs(used - (asked := getattr(profile, field))) > (_ROUNDED + 1e-9) * asked:
            yield Finding("rounded", field=field, used=float(used), asked=asked)
