"""The service record and the fleet as they stood on one day, with the verdict."""

from dataclasses import dataclass
from datetime import date, timedelta

from engine.model import Project
from engine.model.errors import Progress, no_progress, part_of
from engine.studies.assessment import Assessment, assess
from engine.studies.fleet import Fleet, fleet_on
from engine.studies.service import Experience, experience_of, required_record


@dataclass(frozen=True)
class Review:
    assessment: Assessment
    """Its check uses the whole record, whatever the day."""
    experience: Experience
    fleet: Fleet
    later_events: int
    """Those after the day, which the rest leaves out."""

    @property
    def year_begins(self) -> date:
        return self.fleet.day - timedelta(days=364)


def review(subject: Project | Assessment, day: date, progress: Progress = no_progress) -> Review:
    """`subject` may be the assessment of a project, where that is at hand."""
    project = subject.project if isinstance(subject, Assessment) else subject
    whole = required_record(project)
    found = subject if isinstance(subject, Assessment) else assess(project, part_of(progress, 0, 0.4))
    service = whole.until(day)
    fleet = fleet_on(project, service, day, part_of(progress, 0.4, 1))
    return Review(found, experience_of(found.analysis, service), fleet, len(whole.events) - len(service.events))
