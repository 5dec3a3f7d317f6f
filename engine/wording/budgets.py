"""Budgets in words, as a table and as plain data."""

from collections.abc import Sequence
from typing import Any

from engine.model import Component
from engine.model.classes import msil_name
from engine.model.limits import HOURS_PER_YEAR
from engine.model.rates import FIT, KINDS
from engine.studies.budgets import WIDEST_BUDGET, Budget
from engine.studies.improving.requirements import Need
from engine.wording.assessment import assessment_data, check_lines, left_out_sentence, outcome_sentence
from engine.wording.findings import sentences
from engine.wording.labels import START_FAILURE
from engine.wording.notation import at_least, at_most, counted, format_figure, format_number, listed
from engine.wording.table import Column, Outcome, Table, Value

_MOST_NAMED = 4
LIMIT_COLUMNS = (
    *(Column(f"λ{kind.upper()} [FIT]", "number") for kind in KINDS),
    Column("Total [FIT]", "number"),
    Column("MTTFd [years]", "number"),
    Column(START_FAILURE.words, "figure"),
)
KEEPS_SHARES = (
    "Each is the most that the part may have, but the MTTFd is the least. The limits keep today's shares of safe, "
    "dangerous and detected failures, so an offer is judged by a full analysis and not by its total."
)


def _named(parts: Sequence[Component]) -> str:
    return listed(f"'{part.name[:60]}'" for part in parts) if len(parts) <= _MOST_NAMED else f"these {len(parts)} parts"


def _how_much(factor: float) -> str:
    return f"may fail {'only' if factor < 1 else 'up to'} {format_number(at_most(factor))} times as often as today"


def budget_headline(found: Budget) -> Outcome:
    target = msil_name(found.own.verdict.target_msil) + (" under the checks" if found.under_checks else "")
    if found.factor is None:
        return Outcome(f"There is no budget: {target} is missed even if {_named(found.parts)} never failed.", "missed")
    return Outcome(f"For {target}, {_named(found.parts)} {_how_much(found.factor)}.", "open")


def budget_sentences(found: Budget) -> list[str]:
    """What limits the budget and what it rests on; or, where there is none, which parts would have one."""
    if instead := found.instead:
        names = listed(f"'{part.name[:60]}'" for part in instead.parts)
        return [f"Of the largest contributors, {names} would be enough, and {_how_much(instead.factor or 0)}."]
    if not (at := found.at_the_limit):
        return ["Nor would any other parts have one."]
    counted_ids = {component.id for component in at.project.counted_components()}
    idle = [part for part in found.parts if part.id not in counted_ids]
    lines = (
        f"The verdict does not count {_named(idle)}." if idle else "",
        {
            "target": "That leaves no room for error.",
            "sil": "Any more, and a function's SIL would fall.",
            "range": f"The budget is not worked out beyond {WIDEST_BUDGET:,.0f} times.",
        }[found.limited_by],
        f"A new part does not get the old one's own factors or β score, so an offer at these limits would give "
        f"{format_figure(found.figure_if_new)}."
        if found.figure_if_new
        else "",
        outcome_sentence(at).replace("The target is", "At these limits the target is", 1),
        left_out_sentence(at) if at.left_out[2:] else "",
    )
    return list(filter(None, lines))


def budget_grounds(found: Budget) -> list[tuple[str, str]]:
    """The checks that miss at the limits, and the warnings, as labelled lines."""
    at = found.at_the_limit
    missed = [("What if", line) for line in check_lines(at, only_missed=True)] if at else []
    return [*missed, *(("Warning", text) for text in sentences(at.warnings if at else found.own.findings))]


def limit_values(limit: Component) -> list[Value]:
    """For `LIMIT_COLUMNS`, each rounded to the safe side."""
    dangerous = (limit.fit.dd + limit.fit.du) * FIT * HOURS_PER_YEAR
    mttfd = at_least(1 / dangerous) if dangerous else None
    return [*map(at_most, (*limit.fit.four, limit.fit.total)), mttfd, at_most(limit.start_failure) or None]


def budget_table(found: Budget) -> Table:
    rows: list[list[Value]] = [
        [part.name, part.fit.total, *limit_values(limit)]
        for part, limit in zip(found.parts, found.limits, strict=False)
    ]
    columns = [Column("Part"), Column("Today [FIT]", "number"), *LIMIT_COLUMNS]
    return Table("The most that each part may have", columns, rows, KEEPS_SHARES if rows else "")


def budget_data(found: Budget) -> dict[str, Any]:
    """What `msil budget --json` prints."""

    def described(budget: Budget) -> dict[str, Any]:
        parts = [
            {"id": part.id, "name": part.name}
            | {"fit": limit and limit.fit.model_dump(), "start_failure": limit and limit.start_failure}
            for part, limit in zip(budget.parts, budget.limits or [None] * len(budget.parts), strict=True)
        ]
        return {"factor": budget.factor, "parts": parts, "limited_by": budget.factor and budget.limited_by}

    at = found.at_the_limit
    more = {
        "instead": found.instead and described(found.instead),
        "note": " ".join((budget_headline(found), *budget_sentences(found))),
    }
    return described(found) | more | (assessment_data(at) if at else {"warnings": sentences(found.own.findings)})


def need_sentence(need: Need) -> str:
    """For a search that found no design."""
    names = listed(f"'{part.name[:60]}'" for part in need.parts[:8])
    names += f", with {counted(len(need.parts) - 8, 'more part')}," if need.parts[8:] else ""
    better = format_number(at_least(1 / need.factor, 2))
    return f"The safest design would meet it if {names} failed {better} times less often."
