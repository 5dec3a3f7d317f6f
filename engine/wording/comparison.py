"""Changes and comparisons in words and tables."""

import math
from collections.abc import Sequence
from typing import Any

from pydantic_core import to_jsonable_python

from engine.editing.difference import Change
from engine.model import Component, Phase, Timeline
from engine.model.base import Record
from engine.model.classes import msil_name
from engine.model.problems import find_problems
from engine.model.rates import KINDS
from engine.studies.comparison import Comparison, Side
from engine.studies.findings import Finding
from engine.wording.checks import outcome
from engine.wording.findings import sentences
from engine.wording.labels import AGGREGATE_LABELS, PFM, POOL_LABELS, PROFILE_LABELS, SIL_LABELS
from engine.wording.notation import (
    counted,
    format_duration,
    format_factor,
    format_figure,
    format_number,
    format_percent,
)
from engine.wording.table import Column, Table, Value, shown
from engine.wording.verdict import lost_method_sentence

_LABELS = {"profile": PROFILE_LABELS, "aggregate": AGGREGATE_LABELS, "sil": SIL_LABELS, "pool": POOL_LABELS}
_PARTS = {"aggregate": "Estimate", "sil": "SIL check", "pool": "Pool", "planning": "Planning", "timeline": "Timeline"}
_FIELDS: dict[str, str] = {
    **{str(kind): f"λ{kind.upper()} [FIT]" for kind in KINDS},
    "no_effect": "no-effect rate [FIT]",
    "annunciation": "annunciation rate [FIT]",
    "target_msil": "target MSIL",
    "verdict_method": "method that decides",
    "id": "name",
    "beta": "common cause, β",
    "beta_detected": "common cause of detected faults, βD",
    "beta_score": "Annex D score",
    "switchover": "switch-over",
    "start_failure": "failure to start",
    "useful_life_years": "useful life [years]",
    "device_type": "type",
    "tested": "exercised by the test",
    "hours": "length [h]",
    "repeat": "repeats",
    "repair_hours": "repair time [h]",
    "enabled": "used for the verdict",
    "intervals": "intervals to try [days]",
    "cost": "price",
    "origin": "read from",
    "score": "points",
}
"""Any other reads well enough with spaces for its underscores."""
_LONGEST_VALUE = 120
PRESENT_DESIGN = "The present design"


def what_changed(change: Change) -> str:
    path = change.path
    subject = f"{change.subject.capitalize()} {change.name}" if change.name else _PARTS.get(str(path[0]), "")
    if len(path) == 2 and path[0] in _LABELS:
        words = _LABELS[str(path[0])][str(path[1])].heading
    else:
        numbers = ".".join(str(step + 1) for step in path if isinstance(step, int))
        steps = [str(step) for step in path if step not in ("fit", "phases", *_PARTS) and not isinstance(step, int)]
        words = ", ".join(
            ([f"phase {numbers}"] if numbers else []) + [_FIELDS.get(s, s.replace("_", " ")) for s in steps]
        )
    text = ": ".join(filter(None, (subject if change.subject != "component" else change.name, words)))
    return text[:1].upper() + text[1:]


def value_text(value: object) -> str:
    if isinstance(value, Timeline):
        return f"{format_duration(value.hours)}, {counted(value.mission_count, 'mission')}"
    if isinstance(value, Phase):
        return f"{value.name or value.kind} × {value.repeat}"
    if isinstance(value, Record):
        fields = ((_FIELDS.get(name, name.replace("_", " ")), each) for name, each in value if each not in (None, ""))
        return value_text(", ".join(f"{name} {value_text(each)}" for name, each in fields))
    if isinstance(value, tuple | list):
        return value_text("; ".join(map(value_text, value)))
    if isinstance(value, str):
        line = " ".join(value.split())
        return line[: _LONGEST_VALUE - 1] + "…" if len(line) > _LONGEST_VALUE else line or "–"
    return (
        format_number(value, 8 if float(f"{value:.8g}") == value else 5)
        if isinstance(value, float)
        else shown(value if isinstance(value, int) else None, "number")
    )


def change_sentence(change: Change) -> str:
    if not change.path:
        return f"{what_changed(change)}: {'added' if change.old is None else 'removed'}"
    return f"{what_changed(change)}: {value_text(change.old)} → {value_text(change.new)}"


def change_data(change: Change) -> dict[str, Any]:
    """For JSON. `place` is in the project file's own names."""
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in change.path)
    place = f"{change.subject}s[{change.name}]{path}" if change.name else path.lstrip(".")
    old, new = (to_jsonable_python(value) for value in (change.old, change.new))
    return {"place": place, "old": old, "new": new, "text": change_sentence(change)}


def _effect(figure: float | None, base: float | None) -> str:
    if figure is None or base is None:
        return "–"
    if math.isclose(figure, base):
        return "none"
    if not base or figure > 3 * base:
        return f"× {format_factor(figure / base)}" if base else "from 0"
    return f"{'+' if figure > base else '−'} {format_percent(abs(figure / base - 1))}"


def changes_table(comparison: Comparison) -> Table:
    base = comparison.old.verdict.pfm_avg if comparison.old.verdict else None
    rows: list[list[Value]] = [
        [what_changed(change), value_text(change.old), value_text(change.new), figure, _effect(figure, base)]
        for change, figure in (*comparison.changes, *((change, base) for change in comparison.rewordings))
    ]
    columns = [
        Column("What changed"),
        Column("Old"),
        Column("New"),
        Column(f"{PFM} with it alone", "figure"),
        Column("Effect"),
    ]
    note = (
        "Each effect is that of one change, made to the old design, so the effects do not add up. A change of voting "
        "includes the channels, β and switch-over that come with it."
    )
    return Table("Changes", columns, rows, note if rows else "The inputs are the same.")


def side_name(side: Side) -> str:
    return side.name or PRESENT_DESIGN


def _verdict_column(side: Side) -> list[Value]:
    if not side.assessment:
        return ["none: the chain is unfinished", *[None] * 6]
    analysis, verdict = side.assessment.analysis, side.assessment.analysis.verdict
    return [
        *(msil_name(verdict.msil), f"{msil_name(verdict.target_msil)} {outcome(side.assessment.checks, 0)}"),
        f"{format_figure(verdict.pfm_avg)}, by the {verdict.method} method",
        format_figure(analysis.published.pfm_avg) if analysis.published else "does not apply",
        *(format_figure(analysis.continuous.pfm_avg), format_figure(analysis.riskiest.blocked_at_end)),
        str(len(side.assessment.findings)),
    ]


def verdicts_table(comparison: Comparison) -> Table:
    names = ("Class", "Target", PFM, "Published method", "Continuous method", "Chance of losing a mission", "Warnings")
    rows = list(zip(names, _verdict_column(comparison.old), _verdict_column(comparison.new), strict=True))
    return Table(
        "Both verdicts",
        [Column(""), Column(f"Old: {side_name(comparison.old)}"), Column(f"New: {side_name(comparison.new)}")],
        rows,
    )


def comparison_sentence(comparison: Comparison) -> str:
    old, new = comparison.old.assessment, comparison.new.assessment
    count = f"{counted(len(comparison.changes), 'input')} {'differs' if len(comparison.changes) == 1 else 'differ'}"
    count += (f", and {counted(len(comparison.rewordings), 'text')}" if comparison.rewordings else "") + "."
    if not (old and new):
        side, name = (comparison.new, "new") if old else (comparison.old, "old")
        cause = next(problem.message for problem in find_problems(side.project) if problem.blocking)
        return f"{count} The {name} chain is unfinished, so it has no verdict to compare. {cause}"
    before, after = old.analysis.verdict, new.analysis.verdict
    classes = (
        f"stays {msil_name(after.msil)}"
        if before.msil == after.msil
        else f"goes from {msil_name(before.msil)} to {msil_name(after.msil)}"
    )
    was, now = format_figure(before.pfm_avg), format_figure(after.pfm_avg)
    figures = f"stays {now}" if was == now else f"goes from {was} to {now} (lower is better)"
    text = (
        f"{count} The class {classes}, and the figure {figures}. The target, {msil_name(after.target_msil)}, is "
        f"{outcome(new.checks)}."
    )
    return f"{text} {lost_method_sentence(old.analysis, new.analysis)}".strip()


def comparison_data(comparison: Comparison) -> dict[str, Any]:
    """What `msil compare --json` prints."""
    sides = {
        name: side.assessment
        and side.assessment.analysis.verdict.to_dict() | {"checks": side.assessment.checks.to_list()}
        for name, side in (("old", comparison.old), ("new", comparison.new))
    }
    changes = [change_data(change) | {"pfm_avg_alone": figure} for change, figure in comparison.changes]
    return sides | {"changes": changes, "text_changes": list(map(change_data, comparison.rewordings))}


def updates_sentence(outdated: Sequence[Component]) -> str:
    """Empty where there are none."""
    names = tuple(component.name for component in outdated)
    return " ".join(sentences([Finding("library-differs", names=names)] if names else []))
