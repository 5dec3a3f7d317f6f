"""Charts of the whole life and of one mission."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

from engine.markov.linalg import Array
from engine.markov.trajectory import Trajectory
from engine.model.classes import msil_name
from engine.model.limits import HOURS_PER_DAY
from engine.model.project import Method
from engine.studies.comparison import Comparison
from engine.studies.results import Mission
from engine.wording.comparison import side_name
from engine.wording.labels import STATE_NAMES
from engine.wording.notation import format_factor
from ui.charts.chart import Axis, Chart, Curve, Guideline, Note, Span
from ui.text import tr

_Reader = Callable[[Trajectory], Array]

_MOST_MARKS = 150  # more would merge into a bar that hides the curves
VIEWS: dict[str, tuple[str, dict[str, _Reader]]] = {
    "blocked": ("Chance of being blocked", {"Blocked": lambda t: t.blocked}),
    "sides": (
        "Dangerous and spurious",
        {"Blocked": lambda t: t.blocked, "Dangerous": lambda t: t.dangerous, "Spurious": lambda t: t.spurious},
    ),
    "redundancy": (
        "Fault-free against still working",
        {"Still working": lambda t: t.working, "Fault-free": lambda t: t.fault_free},
    ),
    "states": (
        "The seven states",
        {f"{i + 1} {name}": (lambda t, i=i: t.states[:, i]) for i, name in enumerate(STATE_NAMES)},  # type: ignore[misc]
    ),
}
VIEWS |= {f"state-{i}": (f"State {name}", {name: read}) for i, (name, read) in enumerate(VIEWS["states"][1].items(), 1)}


@dataclass(frozen=True)
class LifeView:
    """What to draw of some trajectories."""

    shown: Mapping[Method, Trajectory]
    view: str = "blocked"
    log: bool = False
    envelope: bool = True
    baseline: Mapping[Method, Trajectory] | None = None
    """Another design's, drawn in grey."""
    baseline_name: str = ""

    @property
    def first(self) -> Trajectory:
        return next(iter(self.shown.values()))

    def curves(self, cut: Callable[[Trajectory], tuple[slice, Array]]) -> list[Curve]:
        """`cut` gives the samples to draw of a trajectory, and their places on the x axis."""
        readers, curves = VIEWS[self.view][1], []
        for pinned, group in ((False, self.shown), (True, self.baseline or {})):
            for method in (method for method in self.shown if method in group):
                samples, x = cut(group[method])
                second = method == "published"
                for index, (name, read) in enumerate(readers.items()):
                    words = ([tr(name)] if len(readers) > 1 else []) + (
                        [tr(method)] if len(self.shown) > 1 or len(readers) == 1 else []
                    )
                    title = ", ".join(words + ([self.baseline_name[:30]] if pinned else []))
                    colour = index if len(readers) > 1 else int(second)
                    dash = index if len(self.shown) == 1 else index * 2 + second if len(readers) > 1 else int(second)
                    curve = Curve(title[0].upper() + title[1:], x, read(group[method])[samples], colour, dash)
                    curves.append(replace(curve, colour=6, width=1.2) if pinned else curve)
        return curves

    def y_axis(self) -> Axis:
        return Axis(tr("Probability"), self.log)


def _spans(trajectory: Trajectory, kind: str, *, before_mission: bool = False) -> list[tuple[float, float]]:
    spans = trajectory.spans(kind)
    if before_mission:
        spans = spans[trajectory.in_standby[trajectory.phase_kinds == kind]]
    return [(start, end) for start, end in (trajectory.hours[spans] / HOURS_PER_DAY).tolist()]


def _mission_labels(missions: Sequence[Mission], days: float) -> list[Note]:
    """Where two would overlap, the worse mission keeps its label."""
    notes: list[Note] = []
    highest = max((mission.result.blocked_at_end for mission in missions), default=0.0)
    for number, mission in sorted(enumerate(missions, 1), key=lambda pair: -pair[1].result.pfm_avg):
        day, end = mission.start_hours / HOURS_PER_DAY, mission.result.blocked_at_end
        if all(abs(day - note.x) > 0.14 * days or abs(end - note.y) > 0.12 * highest for note in notes):
            notes.append(Note(f"M{number}: {msil_name(mission.result.msil)} ", day, end, (1, 0.7)))
    return notes


def _jump(published: Trajectory) -> float | None:
    """The factor by which the published method scales the state when the mission starts."""
    entry = published.spans("mission")[0, 0]
    before, after = published.blocked[entry - 1 : entry + 1].tolist()
    return float(f"{after / before:.6g}") if before else None


def life_chart(life: LifeView, missions: Sequence[Mission] = ()) -> Chart:
    """A timeline's `missions` are labelled with their classes."""
    first = life.first
    chart = Chart(
        tr("{} over the whole life").format(tr(VIEWS[life.view][0])),
        Axis(tr("Time [days]")),
        life.y_axis(),
        life.curves(lambda t: (slice(None), t.hours / HOURS_PER_DAY)),
        marks=[start for start, _ in tests] if len(tests := _spans(first, "test")) <= _MOST_MARKS else [],
        marks_name=tr("Test"),
    )
    chart.spans = [
        Span(tr("Wait since the last test"), _spans(first, "storage", before_mission=True), 0),
        Span(tr("Mission"), _spans(first, "mission"), 1),
        Span(tr("Overhaul"), _spans(first, "overhaul"), 2),
    ]
    if life.envelope and life.view in ("blocked", "sides") and len(first.envelope[0]) > 1:
        hours, peaks = first.envelope
        chart.curves.append(
            Curve(tr("Worst moments, {}").format(tr(first.method)), hours / HOURS_PER_DAY, peaks, 3, 2, 1.4)
        )
        if first.settling_hours is not None:
            chart.rules.append(
                Guideline(tr("From here, under 2 % a test"), first.settling_hours / HOURS_PER_DAY, vertical=True)
            )
    if life.view in ("blocked", "sides"):
        chart.notes += _mission_labels(missions, first.hours[-1] / HOURS_PER_DAY)
    if "published" in life.shown and life.view == "blocked" and (jump := _jump(life.shown["published"])):
        name = tr("Published (× {} at mission entry)").format(format_factor(jump))
        chart.curves = [replace(c, name=name) if c.name == tr("published").capitalize() else c for c in chart.curves]
    return chart


def mission_chart(life: LifeView, mission: int = 0, name: str = "") -> Chart:
    def cut(trajectory: Trajectory) -> tuple[slice, Array]:
        spans = trajectory.spans("mission")
        first, last = spans[min(mission, len(spans) - 1)]
        return slice(first, last + 1), trajectory.hours[first : last + 1] - trajectory.hours[first]

    return Chart(name or tr("The mission"), Axis(tr("Mission time [h]")), life.y_axis(), life.curves(cut))


def compared_lives(title: str, lives: Mapping[str, Trajectory], log: bool) -> Chart:
    curves = [Curve(name, t.hours / HOURS_PER_DAY, t.blocked, i, i) for i, (name, t) in enumerate(lives.items())]
    return Chart(title, Axis(tr("Time [days]")), Axis(tr("Chance of being blocked"), log), curves)


def comparison_chart(comparison: Comparison) -> Chart:
    """Both designs by the continuous method, whose curves are probabilities."""
    sides = ((tr("Old: {}"), comparison.old), (tr("New: {}"), comparison.new))
    lives = {text.format(side_name(side)): side.trajectories["continuous"] for text, side in sides if side.trajectories}
    return compared_lives(tr("Blocked, continuous method"), lives, log=False)
