"""The search for a design in words and tables."""

import math
from collections import defaultdict
from collections.abc import Container
from dataclasses import replace
from typing import Any

from engine.editing.difference import Change
from engine.model.classes import msil_name, msil_of
from engine.studies.assessment import Assessment
from engine.studies.findings import Finding
from engine.studies.improving.answer import Improvement, Proposal
from engine.wording.assessment import (
    assessment_data,
    condition_keys,
    left_out_sentence,
    outcome,
    outcome_with_draws,
    outcome_words,
    statement,
)
from engine.wording.budgets import need_sentence
from engine.wording.comparison import change_data, change_sentence, with_votings_folded
from engine.wording.findings import sentences
from engine.wording.labels import PFM
from engine.wording.notation import format_cost, format_figure, roughly_counted
from engine.wording.sil import sil_change_lines
from engine.wording.table import Column, Outcome, Table, Value


def _extra(proposal: Proposal, today: Proposal) -> str:
    extra = proposal.cost - today.cost
    return f"{format_cost(abs(extra))} {'more' if extra > 0 else 'less'} than today" if extra else "the same as today"


def answer_sentence(found: Improvement) -> str:
    target = msil_name(found.today.verdict.target_msil) + (" under the checks" if found.under_checks else "")
    designs = roughly_counted(found.designs, "test plan" if found.tests_only else "design")
    if found.best and found.designs == 1:
        return f"Nothing may change, and the design as it stands meets {target}."
    if best := found.best:
        proof = "It is proven the cheapest" if found.proven else "It is the cheapest found, but not proven so,"
        untried = sentences(finding for finding in found.findings if finding.code == "offers-not-tried")
        return (
            f"{target} can be met for a cost of {format_cost(best.cost)}, which is {_extra(best, found.today)}. "
            f"{proof} among {designs}. {''.join(untried)}".strip()
        )
    text = (
        (
            f"None of the {designs} meets {target}."
            if found.designs > 1
            else f"Nothing may change, and {target} is missed."
        )
        if found.proven
        else f"No design that meets {target} was found among {designs}, but that is not proven."
    )
    today, reached = msil_of(found.today.judged), msil_of(found.nearest.judged) if found.nearest else 0
    if found.today.judged < found.today.verdict.bound:
        return (
            f"Today's design meets {target}, but its tests have no price. Of the priced designs: "
            f"{text[0].lower()}{text[1:]}"
        )
    text += f" {need_sentence(found.need)}" if found.need else ""
    if found.nearest and reached > today:
        text += f" The best class in reach is {msil_name(reached)}, for a cost of {format_cost(found.nearest.cost)}."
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
        f"Cost {format_cost(proposal.cost)}: {format_figure(proposal.verdict.pfm_avg)}, "
        f"{msil_name(proposal.verdict.msil)}{role}"
    )


def price_sentence(proposal: Proposal, found: Improvement) -> str:
    verdict = proposal.verdict
    under = f"{format_figure(proposal.judged)} ({msil_name(msil_of(proposal.judged))})"
    judged = f" Under the checks, by which it is judged here, it gives {under}." if found.under_checks else ""
    return (
        f"{msil_name(verdict.msil)} at {format_figure(verdict.pfm_avg)}, for a cost of {format_cost(proposal.cost)}: "
        f"{_extra(proposal, found.today)}.{judged}"
    )


def proposal_sentence(proposal: Proposal, found: Improvement) -> str:
    return f"{price_sentence(proposal, found)} The target is {outcome_with_draws(proposal.assessment)}."


def change_lines(proposal: Proposal) -> list[str]:
    """Stages that change alike are named together."""
    alike = defaultdict[tuple[object, ...], list[Change]](list)
    for change in filter(None, with_votings_folded(proposal.changes)):
        alike[change.subject, change.path, change.old, change.new].append(change)
    lines = []
    for first, *others in alike.values():
        text = change_sentence(replace(first, name=", ".join(change.name for change in (first, *others))))
        lines.append(text.replace(" ", "s ", 1) if others else text)
    return lines


def proposal_parts(proposal: Proposal) -> list[tuple[str, list[str]]]:
    """Under a title each: what changes, each function's SIL before and after, and all that goes with its verdict."""
    parts = (
        ("Changes", change_lines(proposal) or ["None: this is the design as it stands."]),
        ("SIL of each function, before and after", sil_change_lines(proposal.sil)),
        ("What its verdict rests on", [f"{label}: {text}" for label, text in statement(proposal.assessment)[1:]]),
    )
    return [(title, lines) for title, lines in parts if lines]


def plans_table(found: Improvement, said: Container[Finding] = ()) -> Table:
    """The answer of a search that changes only the tests. Its note leaves out what was `said` already."""
    fields = ("coverage", "test_interval_days", "standby_days")
    rows: list[list[Value]] = [
        [*(getattr(p.project.profile, name) for name in fields), p.cost, p.verdict.pfm_avg, outcome(p.assessment)]
        for p in found.front
    ]
    columns = [Column(name, "number") for name in ("Coverage", "Interval [days]", "Wait [days]", "Cost with parts")]
    note = " ".join([answer_sentence(found), *sentences(each for each in found.findings if each not in said)])
    return Table("Cheapest test plans", [*columns, Column(PFM, "rated"), Column("Target")], rows, note)


def front_table(found: Improvement) -> Table:
    rows: list[list[Value]] = [
        [p.cost, p.judged, sum(map(bool, with_votings_folded(p.changes))), outcome(p.assessment)] for p in found.front
    ]
    figure = Column(f"{PFM} under the checks" if found.under_checks else PFM, "rated")
    return Table(
        "What the money buys", [Column("Cost", "number"), figure, Column("Changes", "number"), Column("Target")], rows
    )


def _first_change(proposal: Proposal) -> str:
    """The change that was chosen. Picking it shows those that come with it."""
    chosen = next((c for c in proposal.changes if c.path in (("voting",), ("component",))), proposal.changes[0])
    return change_sentence(chosen)


def _brief_outcome(found: Assessment) -> Outcome:
    """The functions that are left out are the same in every row, so the table's note names them."""
    return Outcome(
        outcome_words(found.verdict.meets_target, condition_keys(found), (), found.requirements, 0), found.state
    )


def singles_table(found: Improvement) -> Table:
    today = found.today
    rows: list[list[Value]] = [
        [_first_change(p), p.cost - today.cost, 1 - p.judged / today.judged, _brief_outcome(p.assessment)]
        for p in found.singles
    ]
    columns = [Column("Change"), Column("Extra cost", "number"), Column("Gain", "percent"), Column("Target")]
    return Table(
        "Best single changes, by gain for their cost",
        columns,
        rows,
        left_out_sentence(today.assessment) if rows else "No single change helps.",
    )


def improvement_data(found: Improvement) -> dict[str, Any]:
    """What `msil improve --json` prints."""

    def described(proposal: Proposal) -> dict[str, Any]:
        return proposal.verdict.to_dict() | {
            "cost": proposal.cost,
            "pfm_avg_under_checks": proposal.judged if found.under_checks and math.isfinite(proposal.judged) else None,
            "changes": list(map(change_data, proposal.changes)),
            "sil": [change.to_dict() for change in proposal.sil],
            **assessment_data(proposal.assessment),
        }

    return {
        "best": found.best and described(found.best),
        "front": list(map(described, found.front)),
        "proven_least": found.proven,
        "today": described(found.today),
        "nearest": found.nearest and described(found.nearest),
        "single_changes": list(map(described, found.singles)),
        "better_parts": found.need and {"factor": found.need.factor, "ids": [part.id for part in found.need.parts]},
        "designs": found.designs if found.designs < 2**53 else None,
        "note": " ".join([answer_sentence(found), *sentences(found.findings)]),
    }
