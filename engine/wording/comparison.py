"""Changes and comparisons in words and tables."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pydantic_core import to_jsonable_python

from engine.editing.difference import Change, Route
from engine.model import Phase, Revised, Timeline
from engine.model.base import Record
from engine.model.classes import msil_name
from engine.model.problems import find_problems
from engine.model.rates import KINDS
from engine.studies.assessment import Assessment
from engine.studies.comparison import Comparison, Effect, Side
from engine.wording.assessment import assessment_data, outcome, outcome_with_draws, statement
from engine.wording.labels import AGGREGATE_LABELS, FIGURE, POOL_LABELS, PROFILE_LABELS, SIL_LABELS, voting_name
from engine.wording.notation import (
    counted,
    format_cost,
    format_duration,
    format_factor,
    format_figure,
    format_number,
    format_percent,
    named,
)
from engine.wording.sil import sil_change_lines
from engine.wording.table import Column, Outcome, Table, Value, shown
from engine.wording.verdict import lost_method_sentence

_LABELS = {"profile": PROFILE_LABELS, "aggregate": AGGREGATE_LABELS, "sil": SIL_LABELS, "pool": POOL_LABELS}
_PARTS = {
    "aggregate": "Estimate",
    "sil": "SIL check",
    "pool": "Pool",
    "planning": "Planning",
    "timeline": "Timeline",
    "service": "Service record",
}
_FIELDS: dict[str, str] = {
    **{str(kind): f"λ{kind.upper()} [FIT]" for kind in KINDS},
    "no_effect": "no-effect rate [FIT]",
    "annunciation": "annunciation rate [FIT]",
    "target_msil": "target MSIL",
    "verdict_method": "method that decides",
    "id": "name",
    "beta": "common cause, β",
    "beta_detected": "common cause of detected faults, βD",
    "latent_coverage": "hidden-fault coverage",
    "beta_score": "Annex D score",
    "switchover": "switch-over",
    "takeover": "take-over",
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
    "rates_from": "kind of data",
    "origin": "read from",
    "score": "points",
    "keep_sil": "no SIL may fall",
    "changeover_cost": "price of a change-over",
    "revised": "revised rates that were not taken",
    "before_record": "before the service record",
    "machinery": "maker's figures",
    "mttfd_years": "MTTFd [years]",
    "mttf_years": "MTTF [years]",
    "mtbf_years": "MTBF [years]",
    **{name: name.upper() for name in ("pfh", "dc", "sff", "sil", "b10")},
    "b10d": "B10d",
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
        own = path[1:] if path[:1] and path[0] in _PARTS else path
        steps = [step for step in own if step not in ("fit", "phases") and isinstance(step, str)]
        words = ", ".join(
            ([f"phase {numbers}"] if numbers else []) + [_FIELDS.get(s, s.replace("_", " ")) for s in steps]
        )
    text = ": ".join(filter(None, (subject if change.subject != "component" else change.name, words)))
    return text[:1].upper() + text[1:]


def value_text(value: object) -> str:
    if isinstance(value, Timeline):
        return f"{format_duration(value.hours)}, {counted(value.mission_count, 'mission')}"
    if isinstance(value, Revised):
        return f"{format_number(value.fit.total)} FIT in all"
    if isinstance(value, dict):  # what a service record comes to
        size = [f"{name}: {count:,}" for name, count in value.items() if name != "factors"]
        factors = [f"{name} × {format_factor(factor)}" for name, factor in value["factors"].items()]
        return value_text(", ".join([*size, *(factors or ["no part above its rates"])]))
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
    return shown(value if isinstance(value, int | float) else None, "number")


def _with_voting_names(text: str) -> str:
    return re.sub(r"\w+", lambda word: voting_name(word[0]), text)


def values_text(change: Change) -> tuple[str, str]:
    """The old and the new value, with all their digits where fewer would make them look the same."""
    old, new = value_text(change.old), value_text(change.new)
    if change.path[-1:] in (("voting",), ("allowed_votings",)):
        return _with_voting_names(old), _with_voting_names(new)
    if isinstance(change.old, float) and isinstance(change.new, float):
        are_close = math.isclose(change.old, change.new, rel_tol=0.01)
        return (format_number(change.old, 14), format_number(change.new, 14)) if are_close else (old, new)
    return old, new


def with_votings_folded(changes: Sequence[Change]) -> list[Change | None]:
    """For reading: a β or switch-over that only a new voting has is told with that voting. None takes its place."""
    words: dict[Route, str] = {("beta",): "β", ("switchover",): "switch-over"}
    extras = defaultdict[str, list[str]](list)

    def is_extra(change: Change) -> bool:
        return change.subject == "stage" and change.path in words and change.old is None

    for change in filter(is_extra, changes):
        extras[change.name].append(f"{words[change.path]} {value_text(change.new)}")

    def told(change: Change) -> Change:
        has_extras = change.path == ("voting",) and change.name in extras
        return replace(change, new=", ".join([change.new, *extras[change.name]])) if has_extras else change

    return [None if is_extra(change) else told(change) for change in changes]


def change_sentence(change: Change) -> str:
    if not change.path:
        return f"{what_changed(change)}: {'added' if change.old is None else 'removed'}"
    return f"{what_changed(change)}: {' → '.join(values_text(change))}"


def change_data(change: Change) -> dict[str, Any]:
    """For JSON. `place` is in the project file's own names."""
    path = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in change.path)
    place = f"{change.subject}s[{change.name}]{path}" if change.name else path.lstrip(".")
    old, new = (to_jsonable_python(value) for value in (change.old, change.new))
    return {"place": place, "old": old, "new": new, "text": change_sentence(change)}


def _ratio(figure: float, base: float) -> str:
    if not base or figure > 3 * base:
        return f"× {format_factor(figure / base)}" if base else "from 0"
    return f"{'+' if figure > base else '−'} {format_percent(abs(figure / base - 1))}"


def _effect_text(effect: Effect, old: Assessment | None) -> str:
    """On the figure, the checks, the SILs and the cost."""
    if effect.figure is None or old is None:
        return "–" if effect.worked_out else "not worked out"
    parts = [] if math.isclose(effect.figure, old.verdict.pfm_avg) else [_ratio(effect.figure, old.verdict.pfm_avg)]
    if effect.under_checks is not None:
        parts.append(f"{_ratio(effect.under_checks, old.figure_under_checks)} under the checks")
    parts += sil_change_lines(effect.sil)[:2]
    if abs(effect.extra_cost) > 1e-9:
        parts.append(f"cost {'+' if effect.extra_cost > 0 else '−'} {format_cost(abs(effect.extra_cost))}")
    return "; ".join(parts) or "none"


def changes_table(comparison: Comparison) -> Table:
    old = comparison.old.assessment
    rewordings = (Effect(change, old.verdict.pfm_avg if old else None) for change in comparison.rewordings)
    effects = (*comparison.effects, *rewordings)
    rows: list[list[Value]] = [
        [what_changed(change), *values_text(change), effect.figure, _effect_text(effect, old)]
        for effect, change in zip(effects, with_votings_folded([effect.change for effect in effects]), strict=True)
        if change
    ]
    columns = [*map(Column, ("What changed", "Old", "New")), Column("Figure with it", "figure"), Column("Effect")]
    note = (
        "Each effect is that of one change, made to the old design, so the effects do not add up. That of a voting "
        "includes the channels that come with it."
    )
    return Table("Changes", columns, rows, note if rows else "The inputs are the same.")


def side_name(side: Side) -> str:
    return side.name or PRESENT_DESIGN


def _cost_text(side: Side) -> str:
    unpriced = sum(not component.has_price for component in side.project.counted_components())
    return format_cost(side.cost) + (f" ({counted(unpriced, 'part')} unpriced, at 1 each)" if unpriced else "")


def _verdict_column(side: Side) -> dict[str, Value]:
    if not (found := side.assessment):
        return {"Class": "none: the chain is unfinished", "Cost": _cost_text(side)}
    analysis, verdict = found.analysis, found.verdict
    return {
        "Class": msil_name(verdict.msil),
        "Target": Outcome(f"{msil_name(verdict.target_msil)} {outcome(found, 0)}", found.state),
        FIGURE: f"{format_figure(verdict.pfm_avg)}, by the {verdict.method} method",
        "Under the checks": format_figure(found.figure_under_checks),
        "Draws that meet the target": format_percent(found.share_of_draws_meeting, 0),
        "Chance of losing a mission": format_figure(analysis.riskiest.blocked_at_end),
        "Cost": _cost_text(side),
    }


def verdicts_table(comparison: Comparison) -> Table:
    old, new = _verdict_column(comparison.old), _verdict_column(comparison.new)
    columns = [Column(""), Column(f"Old: {side_name(comparison.old)}"), Column(f"New: {side_name(comparison.new)}")]
    return Table("Both verdicts", columns, [(name, old.get(name), new.get(name)) for name in max(old, new, key=len)])


def statements(comparison: Comparison) -> list[tuple[str, list[str]]]:
    """Under a title each: all that goes with the new verdict and with the old, and each function's SIL."""
    parts = [
        (f"{which}: {side_name(side)}", [f"{label}: {text}" for label, text in statement(side.assessment)])
        for which, side in (("New", comparison.new), ("Old", comparison.old))
        if side.assessment
    ]
    return parts + (
        [("SIL of each function, old and new", sil_change_lines(levels))] if (levels := comparison.sil) else []
    )


def comparison_sentence(comparison: Comparison) -> str:
    old, new = comparison.old.assessment, comparison.new.assessment
    count = f"{counted(len(comparison.effects), 'input')} {'differs' if len(comparison.effects) == 1 else 'differ'}"
    count += (f", and {counted(len(comparison.rewordings), 'text')}" if comparison.rewordings else "") + "."
    if not (old and new):
        side, name = (comparison.new, "new") if old else (comparison.old, "old")
        cause = next(problem.message for problem in find_problems(side.project) if problem.blocking)
        return f"{count} The {name} chain is unfinished, so it has no verdict to compare. {cause}"
    before, after = old.verdict, new.verdict
    classes = (
        f"stays {msil_name(after.msil)}"
        if before.msil == after.msil
        else f"goes from {msil_name(before.msil)} to {msil_name(after.msil)}"
    )
    was, now = format_figure(before.pfm_avg), format_figure(after.pfm_avg)
    figures = f"stays {now}" if was == now else f"goes from {was} to {now} (lower is better)"
    falling = [f"'{change.name}'" for change in comparison.sil if change.falls]
    lines = (
        f"{count} The class {classes}, and the figure {figures}.",
        f"The target is changed from {msil_name(before.target_msil)}."
        if before.target_msil != after.target_msil
        else "",
        f"The target, {msil_name(after.target_msil)}, is {outcome_with_draws(new)}.",
        f"The SIL of {named(falling, 3)} falls." if falling else "",
        lost_method_sentence(old.analysis, new.analysis),
        f"The effects of {comparison.not_worked_out:,} changes, which seem to matter least, were not worked out."
        if comparison.not_worked_out
        else "",
    )
    return " ".join(filter(None, lines))


def comparison_data(comparison: Comparison) -> dict[str, Any]:
    """What `msil compare --json` prints."""
    sides = {
        name: found and found.verdict.to_dict() | assessment_data(found) | {"cost": side.cost}
        for name, side in (("old", comparison.old), ("new", comparison.new))
        for found in [side.assessment]
    }
    changes = [
        change_data(effect.change)
        | {
            "worked_out": effect.worked_out,
            "pfm_avg_alone": effect.figure,
            "pfm_avg_under_checks_alone": effect.under_checks,
        }
        | {"sil": [each.to_dict() for each in effect.sil], "extra_cost": effect.extra_cost}
        for effect in comparison.effects
    ]
    texts, levels = list(map(change_data, comparison.rewordings)), [each.to_dict() for each in comparison.sil]
    return sides | {"changes": changes, "text_changes": texts, "sil": levels}
