"""Whether a report may bear the name of the revision that was last issued, or is a draft."""

import math
from dataclasses import dataclass

from engine.editing.designs import issue_design
from engine.editing.difference import changes_between
from engine.model import Project
from engine.model.project import Design, Issue
from engine.studies.assessment import Assessment, Depth
from engine.version import __version__

_SIGNED_DETAILS = ("equipment", "author", "organisation", "date")


@dataclass(frozen=True)
class Standing:
    last: Design | None
    """The revision that was last issued."""
    changed: bool = False
    """The project is no longer as it was then."""
    recalculated: bool = False
    """It is as it was, but this version of the program gives it another verdict."""

    @property
    def is_issued(self) -> bool:
        return self.last is not None and not self.changed and not self.recalculated


def _conditions(found: Assessment) -> tuple[str, ...]:
    assert found.depth >= Depth.CHECKS
    return tuple(check.name for check in found.conditions)


def is_changed_since(project: Project, issued: Design) -> bool:
    """In anything that is printed: an input, a name, a note, or who signs for what."""
    details = (getattr(project.report, name) != getattr(issued.project.report, name) for name in _SIGNED_DETAILS)
    return any(details) or next(changes_between(issued.project, project), None) is not None


def standing(found: Assessment) -> Standing:
    last = next(reversed(found.project.issued_designs), None)
    if not (last and last.issued):
        return Standing(None)
    if is_changed_since(found.project, last):
        return Standing(last, changed=True)
    same = math.isclose(last.issued.pfm_avg, found.verdict.pfm_avg, rel_tol=1e-6)
    return Standing(last, recalculated=not same or last.issued.conditions != _conditions(found))


def issue(found: Assessment, revision: str, note: str = "") -> Project:
    """The project with its design, its verdict and the program's version kept under this revision."""
    verdict = {"method": found.verdict.method, "pfm_avg": found.verdict.pfm_avg, "conditions": _conditions(found)}
    record = Issue.checked({"revision": " ".join(revision.split()), "program": __version__} | verdict)
    return issue_design(found.project, record, note)
