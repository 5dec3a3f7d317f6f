"""Everything that the report and the workbook say about a project, worked out once."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date

from engine.markov.trajectory import Trajectory, trajectories
from engine.model import Project
from engine.model.errors import Progress, no_progress, part_of
from engine.model.project import Method
from engine.model.settings import SECTIONS, Section
from engine.studies.assessment import Assessment, assess
from engine.studies.comparison import Comparison, compare
from engine.studies.contributions import Contributions, contributions
from engine.studies.hidden_faults import HiddenFaults, hidden_faults
from engine.studies.improving.answer import Improvement, improve
from engine.studies.planning import Limits, in_full, limits
from engine.studies.results import Analysis
from engine.studies.review import Review, review
from engine.studies.revisions import Standing, standing
from engine.studies.sensitivity import Tornado, tornado
from engine.studies.sil import SilCheck, sil_check
from engine.studies.sweep import Sweep, by_mission_length, interval_by_crew


@dataclass
class Dossier:
    """A part is empty where it was not asked for or does not apply."""

    assessment: Assessment
    contributions: Contributions
    standing: Standing
    trajectories: dict[Method, Trajectory] = field(default_factory=dict)
    by_crew: list[Sweep] = field(default_factory=list)
    by_mission: list[Sweep] = field(default_factory=list)
    """Both have a sweep for each method that applies, the one that decides first."""
    limits: Limits | None = None
    cheapest: Improvement | None = None
    """The search for a design with the stages locked, where the tests have prices."""
    comparison: Comparison | None = None
    tornado: Tornado | None = None
    sil: SilCheck | None = None
    pool: HiddenFaults | None = None
    review: Review | None = None
    """Of today."""

    @property
    def analysis(self) -> Analysis:
        return self.assessment.analysis

    @property
    def project(self) -> Project:
        return self.analysis.project


def gather(project: Project, sections: Collection[Section] = SECTIONS, progress: Progress = no_progress) -> Dossier:
    found = assess(project, part_of(progress, 0, 0.2))
    analysis = found.analysis
    dossier = Dossier(found, contributions(analysis, part_of(progress, 0.2, 0.2)), standing(project))
    if "trajectories" in sections or "timeline" in sections:
        dossier.trajectories = trajectories(project, part_of(progress, 0.2, 0.3))
    if "studies" in sections and not project.active_timeline:
        methods: list[Method] = ["published", "continuous"] if analysis.published else ["continuous"]
        methods.sort(key=lambda method: method != analysis.verdict.method)
        watch = part_of(progress, 0.3, 0.3)
        dossier.by_crew = [interval_by_crew(project, method, progress=watch) for method in methods]
        dossier.by_mission = [by_mission_length(project, method, progress=watch) for method in methods]
    if "plan" in sections and not project.active_timeline:
        dossier.limits = in_full(limits(project, part_of(progress, 0.3, 0.45)), part_of(progress, 0.45, 0.55))
        if project.planning.test_costs:
            dossier.cheapest = improve(project, progress=part_of(progress, 0.55, 0.75), tests_only=True)
    if "sensitivity" in sections and not project.active_timeline:
        dossier.tornado = tornado(project, part_of(progress, 0.75, 0.8))
    design = next((design for design in project.designs if design.name == project.report.compared_with), None)
    if "comparison" in sections and design:
        dossier.comparison = compare(design.project, found, (design.name, ""), part_of(progress, 0.8, 1))
    if "sil" in sections and not project.aggregate:
        dossier.sil = sil_check(project)
    if "hidden_faults" in sections and project.pool:
        dossier.pool = hidden_faults(project.pool)
    if "service" in sections and project.has_record:
        dossier.review = review(found, date.today(), part_of(progress, 1, 1))
    return dossier


def since_last_revision(dossier: Dossier, progress: Progress = no_progress) -> Comparison | None:
    """A draft against the last revision, or an issued revision against the one before it."""
    issued = dossier.project.issued_designs
    earlier = issued if dossier.standing.changed else issued[:-1]
    return compare(earlier[-1].project, dossier.assessment, (earlier[-1].name, ""), progress) if earlier else None
