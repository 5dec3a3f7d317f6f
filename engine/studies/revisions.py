"""Whether a report may bear the name of the revision that was last issued, or is a draft."""

import math
import re
from dataclasses import dataclass, replace

from engine.editing.designs import issue_design, last_issued
from engine.editing.difference import changes_between
from engine.model import Project
from engine.model.errors import Progress, no_progress
from engine.model.problems import find_problems
from engine.model.project import Design, Issue
from engine.studies.assessment import Assessment, Depth, assess
from engine.studies.sil import rated_functions
from engine.version import __version__

_SIGNED_DETAILS = ("equipment", "author", "organisation", "date")


@dataclass(frozen=True)
class Recalculation:
    """An issued revision to which this version of the program gives another verdict, other conditions or other SILs."""

    design: Design
    then: Issue
    now: Issue


@dataclass(frozen=True)
class Standing:
    last: Design | None
    """The revision that was last issued."""
    changed: bool = False
    """The project is no longer as it was then."""
    recalculated: Recalculation | None = None

    @property
    def is_issued(self) -> bool:
        return self.last is not None and not self.changed and not self.recalculated


def _record_of(found: Assessment, revision: str) -> Issue:
    assert found.depth >= Depth.CHECKS
    results = {
        "method": found.verdict.method,
        "pfm_avg": found.verdict.pfm_avg,
        "conditions": [check.name for check in found.conditions],
        "sil": [(f.sil_low_demand, f.sil_high_demand) for f in rated_functions(found.project)],
    }
    return Issue.checked({"revision": revision, "program": __version__} | results)


def recalculation(project: Project, progress: Progress = no_progress) -> Recalculation | None:
    """Of the revision that was last issued, worked out again as it was saved."""
    last = last_issued(project)
    if not (last and (then := last.issued)) or any(problem.blocking for problem in find_problems(last.project)):
        return None
    now = _record_of(assess(last.project, progress, Depth.CHECKS), then.revision)
    same_figure = math.isclose(then.pfm_avg, now.pfm_avg, rel_tol=1e-6)
    same = same_figure and then.conditions == now.conditions and then.sil == now.sil
    return None if same else Recalculation(last, then, now)


def _is_changed_since(project: Project, issued: Design) -> bool:
    """In anything that is printed: an input, a name, a note, or who signs for what."""
    details = (getattr(project.report, name) != getattr(issued.project.report, name) for name in _SIGNED_DETAILS)
    return any(details) or next(changes_between(issued.project, project), None) is not None


def standing_by_inputs(project: Project) -> Standing:
    """Quick enough for a dialog, since nothing is worked out again."""
    last = last_issued(project)
    return Standing(last, last is not None and _is_changed_since(project, last))


def standing(project: Project) -> Standing:
    return replace(standing_by_inputs(project), recalculated=recalculation(project))


def issue(found: Assessment, revision: str, note: str = "") -> Project:
    """The project with its design, its verdict and the program's version kept under this revision."""
    name = re.sub(r"(?i)^rev(ision\b|\.| ) ?", "", " ".join(revision.split()))  # the report says "Revision" itself
    return issue_design(found.project, _record_of(found, name), note)
