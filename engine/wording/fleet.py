"""The fleet on one day in words and tables, and the year before it."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from typing import Any

from engine.model.classes import MSIL_BOUNDS, msil_name
from engine.model.limits import HOURS_PER_DAY
from engine.studies.cautions import LONGEST_WAIT_DAYS, resting_devices
from engine.studies.fleet import Fleet, Readiness
from engine.studies.review import Review
from engine.wording.assessment import assessment_data
from engine.wording.notation import counted, format_figure, named
from engine.wording.service import (
    LOG_COLUMNS,
    experience_data,
    log_row,
    parts_by_tag,
    record_headline,
    record_sentences,
)
from engine.wording.table import Column, Outcome, Table, Value

_AT_RECORD_RATES = "At the record's rates"
_ROWS_AROUND_ENOUGH = 6


def fleet_headline(found: Review) -> Outcome:
    fleet, plan = found.fleet, found.fleet.dispatch
    ready = (
        f"{len(plan.units):,} of {counted(len(fleet.units), 'unit')} {'is' if len(plan.units) == 1 else 'are'} ready"
    )
    if len(plan.units) < fleet.needed:
        return Outcome(f"{ready}, but {fleet.needed:,} must finish.", "missed")
    if plan.enough is None:
        return Outcome(f"{ready}. Even with all of them sent, the risk that too few finish is too high.", "missed")
    sent = plan.units[: plan.enough]
    text = f"{ready}. For {fleet.needed:,} to finish, send {plan.enough:,}: {named((u.name[:30] for u in sent), 6)}."
    is_doubtful = any(unit.overdue or unit.lost_its_last_mission for unit in sent)
    return Outcome(text, "conditional" if is_doubtful or found.experience.speaks_against_the_figures else "met")


def fleet_sentences(found: Review) -> list[str]:
    fleet, project, plan = found.fleet, found.fleet.project, found.fleet.dispatch
    bound, later = format_figure(MSIL_BOUNDS[project.target_msil], 1), counted(found.later_events, "event")
    cautious = format_figure(plan.shortfalls_at_record_rates[-1])
    or_else = f", or {cautious} at the record's rates" if fleet.has_record_rates else ""
    overdue = sum(unit.overdue for unit in fleet.units)
    aged = {due.component.name: None for unit in fleet.units for due in unit.replacements if due.last_day}
    left_out = named(f"'{name}'" for name in found.assessment.left_out)
    resting = [device.tag for device in resting_devices(project)]
    waited = max((unit.history.stored_hours_until(fleet.day) for unit in fleet.units), default=0) / HOURS_PER_DAY
    lines = (
        f"With every ready unit sent, the chance that too few finish is {format_figure(fleet.shortfall)}{or_else}.",
        f"{'The advice keeps it' if plan.enough else 'It should be'} under {bound}, the bound of "
        f"{msil_name(project.target_msil)}.",
        "The record speaks against the claimed rates, and even its own may be too low: send more if you can."
        if found.experience.speaks_against_the_figures
        else "",
        f"The test of {counted(overdue, 'unit')} is overdue." if overdue else "",
        f"Some units are past the useful life of {named(aged)}, and are taken to have had them replaced."
        if aged
        else "",
        f"The failure to start of {named(resting)} stands for a wait of up to {LONGEST_WAIT_DAYS} days, so the figures "
        "flatter a unit that has waited longer."
        if resting and waited > LONGEST_WAIT_DAYS
        else "",
        f"Left out: {left_out}." if left_out else "",
        "The test interval and the mission are the simple profile's." if project.active_timeline else "",
        f"The record has {later} after {fleet.day}, which only the verdict's check counts."
        if found.later_events
        else "",
    )
    return list(filter(None, lines))


def _readiness(unit: Readiness) -> Outcome:
    if unit.ready:
        return (
            Outcome("ready, but lost its last mission", "conditional")
            if unit.lost_its_last_mission
            else Outcome("ready", "met")
        )
    if not (faults := unit.open_faults):
        return Outcome(f"from {unit.history.unit.since}")
    tags = named(dict.fromkeys(fault.device for fault in faults if fault.device), 2)
    return Outcome(f"open fault on {tags}" if tags else "open fault", "missed")


def _test_due(unit: Readiness) -> Outcome:
    if unit.overdue:
        return Outcome(f"{unit.due}, {counted((unit.day - unit.due).days, 'day')} overdue", "conditional")
    return Outcome(f"{unit.due}, today" if unit.due == unit.day else str(unit.due))


def _next_replacement(unit: Readiness) -> str:
    first = [due for due in unit.replacements if due.next_day == unit.replacements[0].next_day]
    return f"{first[0].next_day}: {named((due.component.name for due in first), 2)}" if first else ""


def units_table(fleet: Fleet, units: Sequence[Readiness] | None = None) -> Table:
    """Of all units, or of these."""
    plan = fleet.dispatch
    sent = {unit.name for unit in plan.units[: plan.enough or 0]}
    rows: list[list[Value]] = [
        [
            unit.name,
            _readiness(unit),
            _test_due(unit),
            unit.blocked_at_end,
            unit.at_record_rates if fleet.has_record_rates else None,
            "send" if unit.name in sent else "",
            _next_replacement(unit),
        ]
        for unit in (fleet.units if units is None else units)
    ]
    columns = [Column("Unit"), Column("Ready"), Column("Test due"), Column("Chance of loss", "figure")]
    columns += [Column(_AT_RECORD_RATES, "figure"), Column("Advice"), Column("Next replacement")]
    return Table("Units", columns, rows, _what_the_chance_is(fleet)).without_empty_columns()


def _what_the_chance_is(fleet: Fleet) -> str:
    return (
        f"The chance of losing a mission of {counted(fleet.project.profile.mission_hours, 'hour')} that starts on "
        f"{fleet.day}, by the continuous method and without the checks. An open fault is not in it. Every unit is "
        "taken to have the present design and to fail independently, so a cause that strikes them all is left out."
    )


def unit_upkeep_table(unit: Readiness) -> Table:
    """What its crew must mend, and what it must replace within a year."""
    rows: list[list[Value]] = [
        [
            " ".join(filter(None, ("Mend", fault.device or "the fault", fault.note and f"({fault.note[:100]})"))),
            f"open since {fault.date}",
        ]
        for fault in unit.open_faults
    ]
    rows += [
        [f"Replace {part.name}", f"by {coming}" + (f", and now unless it was replaced around {last}" if last else "")]
        for part, coming, last in unit.replacements
        if last or (coming - unit.day).days <= 365
    ]
    return Table("To mend and replace", [Column("What"), Column("When")], rows)


def dispatch_table(fleet: Fleet) -> Table:
    """From as many as are needed, to a few more than are enough."""
    plan = fleet.dispatch
    last = min(len(plan.units), (plan.enough or len(plan.units)) + 2)
    rows: list[list[Value]] = [
        [
            count,
            plan.shortfalls[count],
            plan.shortfalls_at_record_rates[count] if fleet.has_record_rates else None,
            f"those and {plan.units[count - 1].name}"
            if count > fleet.needed
            else named(unit.name for unit in plan.units[:count]),
        ]
        for count in range(max(fleet.needed, last - _ROWS_AROUND_ENOUGH), last + 1)
    ]
    columns = [Column("Units sent", "number"), Column("Too few finish", "figure"), Column(_AT_RECORD_RATES, "figure")]
    table = Table("How many to send", [*columns, Column("Which, the safest first")], rows)
    return table.without_empty_columns()


def year_sentence(found: Review) -> str:
    events = [e for each in found.fleet.histories for e in each.events if e.date >= found.year_begins]
    kinds, lost = Counter(event.kind for event in events), sum(event.lost for event in events)
    spans = ((each.unit.since, each.unit.retired or date.max) for each in found.fleet.histories)
    days = sum(max(0, (min(found.fleet.day, end) - max(found.year_begins, start)).days) for start, end in spans)
    return (
        f"From {found.year_begins} to {found.fleet.day} the record has {counted(kinds['test'], 'test')}, where the "
        f"test interval calls for about {days / found.fleet.project.profile.test_interval_days:,.0f}. It has "
        f"{counted(kinds['mission'], 'mission')} with {lost:,} lost, {counted(kinds['fault'], 'fault')} and "
        f"{counted(kinds['overhaul'], 'overhaul')}."
    )


def troubles_table(found: Review) -> Table:
    """The year's faults and lost missions, and any older fault that is still open. The open ones come first."""
    events = (event for each in found.fleet.histories for event in each.events)
    troubles = [e for e in events if e.open or ((e.lost or e.kind == "fault") and e.date >= found.year_begins)]
    troubles.sort(key=lambda event: (event.open, event.date), reverse=True)
    parts = parts_by_tag(found.fleet.project)
    table = Table("Faults and lost missions", LOG_COLUMNS, [log_row(event, parts) for event in troubles])
    return table.without_empty_columns()


def review_data(found: Review) -> dict[str, Any]:
    """What `msil service --json` prints."""
    fleet, plan = found.fleet, found.fleet.dispatch
    units = [
        {"name": unit.name, "ready": unit.ready, "due": unit.due.isoformat(), "overdue": unit.overdue}
        | {"blocked_at_end": unit.blocked_at_end, "blocked_at_end_at_record_rates": unit.at_record_rates}
        | {"replacements": [{"id": r.component.id, "due": r.next_day.isoformat()} for r in unit.replacements]}
        for unit in fleet.units
    ]
    said = (
        *(record_headline(found.experience), *record_sentences(found.experience)),
        *(fleet_headline(found), *fleet_sentences(found), _what_the_chance_is(fleet)),
    )
    return {
        "on": fleet.day.isoformat(),
        **experience_data(found.experience),
        "units": units,
        "needed": fleet.needed,
        "fleet_shortfall": fleet.shortfall,
        "fleet_shortfall_at_record_rates": plan.shortfalls_at_record_rates[-1],
        "send": plan.enough and [unit.name for unit in plan.units[: plan.enough]],
        "note": " ".join(filter(None, said)),
        "verdict": found.assessment.verdict.to_dict(),
        **assessment_data(found.assessment),
    }
