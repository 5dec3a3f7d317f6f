"""The search's answer: the cheapest design, what other sums would buy, and the best single changes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from engine.editing.difference import Change, changes_between
from engine.editing.purchasing import offers_for
from engine.markov.linalg import Indices
from engine.model import InputError, Project
from engine.model.classes import MSIL_BOUNDS, msil_of
from engine.model.errors import Progress, in_turn, no_progress, part_of
from engine.model.problems import require_finished
from engine.model.rates import tidy
from engine.model.voting import RULES
from engine.service.factors import with_factors_kept
from engine.studies.assessment import Assessment, Depth
from engine.studies.contributions import contributions, largest_contributors
from engine.studies.findings import Finding
from engine.studies.improving.choices import intervals_to_try, lacking_figures
from engine.studies.improving.knapsack import trade_offs
from engine.studies.improving.requirements import Need, need_of
from engine.studies.improving.search import Search
from engine.studies.improving.space import Found, Space
from engine.studies.results import Verdict
from engine.studies.sil import SilChange, rated_functions, sil_changes

_ON_THE_FRONT = 16
_TRADE_OFFS = 60
_SINGLE_CHANGES = 8


@dataclass(frozen=True)
class Proposal:
    """A design that has had a full analysis, with its checks."""

    assessment: Assessment
    cost: float
    judged: float
    """The figure that must meet the target: the verdict's, or under the checks the worst of it and all of them."""
    changes: tuple[Change, ...]
    """Every input in which it differs from today's design."""
    sil: tuple[SilChange, ...]

    @property
    def project(self) -> Project:
        return self.assessment.project

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict

    def in_full(self, progress: Progress = no_progress) -> "Proposal":
        """With its margins and draws."""
        return replace(self, assessment=self.assessment.deepened(Depth.FULL, progress))


@dataclass(frozen=True)
class Improvement:
    today: Proposal
    best: Proposal | None
    """The cheapest that meets the target."""
    nearest: Proposal | None
    """Where none does: the cheapest of the best class that can be reached. If that is no better than today's,
    the one with the lowest figure, unless that is today's too."""
    front: tuple[Proposal, ...]
    """Of rising cost and falling figure."""
    singles: tuple[Proposal, ...]
    """One change each, with the most gain for its cost first."""
    proven: bool
    """That no design is cheaper than `best`, or that none meets the target."""
    designs: int
    under_checks: bool
    tests_only: bool
    findings: tuple[Finding, ...]
    need: Need | None = None
    """Where no design meets the target: the parts that would have to be better."""

    @property
    def answer(self) -> Proposal:
        """The design to show first. It alone has its margins and draws."""
        return self.best or self.nearest or self.today


def improve(
    project: Project, under_checks: bool = False, progress: Progress = no_progress, *, tests_only: bool = False
) -> Improvement:
    """With `tests_only`, every stage is locked, so that the answer is the cheapest test plan."""
    if project.aggregate and not tests_only:
        raise InputError(
            "An aggregate estimate has no stages to change. Price its tests, and change only those (--tests-only).",
            "aggregate",
        )
    require_finished(project)
    project = with_factors_kept(project)
    space = Space(project, part_of(progress, 0, 0.15), under_checks=under_checks, tests_only=tests_only)
    search = Search(space, MSIL_BOUNDS[project.target_msil]).run(part_of(progress, 0.15, 0.5))

    def proposal(found: Found, step: Progress) -> Proposal:
        design = space.assessed(found, Depth.CHECKS, step)
        changes = tuple(changes_between(project, design.project))
        sil = sil_changes(space.functions, rated_functions(design.project))
        return Proposal(design, tidy(found.cost), space.judged(design), changes, sil)

    waiting = part_of(progress, 0.5, 0.5)
    today = proposal(space.found(space.own_plan, space.as_it_is), waiting)
    classes = range(project.target_msil - 1, msil_of(today.judged), -1)
    chosen = search.best or next(filter(None, (Search(space, MSIL_BOUNDS[c]).run(waiting).best for c in classes)), None)
    front, singles = _front(space, part_of(progress, 0.5, 0.55)), _singles(space)
    steps = in_turn(part_of(progress, 0.55, 0.85), len(front) + len(singles) + 1)
    pick = proposal(chosen, next(steps)) if chosen else None
    helpful = [each for found in singles if (each := proposal(found, next(steps))).judged < today.judged]
    choosable = [each for each in helpful if _is_priced(each.project)]
    line = _falling([*(proposal(found, next(steps)) for found in front), *choosable], pick)
    lowest = line[-1] if line and line[-1].judged < today.judged else None
    best = next((each for each in line if each.judged < today.verdict.bound), None)
    shown = best or pick or lowest or today
    answer = shown.in_full(part_of(progress, 0.85, 0.95))
    is_out_of_reach = not (best or tests_only) and today.judged >= today.verdict.bound
    safest = (line[-1] if line else today).project
    return Improvement(
        today=answer if shown is today else today,
        best=best and answer,
        nearest=None if best or shown is today else answer,
        front=tuple(answer if each is shown else each for each in line),
        singles=tuple(answer if each is shown else each for each in helpful),
        proven=search.proven,
        designs=space.size,
        under_checks=under_checks,
        tests_only=tests_only,
        findings=(*_what_limits(today, None if best else lowest), *_of_tests(project), *_of_stages(space, tests_only)),
        need=need_of(safest, under_checks, part_of(progress, 0.95, 1)) if is_out_of_reach else None,
    )


def _is_priced(project: Project) -> bool:
    """Whether its tests are among those that a design may choose."""
    prices = () if project.active_timeline else project.planning.test_costs
    return not prices or any(price.coverage == project.profile.coverage for price in prices)


def _falling(proposals: list[Proposal], kept: Proposal | None) -> list[Proposal]:
    """Those that no cheaper one beats, by either figure; and `kept` in any case."""

    def beats(one: Proposal, other: Proposal) -> bool:
        return one.judged < other.judged and one.verdict.pfm_avg < other.verdict.pfm_avg

    if kept:
        before = [p for p in proposals if p.cost < kept.cost and (beats(kept, p) or p.judged < p.verdict.bound)]
        proposals = [*before, kept, *(p for p in proposals if p.cost > kept.cost)]
    line: list[Proposal] = []
    for proposal in sorted(proposals, key=lambda p: (p.cost, p.judged)):
        if not line or beats(proposal, line[-1]):
            line.append(proposal)
    return line


def _front(space: Space, progress: Progress) -> list[Found]:
    """By the estimates, spread evenly over the logarithm of the figure."""
    candidates, plans = [], range(space.own_plan)
    for plan, step in zip(plans, in_turn(progress, len(plans)), strict=True):
        lowest, items = space.safest(plan), space.items(plan)
        weights = [*space.likely_weights(plan, lowest), *space.likely_weights(plan, space.as_it_is)[-1:]]
        rows = np.concatenate([[lowest], *(trade_offs(items, each, _TRADE_OFFS) for each in weights)])
        rows = np.unique(space.sil.repaired(rows, space.as_it_is), axis=0)
        figures, costs = space.estimates(plan, rows, step).tolist(), space.costs(plan, rows).tolist()
        candidates += [
            (cost, figure, Found(cost, plan, row)) for cost, figure, row in zip(costs, figures, rows, strict=True)
        ]
    front, lowest_so_far = [], math.inf
    for _, figure, found in sorted(candidates, key=lambda candidate: candidate[:2]):
        if figure < lowest_so_far:
            front.append((math.log(max(lowest_so_far := figure, 1e-30)), found))
    if len(front) <= _ON_THE_FRONT:
        return [found for _, found in front]
    logs = np.array([log for log, _ in front])
    return [
        front[i][1] for i in np.unique(np.abs(logs - np.linspace(logs[0], logs[-1], _ON_THE_FRONT)[:, None]).argmin(1))
    ]


def _singles(space: Space) -> list[Found]:
    """For each stage its best one change, and the best test plan that changes one thing. What saves money leads."""
    own, now, profile = space.own_plan, space.as_it_is, space.project.profile
    figure, cost = float(space.estimates(own, now[None])[0]), float(space.costs(own, now))
    tried = [
        (index, np.where(np.arange(len(now)) == index, item, now))
        for index, (stage, group) in enumerate(zip(space.stages, space.items(own).groups, strict=False))
        for item, option in enumerate(space.options[group], group.start)
        if len(option.swaps) + (option.voting != stage.voting) == 1
    ]
    rows = np.array([row for _, row in tried], dtype=np.int64).reshape(-1, len(now))
    figures = np.where(space.sil.broken(rows).any(0), np.inf, space.estimates(own, rows))
    groups: list[list[tuple[float, int, Indices]]] = [[] for _ in space.stages]
    for (index, row), estimate in zip(tried, figures.tolist(), strict=True):
        groups[index].append((estimate, own, row))
    groups.append(
        [
            (float(space.estimates(index, now[None])[0]), index, now)
            for index, plan in enumerate(space.plans)
            if (plan.coverage != profile.coverage) + (plan.test_interval_days != profile.test_interval_days) == 1
        ]
    )

    def rank(design: tuple[float, int, Indices]) -> tuple[bool, float]:
        gain, extra = figure - design[0], float(space.costs(*design[1:])) - cost
        return extra > 0, -gain / (extra if extra > 0 else 1)

    helpful = ([design for design in group if design[0] < figure * (1 - 1e-3)] for group in groups)
    ranked = sorted((min(group, key=rank) for group in helpful if group), key=rank)[:_SINGLE_CHANGES]
    return [space.found(plan, row) for _, plan, row in ranked]


def _what_limits(today: Proposal, lowest: Proposal | None) -> Iterator[Finding]:
    """`lowest` is the design with the lowest figure, where even that misses the target."""
    yield from largest_contributors(today.assessment.analysis)
    if lowest and lowest.changes and (found := contributions(lowest.assessment.analysis)).stages:
        stage, part = found.stages[0], found.components[0]
        yield Finding(
            "lowest-design",
            figure=lowest.judged,
            msil=msil_of(lowest.judged),
            stage=stage.name,
            share=stage.share,
            name=part.name,
            part=part.share,
        )


def _of_tests(project: Project) -> Iterator[Finding]:
    if project.active_timeline:
        yield Finding("tests-by-timeline")
    elif not project.planning.test_costs:
        yield Finding("tests-unpriced")
    else:
        yield Finding("intervals-tried", days=tuple(sorted(intervals_to_try(project))))
        if not _is_priced(project):
            yield Finding("coverage-unpriced", coverage=project.profile.coverage)


def _of_stages(space: Space, tests_only: bool) -> Iterator[Finding]:
    """What the search was not free to do with the stages, and what their costs leave out."""
    project, components = space.project, space.project.components_by_id()
    free = {d.component for stage in space.stages if not (tests_only or stage.locked) for d in stage.devices}
    for part in (component for component in project.components if component.id in free):
        for other in map(components.__getitem__, dict.fromkeys(part.alternatives)):
            if fields := lacking_figures(part, other):
                yield Finding("alternative-not-tried", name=other.name, part=part.name, fields=fields)
    parts = (part for part in project.components if part.id in free)
    if untried := tuple(o.name for part in parts for o in offers_for(project, part) if o.id not in part.alternatives):
        yield Finding("offers-not-tried", names=untried)
    if space.sil.rules_out_any:
        yield Finding("sil-kept")
    elif free and not project.planning.keep_sil:
        yield Finding("sil-may-fall")
    if not project.planning.changeover_cost and any(RULES[option.voting].switches for option in space.options):
        yield Finding("changeover-free")
    offered = {c.id: c for c in (*project.counted_components(), *(new for o in space.options for _, new in o.swaps))}
    if unpriced := tuple(component.name for component in offered.values() if not component.has_price):
        some = len(unpriced) < len(offered)
        yield Finding("components-unpriced", names=unpriced) if some else Finding("all-unpriced")
