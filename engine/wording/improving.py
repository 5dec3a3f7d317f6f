"""The search for a design in words and tables."""

import math
from collections import defaultdict
from dataclasses import replace
from typing import Any

from engine.editing.difference import Change
from engine.model.classes import msil_name, msil_of
from engine.studies.improving.answer import Improvement, Proposal
from engine.wording.checks import outcome
from engine.wording.comparison import change_data, change_sentence
from engine.wording.findings import sentences
from engine.wording.labels import PFM
from engine.wording.notation import counted, format_figure, format_number
from engine.wording.table import Column, Table, Value


def cost_text(cost: float) -> str:
    return f"{cost:,.0f}" if cost >= 1000 else format_number(cost)


def _extra(proposal: Proposal, today: Proposal) -> str:
    extra = proposal.cost - today.cost
    return f"{cost_text(abs(extra))} {'more' if extra > 0 else 'less'} than today" if extra else "the same as today"


def answer_sentence(found: Improvement) -> str:
    target = msil_name(found.today.verdict.target_msil) + (" under the checks" if found.under_checks else "")
    designs = (
        counted(found.designs, "design")
        if found.designs < 10**7
        else f"over 1e{math.floor(math.log10(found.designs))} designs"
    )
    if best := found.best:
        proof = "It is proven the cheapest" if found.proven else "It is the cheapest found, but not proven so,"
        return (
            f"{target} can be met for a cost of {cost_text(best.cost)}, which is {_extra(best, found.today)}. "
            f"{proof} among {designs}."
        )
    text = (
        f"None of the {designs} meets {target}."
        if found.proven
        else f"No design that meets {target} was found among {designs}, but that is not proven."
    )
    today, reached = msil_of(found.today.judged), msil_of(found.nearest.judged) if found.nearest else 0
    if found.today.judged < found.today.verdict.bound:
        return (
            f"Today's design meets {target}, but its tests have no price. Of the priced designs: "
            f"{text[0].lower()}{text[1:]}"
        )
    if found.nearest and reached > today:
        text += f" The best class in reach is {msil_name(reached)}, for a cost of {cost_text(found.nearest.cost)}."
    elif today:
        text += (
            f" The best class in reach is {msil_name(today)}, as today"
            + (" under the checks" if found.under_checks else "")
            + "."
        )
    return text


def proposal_name(proposal: Proposal, found: Improvement) -> str:
    role = (
        ", today"
        if proposal is found.today
        else ", the cheapest that meets the target"
        if proposal is found.best
        else ""
    )
    return (
        f"Cost {cost_text(proposal.cost)}: {format_figure(proposal.verdict.pfm_avg)}, "
        f"{msil_name(proposal.verdict.msil)}{role}"
    )


def proposal_sentence(proposal: Proposal, found: Improvement) -> str:
    verdict = proposal.verdict
    judged = f" Under the checks it gives {format_figure(proposal.judged)}." if found.under_checks else ""
    return (
        f"{msil_name(verdict.msil)} at {format_figure(verdict.pfm_avg)}, for a cost of {cost_text(proposal.cost)}: "
        f"{_extra(proposal, found.today)}. The target is {outcome(proposal.checks)}.{judged}"
    )


def change_lines(proposal: Proposal) -> list[str]:
    """Stages that change alike are named together."""
    alike = defaultdict[tuple[object, ...], list[Change]](list)
    for change in proposal.changes:
        alike[change.subject, change.path, change.old, change.new].append(change)
    lines = []
    for first, *others in alike.values():
        text = change_sentence(replace(first, name=", ".join(change.name for change in (first, *others))))
        lines.append(text.replace("Stage", "Stages", 1) if others else text)
    return lines


def front_table(found: Improvement) -> Table:
    rows: list[list[Value]] = [[p.cost, p.verdict.pfm_avg, len(p.changes), outcome(p.checks)] for p in found.front]
    return Table(
        "What the money buys",
        [Column("Cost", "number"), Column(PFM, "rated"), Column("Changes", "number"), Column("Target")],
        rows,
    )


def singles_table(found: Improvement) -> Table:
    today = found.today
    rows: list[list[Value]] = [
        [change_lines(p)[0], p.cost - today.cost, 1 - p.judged / today.judged, outcome(p.checks, 1)]
        for p in found.singles
    ]
    columns = [Column("Change"), Column("Extra cost", "number"), Column("Gain", "percent"), Column("Target")]
    return Table(
        "Best single changes, by gain for their cost", columns, rows, "" if rows else "No single change helps."
    )


def improvement_data(found: Improvement) -> dict[str, Any]:
    """What `msil improve --json` prints."""

    def described(proposal: Proposal) -> dict[str, Any]:
        return proposal.verdict.to_dict() | {
            "cost": proposal.cost,
            "pfm_avg_under_checks": proposal.judged if found.under_checks and math.isfinite(proposal.judged) else None,
            "changes": list(map(change_data, proposal.changes)),
            "checks": proposal.checks.to_list(),
            "warnings": sentences(proposal.findings),
        }

    return {
        "best": found.best and described(found.best),
        "front": list(map(described, found.front)),
        "proven_least": found.proven,
        "today": described(found.today),
        "nearest": found.nearest and described(found.nearest),
        "single_changes": list(map(described, found.singles)),
        "designs": found.designs if found.designs < 2**53 else None,
        "note": " ".join([answer_sentence(found), *sentences(found.findings)]),
    }
