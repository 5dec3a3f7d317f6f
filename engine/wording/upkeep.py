"""What the crew must do for the verdict to hold: the test, and the replacements."""

import math
from collections.abc import Iterable, Sequence

from engine.markov.life import Life
from engine.markov.trajectory import life_of
from engine.model import Profile, Project, Stage
from engine.model.chain import Device
from engine.model.limits import HOURS_PER_DAY
from engine.studies.replacements import Replacement
from engine.wording.notation import counted, format_duration, format_number, named
from engine.wording.table import Column, Table, Value

BOX = "☐"


def replacements_table(due: Sequence[Replacement]) -> Table:
    rows: list[list[Value]] = [
        [
            r.component.name,
            named(r.tags, 12),
            r.component.useful_life_years,
            named(map(format_duration, r.due_hours), 6),
        ]
        for r in due
    ]
    columns = [
        Column("Component"),
        Column("Devices"),
        Column("Useful life [years]", "number"),
        Column("Replace by, from new"),
    ]
    return Table("Replacements", columns, rows)


def _timeline_schedule(life: Life) -> str:
    """The days by which the tests end, with those at even intervals told as one run."""
    tests = life.kinds == "test"
    runs: list[list[float]] = []
    for day in ((life.starts + life.hours)[tests] / HOURS_PER_DAY).tolist():
        last = runs[-1] if runs else []
        if len(last) == 1 or (last and math.isclose(day - last[-1], last[1] - last[0], abs_tol=1e-6)):
            last.append(day)
        else:
            runs.append([day])

    def told(run: list[float]) -> str:
        first, last = (format_number(day, 5) for day in (run[0], run[-1]))
        if len(run) < 3:
            return "on day " + ", on day ".join(dict.fromkeys((first, last)))
        return f"every {counted(float(f'{run[1] - run[0]:.5g}'), 'day')} from day {first} to day {last}"

    if not runs:
        return "The timeline has no tests."
    hours = " or ".join(map(format_number, sorted(set(life.hours[tests].tolist()))))
    running = f" Run the equipment for {hours} h." if hours != "0" else ""
    return f"Counting from new, test {named(map(told, runs), 24)}.{running}"


def schedule_sentence(project: Project) -> str:
    return _timeline_schedule(life_of(project)) if project.active_timeline else interval_and_run(project.profile)


def interval_and_run(profile: Profile) -> str:
    running = f", and run the equipment for {format_number(profile.test_hours)} h" if profile.test_hours else ""
    return f"Test every {counted(profile.test_interval_days, 'day')}{running}."


def _task(stage: Stage, devices: Sequence[Device], profile: Profile) -> str:
    alone = [device.tag for device in devices if stage.rule.redundant and device.coverages(profile)[1]]
    if not alone:
        return "Exercise"
    task = "Run each channel ALONE" if len(alone) == len(devices) else f"Exercise, and run ALONE: {', '.join(alone)}"
    return task + (", and change over" if stage.rule.standby or stage.rule.shares_the_work else "")


def _percents(shares: Iterable[float]) -> str:
    """One, or the range of several."""
    ordered = sorted(shares)
    return " to ".join(dict.fromkeys(f"{format_number(100 * share, 4)} %" for share in (ordered[0], ordered[-1])))


def crew_table(project: Project) -> Table:
    """A row for each stage, with a box for each device that the verdict takes as tested."""
    profile, components, untested = project.profile, project.components_by_id(), list[str]()
    rows: list[list[Value]] = []
    for stage in project.counted_stages():
        devices = [device for device in stage.devices if any(device.coverages(profile))]
        untested += [device.tag for device in stage.devices if device not in devices]
        if devices:
            names = dict.fromkeys(components[device.component].name for device in devices)
            boxes = "  ".join(f"{BOX}\u00a0{device.tag}" for device in devices)
            finds = _percents(device.coverages(profile)[0] for device in devices)
            if hidden := [
                share for device in devices if stage.rule.redundant and (share := device.coverages(profile)[1])
            ]:
                finds += f"; {_percents(hidden)} of hidden faults"
            rows.append([stage.id, boxes, "; ".join(names), _task(stage, devices, profile), finds])
    for function, backups in project.backed_up():
        times = format_number(100 * function.takeover, 4)
        task = f"Stop '{function.name}', and take over. That must work {times} times in 100"
        rows += [["Take-over", f"{BOX}\u00a0{backup.name}", None, task, None] for backup in backups]
    columns = [Column(name) for name in ("Stage", "Devices", "Components", "What to do", "Must find")]
    note = "'Must find' is the share of the faults that the verdict expects this test to reveal."
    return Table("Devices to test", columns, rows, note + (f" Not tested: {named(untested, 30)}." if untested else ""))
