"""The assessment: a verdict with all that must be said beside it.

Every output gets its verdict from here. The layer rules in pyproject.toml keep them from asking `analysis` for one.
"""

from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Literal

from engine.model import Project
from engine.model.component import Provenance
from engine.model.errors import Progress, no_progress, part_of
from engine.studies.analysis import analyse
from engine.studies.backups import Gain, gains_of
from engine.studies.checks import Check, SwitchoverCheck, at_iec_switchover, checks_of
from engine.studies.contributions import shares_by_provenance
from engine.studies.findings import Finding, Link
from engine.studies.margins import Margin, margins_of
from engine.studies.results import Analysis, Verdict
from engine.studies.service import experience_of, findings_of
from engine.studies.uncertainty import Uncertainty, draws_with_a_verdict, uncertainty

FIRM_SHARE_OF_DRAWS = 0.9
"""A target that is met in fewer of the draws is not shown as safely met."""
_NOTES_ON_THE_METHOD = {
    "methods-disagree",
    "overstored",
    "published-ignores",
    "standby-as-1oo2d",
    "rounded",
    "no-third-fault",
    "backups-ignored",
}

State = Literal["met", "conditional", "missed", "open"]
"""How a verdict stands to its target. It is "open" where the target is met and not all of the assessment is in."""


class Depth(IntEnum):
    """How much of an assessment has been worked out. Each takes about five times as long as the one before."""

    VERDICT = 0
    """For the moment after an edit. A target that is met is then shown as still being checked."""
    CHECKS = 1
    """For a row in a list of candidates."""
    FULL = 2
    """With the margins, the draws, what each backup buys, and whose data the figure rests on."""


@dataclass(frozen=True)
class Assessment:
    analysis: Analysis
    depth: Depth = Depth.VERDICT
    checks: tuple[Check, ...] = ()
    """Those that make the figure worse, and last `together`."""
    at_iec_switchover: SwitchoverCheck | None = None
    margins: tuple[Margin, ...] = ()
    draws: Uncertainty | None = None
    """At full depth, None only for a timeline that is too long to draw."""
    gains: tuple[Gain, ...] = ()
    data_shares: dict[Provenance, float] = field(default_factory=dict)
    of_service: tuple[Finding, ...] = ()
    """What the service record has to say. It comes with the checks, so that it never delays the verdict."""

    @property
    def project(self) -> Project:
        return self.analysis.project

    @property
    def verdict(self) -> Verdict:
        return self.analysis.verdict

    @property
    def left_out(self) -> tuple[str, ...]:
        """The names of the functions that the verdict does not cover."""
        return tuple(function.name for function in self.project.functions if not function.included)

    @property
    def requirements(self) -> tuple[str, ...]:
        """The names of the counted parts whose figures are only what is asked of a supplier."""
        return requirements_of(self.project)

    @property
    def has_bare_backup(self) -> bool:
        """Whether a backup has no stage of its own, and so is taken to need nothing that could fail."""
        return any(set(b.stages) <= set(f.stages) for f, backups in self.project.backed_up() for b in backups)

    @property
    def is_qualified(self) -> bool:
        """Whether a target that is met comes with an "if", such as a check that misses or a function left out."""
        return bool(self.conditions or self.left_out or self.requirements or self.has_bare_backup)

    @property
    def conditions(self) -> tuple[Check, ...]:
        """Where the target is met: the checks that miss it. `together` is among them only if no single one is."""
        missing = tuple(check for check in self.checks if not check.verdict.meets_target)
        return (missing[:-1] or missing) if self.verdict.meets_target else ()

    @property
    def figure_under_checks(self) -> float:
        """The worst of the verdict's figure and those of its checks."""
        assert self.depth >= Depth.CHECKS
        return (self.checks[-1].verdict if self.checks else self.verdict).pfm_avg

    @property
    def share_of_draws_meeting(self) -> float | None:
        return self.draws.chance_of_target if self.draws else None

    @property
    def is_firm(self) -> bool:
        """Whether the target is met with nothing against it: no "if", and few of the draws."""
        sure = (self.share_of_draws_meeting or 0.0) >= FIRM_SHARE_OF_DRAWS
        return self.verdict.meets_target and sure and not self.is_qualified

    @property
    def state(self) -> State:
        if not self.verdict.meets_target:
            return "missed"
        if self.is_firm:
            return "met"
        return "conditional" if self.depth == Depth.FULL or self.is_qualified else "open"

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The warnings and the notes on the method."""
        own, low = self.analysis.continuous.msil, self.at_iec_switchover
        known = (*self.of_service, *self.analysis.findings)
        if low and low.continuous.msil < own:
            stage = next(s for s in self.project.counted_stages() if s.rule.switches and s.switchover == 1)
            link = Link.to_stage(self.project, stage.id, "switchover")
            return (*known, Finding("perfect-switchover", link, msil=own, checked=low.continuous.msil))
        return known

    @property
    def method_notes(self) -> tuple[Finding, ...]:
        """What the published method leaves out is no mere note where that method decides alone."""
        codes = _NOTES_ON_THE_METHOD if self.project.verdict_method != "published" else {"overstored", "rounded"}
        return tuple(finding for finding in self.findings if finding.code in codes)

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """What there is to act on, and what is assumed."""
        notes = self.method_notes
        return tuple(finding for finding in self.findings if finding not in notes)

    @property
    def to_act_on(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.warnings if finding.link)

    @property
    def assumed(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.warnings if not finding.link)

    def deepened(self, depth: Depth = Depth.FULL, progress: Progress = no_progress) -> "Assessment":
        """The same with more worked out."""
        found, project, share = self, self.project, 0.15 if depth == Depth.FULL else 1.0
        if found.depth < Depth.CHECKS <= depth:
            checks = checks_of(project, self.verdict, part_of(progress, 0, 0.9 * share))
            low = at_iec_switchover(project, part_of(progress, 0.9 * share, share))
            served = findings_of(experience_of(self.analysis, project.service)) if project.service else ()
            found = replace(found, depth=Depth.CHECKS, checks=checks, at_iec_switchover=low, of_service=tuple(served))
        if found.depth < Depth.FULL <= depth:
            margins, count = margins_of(self.analysis, part_of(progress, share, 0.55)), draws_with_a_verdict(project)
            draws = uncertainty(project, part_of(progress, 0.55, 0.95), count) if count else None
            gains = gains_of(project, part_of(progress, 0.95, 1))
            shares = shares_by_provenance(self.analysis, part_of(progress, 1, 1))
            found = replace(found, depth=Depth.FULL, margins=margins, draws=draws, gains=gains, data_shares=shares)
        return found


def requirements_of(project: Project) -> tuple[str, ...]:
    return tuple(component.name for component in project.counted_components() if component.is_requirement)


def assess(project: Project, progress: Progress = no_progress, depth: Depth = Depth.FULL) -> Assessment:
    """Raises `UnfinishedChainError` where there can be no verdict."""
    share = (1.0, 0.15, 0.03)[depth]
    return Assessment(analyse(project, part_of(progress, 0, share))).deepened(depth, part_of(progress, share, 1))
