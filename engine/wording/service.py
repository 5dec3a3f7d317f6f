"""The service record in words and tables: what it says of the rates, and its log."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from engine.editing.service_edits import Merged
from engine.model import Project
from engine.model.classes import msil_name
from engine.model.service import Event
from engine.service.evidence import ENOUGH_EXPECTED, Evidence, Judgement
from engine.service.histories import FEWEST_FOR_A_TREND
from engine.studies.assessment import State
from engine.studies.service import PROOF_CONFIDENCE, RISING_TREND, Experience, findings_of
from engine.wording.findings import sentences
from engine.wording.notation import counted, format_number, format_percent, listed, named
from engine.wording.table import Column, Outcome, Table, Value

_JUDGEMENTS: dict[Judgement, tuple[str, State]] = {
    "worse": ("worse than claimed", "missed"),
    "too short": ("too short to say", "open"),
    "as claimed": ("as claimed", "met"),
    "better": ("better than claimed", "met"),
}
_MOST_NAMED = 2
_SAID_BY_THE_PAGE = ("worse-than-claimed", "rising-trend", "too-many-faults", "lost-missions")
LOG_COLUMNS = (
    *map(Column, ("Date", "Unit", "Kind")),
    Column("Hours", "number"),
    *map(Column, ("Device", "Component", "Open", "Lost", "Note")),
)
"""A table with these imports as a log."""


def record_headline(found: Experience) -> Outcome:
    names = [f"'{each.component.name[:50]}'" for each in found.worse]
    parts = listed(names) if len(names) <= _MOST_NAMED else f"{len(names)} parts"
    bad = (
        f"{parts} {'are' if names[1:] else 'is'} worse than claimed." if names else "",
        "There are more faults than the claimed rates predict." if found.has_too_many_faults and not names else "",
        "Faults are getting more frequent." if found.is_rising else "",
        "Too many missions were lost." if found.loses_too_many else "",
    )
    if any(bad):
        return Outcome(" ".join(filter(None, bad)), "missed")
    if not (found.tally.use.tests or found.tally.use.missions or found.tally.faults):
        return Outcome("Nothing has been recorded yet.")
    if not found.evidence:
        return Outcome("An aggregate estimate has no parts to judge.")
    if not (holding := sum(each.judgement != "too short" for each in found.evidence)):
        return Outcome("The record is still too short to say that the rates hold.")
    if found.stray or found.tally.faults[""]:
        return Outcome("No part is shown to be worse than claimed, but some faults are on no part.", "conditional")
    if holding == len(found.evidence):
        return Outcome("The rates of all parts are holding.", "met")
    return Outcome(f"The rates hold for {holding} of {len(found.evidence)} parts. For the rest it is too soon to say.")


def _size_sentence(found: Experience) -> str:
    use, faults = found.tally.use, found.tally.faults.total()
    text = f"{counted(use.tests, 'test')} and {counted(use.missions, 'mission')} have shown {counted(faults, 'fault')}"
    if not (use.tests or use.missions):
        return f"The record has {counted(faults, 'fault')}. With no tests or missions nothing was expected: enter them."
    if not found.evidence:
        return f"{text}."
    return f"{text}, where the claimed rates predict {format_number(found.expected, 2)}."


def _trend_sentence(found: Experience) -> str:
    if (trend := found.tally.trend) is None:
        return f"A trend takes at least {FEWEST_FOR_A_TREND} faults."
    said = "Faults are coming faster, so the figures are too low" if found.is_rising else "Faults show no rising trend"
    return f"{said} (a score of {trend:.2f}, where over {RISING_TREND} is a rise)."


def _missions_sentence(found: Experience) -> str:
    missions, target = found.tally.use.missions, msil_name(found.analysis.verdict.target_msil)
    so_far = f"So far {found.tally.lost_missions:,} of {missions:,} were lost" if missions else "None is on record"
    predicted = f", against {format_number(found.predicted_losses, 2)} predicted" if missions else ""
    return (
        f"A record can refute a class but seldom prove one: {target} at {format_percent(PROOF_CONFIDENCE, 0)} "
        f"confidence takes {found.missions_to_prove:,} missions with no loss. {so_far}{predicted}."
    )


def record_sentences(found: Experience) -> list[str]:
    """What goes under the headline."""
    others = (finding for finding in findings_of(found) if finding.code not in _SAID_BY_THE_PAGE)
    return [_size_sentence(found), _trend_sentence(found), *sentences(others), _missions_sentence(found)]


def most_telling(evidence: Iterable[Evidence]) -> list[Evidence]:
    """The parts that are worse than claimed come first, then others with faults, then by what was expected."""
    return sorted(evidence, key=lambda each: (not each.is_worse, each.tail, -each.expected))


def evidence_table(evidence: Sequence[Evidence], *, intervals: bool = True) -> Table:
    rows: list[list[Value]] = [
        [
            each.component.name,
            each.found,
            *(each.expected, each.unseen, each.factor),
            *(each.interval if intervals else (None, None)),
            taken if (taken := each.component.factor_taken) != 1 else None,
            Outcome(*_JUDGEMENTS[each.judgement]),
        ]
        for each in evidence
    ]
    numbers = ("Found", "Expected", "Unseen", "Factor", "From (5 %)", "To (95 %)", "Taken")
    columns = [Column("Component"), *(Column(name, "rough") for name in numbers), Column("The record says")]
    note = (
        "Unseen faults are those that no test could have shown. The factor is how many times as often as claimed the "
        "part fails. 'Worse' means that so many faults would come by chance under 5 times in 100. A quiet "
        f"record is too short while fewer than {ENOUGH_EXPECTED} faults are expected."
    )
    return Table("Faults by component", columns, rows, note).without_empty_columns()


def parts_by_tag(project: Project) -> dict[str, str]:
    """The name of each device's component."""
    components = project.components_by_id()
    return {device.tag: components[device.component].name for stage in project.stages for device in stage.devices}


def device_choices(project: Project) -> list[tuple[str, str]]:
    """Each tag, with words that tell its device from the others."""
    parts, users = parts_by_tag(project), defaultdict[str, list[str]](list)
    for function in project.functions:
        for key in function.stages:
            users[key].append(function.name[:40])
    devices = ((device.tag, named(users[stage.id], 1)) for stage in project.stages for device in stage.devices)
    return [(tag, f"{tag}: {parts[tag][:60]}" + (f" ({used_by})" if used_by else "")) for tag, used_by in devices]


def log_row(event: Event, parts: Mapping[str, str]) -> list[Value]:
    """For `LOG_COLUMNS`, with `parts_by_tag`."""

    def flag(is_set: bool, kind: str) -> Value:
        return Outcome("yes", "missed") if is_set else "no" if event.kind == kind else ""

    part = parts.get(event.device, "not in the chain") if event.device else "not known"
    where = [event.device or "", part if event.kind == "fault" else ""]
    flags = [flag(event.open, "fault"), flag(event.lost, "mission")]
    return [event.date.isoformat(), event.unit, event.kind, event.hours, *where, *flags, event.note]


def added_sentence(merged: Merged, left_out: int = 0) -> str:
    parts = (
        f"{counted(len(merged.added), 'new event')}",
        f"{merged.known:,} that the record has already" if merged.known else "",
        f"{counted(left_out, 'row')} that the mapping leaves out" if left_out else "",
    )
    return f"The log has {listed(filter(None, parts))}."


def update_sentences(merged: Merged) -> list[str]:
    """What a log changes in the events that the record has already."""
    changed = defaultdict[str, list[str]](list)
    for old, new in merged.updated:
        for words, applies in (
            ("Now mended", old.open and not new.open),
            ("Open again", new.open and not old.open),
            ("Now lost" if new.lost else "No longer lost", old.lost != new.lost),
            ("Now with a device", old.device != new.device),
        ):
            if applies:
                changed[words].append(f"the {new.kind} of {new.date} on '{new.unit}'")
    return [f"{words}: {named(events, 3)}." for words, events in changed.items()]


def experience_data(found: Experience) -> dict[str, Any]:
    """The JSON fields of `msil service` that come from the record alone."""
    names = ("arising", "expected", "found", "factor", "factor_70", "tail", "unseen", "interval", "judgement")
    missions = {
        "count": found.tally.use.missions,
        "lost": found.tally.lost_missions,
        "predicted": found.predicted_losses,
        "chance_of_so_many": found.chance_of_so_many_losses,
        "needed_to_prove": found.missions_to_prove,
    }
    return {
        "components": [
            {"id": each.component.id, "name": each.component.name} | {name: getattr(each, name) for name in names}
            for each in found.evidence
        ],
        "trend": found.tally.trend,
        "missions": missions,
        "stray_faults": found.stray,
    }
