"""What a supplier is asked for: each part's limits, life, duty and SIL, and what to send."""

from engine.editing.purchasing import name_asked_for
from engine.markov.life import phases_of
from engine.model import Component, InputError, Project
from engine.model.limits import HOURS_PER_YEAR
from engine.model.timeline import written_out
from engine.studies.budgets import Budget
from engine.studies.replacements import service_spells
from engine.studies.sil import rated_functions
from engine.wording.budgets import LIMIT_COLUMNS, budget_headline, budget_sentences, limit_values
from engine.wording.notation import at_least, counted, format_duration, format_number, format_percent, listed
from engine.wording.sil import sil_name
from engine.wording.table import Column, Table, Value
from engine.wording.upkeep import schedule_sentence

TENDER_TITLE = "Tender: reliability that the parts must reach"
"""By this the importer knows limits from data, so never reword it."""
HOW_TO_FILL_IN = (
    "Give failure rates at reference conditions, in FIT: failures in a thousand million hours.",
    "The four rates are safe detected, safe undetected, dangerous detected and dangerous undetected.",
    "Write 0 where one of those four is zero, since an empty one is queried.",
    "Type is A for a simple device and B for a complex one, as in IEC 61508-2.",
    "If you have no such rates, add a column headed MTTFd [years] or B10d, or two headed PFH [1/h] and MTBF [years].",
    "Under Source, name the report that the rates come from.",
)
WHAT_TO_SEND = (
    "The full FMEDA report of each product, not only its certificate. We need all four rates, since a safe failure "
    "stops this equipment too, and the failure modes and assumptions behind them.",
    "The conditions that the rates hold for: revision, temperature, duty, and any diagnostics that they count on.",
    "Its useful life, and whatever must be replaced or serviced to reach it.",
    "For anything that must start or move after standing still: the chance that it fails to, and the evidence.",
    "The Components sheet of the tender's workbook, filled in, with the price of one unit. Put your product's name "
    "under Device, and leave 'Part asked for' as it is. To offer several products for a part, copy its row.",
)


def _life_years(project: Project, part: Component) -> float:
    served = max((end - start for start, end in service_spells(project)), default=0.0) / HOURS_PER_YEAR
    return part.useful_life_years or at_least(served, 2)


def duty_sentences(project: Project) -> list[str]:
    timeline = project.active_timeline
    phases = list(written_out(timeline.phases if timeline else phases_of(project.profile)))
    hours = {
        kind: sum(phase.hours for phase in phases if phase.kind == kind) for kind in ("storage", "test", "mission")
    }
    missions = [phase.hours for phase in phases if phase.kind == "mission"]
    work = f"{counted(len(missions), 'mission')} of up to" if missions[1:] else "a mission of"
    running = format_number(hours["test"] + hours["mission"])
    starts = len(missions) + sum(phase.kind == "test" for phase in phases)
    return [
        f"The equipment stands idle for up to {format_duration(hours['storage'])}, the last wait included, and must "
        f"work without fail in {work} {format_duration(max(missions))}.",
        f"Its test plan: {schedule_sentence(project)}",
        f"In all it is started {counted(starts, 'time')}, and runs for {running} h.",
    ]


def _needs_table(found: Budget) -> Table:
    project, rows = found.own.project, list[list[Value]]()
    functions, counted_stages = rated_functions(project), {stage.id for stage in project.counted_stages()}
    for part in found.parts:
        uses = [(stage.id, device) for stage, device in project.uses_of(part.id) if stage.id in counted_stages]
        served = [f for f in functions if any(stage.id == key for stage in f.stages for key, _ in uses)]
        low, high = (
            max((getattr(f, name) for f in served), default=0) for name in ("sil_low_demand", "sil_high_demand")
        )
        sil = f"{sil_name(low)} in low demand, {sil_name(high)} in high demand" if low or high else "None is claimed"
        evidence = (
            "type A" if (low or high) and part.device_type == "A" else "",
            f"an SFF of {format_percent(part.sff)}" if (low or high) and part.sff else "",
            f"a DC of {format_percent(part.fit.dc)}" if part.fit.dc else "",
            f"{format_number(part.machinery.counted_operations)} operations in an hour of running"
            if part.machinery and part.machinery.counts_operations
            else "",
        )
        quantity = sum(device.quantity for _, device in uses)
        rows.append([name_asked_for(part), quantity, _life_years(project, part), sil, listed(filter(None, evidence))])
    columns = [Column("Part"), Column("Quantity", "number"), Column("Useful life [years]", "number")]
    columns += [Column("SIL of its functions"), Column("The design counts on")]
    note = "The useful life is that of the part in the design, or else the time between two overhauls."
    return Table("What else each part must meet", columns, rows, note)


def tender_tables(found: Budget) -> list[Table]:
    if not found.factor:
        raise InputError(f"No tender can be written. {budget_headline(found)} {' '.join(budget_sentences(found))}")
    rows: list[list[Value]] = [[name_asked_for(limit), *limit_values(limit)] for limit in found.limits]
    note = (
        "For one unit at reference conditions. Each is the most that it may have, but the MTTFd is the least. Other "
        "shares among the four rates may do as well: each offer is judged by a full analysis. Where no failure to "
        "start is given, none was allowed for."
    )
    return [Table("Limits", [Column("Part"), *LIMIT_COLUMNS], rows, note), _needs_table(found)]
