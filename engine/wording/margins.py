"""Margins in words: the value at which the target is missed, beside the value that was entered."""

from collections.abc import Iterable, Sequence

from engine.model import Component, Profile, Project
from engine.studies.margins import Margin
from engine.studies.variations import scaled
from engine.wording.notation import format_limit, format_number, listed
from engine.wording.table import Column, Table, Value

_INPUTS = {
    "storage_factor": ("storage factor", "over"),
    "environment_factor": ("environment factor", "over"),
    "coverage": ("test coverage", "under"),
    "switchover": ("switch-over", "under"),
    "beta": ("common-cause share", "over"),
}
_MOST_LISTED = 3


def _values(texts: Sequence[str]) -> str:
    return listed(texts) if len(texts) <= _MOST_LISTED else f"{texts[0]} to {texts[-1]}"


def _of_component(part: Component, factor: float) -> str:
    worse = scaled(part, factor)
    figures = [
        (words, format_limit(limit, entered) + unit, format_number(entered) + unit)
        for words, limit, entered, unit in (
            ("failure rate", worse.fit.total, part.fit.total, " FIT"),
            ("failure to start", worse.start_failure, part.start_failure, ""),
        )
        if entered
    ]
    limits = listed(f"a {words} over {limit}" for words, limit, _ in figures)
    return f"Missed if '{part.name[:80]}' has {limits}; it has {listed(entered for _, _, entered in figures)}."


def _sentence(margin: Margin, project: Project) -> str:
    if margin.component:
        return _of_component(margin.component, margin.factor)
    if margin.input == "rates":
        return f"Missed if all failure rates are over {format_limit(margin.factor, 1)} times those entered."
    words, side = _INPUTS[margin.input]
    if margin.input == "switchover" and project.backed_up():
        switchovers = [stage.switchover for stage in project.counted_stages() if stage.rule.switches]
        kinds = ["take-over", *(["switch-over"] if switchovers else [])]
        is_switchover_lowest = min(switchovers, default=1) < min(f.takeover for f, _ in project.backed_up())
        words = f"{listed(reversed(kinds) if is_switchover_lowest else kinds)} chance"  # in the order of the numbers
    limits = _values([format_limit(*pair) for pair in zip(margin.limits, margin.entered, strict=True)])
    entered = _values([format_number(value) for value in margin.entered])
    if len(margin.entered) > 1:
        return f"Missed if the {words}s are {side} {limits}; they are {entered}."
    field = Profile.model_fields.get(margin.input)
    default = ", the default" if field and field.default == margin.entered[0] else ""
    return f"Missed if the {words} is {side} {limits}; it is {entered}{default}."


def margin_sentences(margins: Iterable[Margin], project: Project) -> list[str]:
    return [_sentence(margin, project) for margin in margins]


def margins_table(margins: Sequence[Margin], project: Project) -> Table:
    rows: list[list[Value]] = [[_sentence(margin, project), format_limit(margin.factor, 1)] for margin in margins]
    note = "Each changes one input and keeps the rest. An input that can be ten times worse is not listed."
    return Table("Margins", [Column("The target is"), Column("Times worse", "number")], rows, note)
