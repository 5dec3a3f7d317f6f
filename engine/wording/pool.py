"""The answers about a pool with hidden faults."""

from engine.model import Pool
from engine.studies.hidden_faults import MOST_CAMPAIGNS, HiddenFaults
from engine.wording.inputs import values_table
from engine.wording.labels import POOL_LABELS
from engine.wording.notation import (
    counted,
    format_duration,
    format_factor,
    format_figure,
    format_least,
    format_number,
    format_percent,
    listed,
)
from engine.wording.table import Column, Table, Value

HOW_POOL_RATES_ARE_TAKEN = (
    "A stage gives its worst channel's undetected rate, and the mean time until such a fault is found: by the "
    "project's tests, or else by an overhaul at the end of the storage time."
)


def _hours(hours: float) -> str:
    return f"{hours:,.0f} h ({format_duration(hours)})" if hours >= 72 else format_duration(hours)


def pool_answers(result: HiddenFaults) -> list[tuple[str, str]]:
    """The five questions about a pool, each with its answer."""
    return [
        ("Faults the pool can carry", _carried(result)),
        ("Detection rate needed", _detection(result)),
        ("How long a fault may stay hidden", _hidden(result)),
        ("Maintenance campaigns", _campaigns(result)),
        ("The maintenance log", _log(result)),
    ]


def pool_sentence(result: HiddenFaults) -> str:
    """The short answer."""
    if result.allowed_faults is None or result.advised_detection_rate is None:
        return "The pool cannot carry a single hidden fault."
    enough = result.long_run_efficiency >= result.pool.efficiency_floor
    enough &= result.pool.detection_rate >= result.advised_detection_rate
    return (
        f"Up to {result.allowed_faults} of {counted(result.units, 'unit')} may be faulty. In the long run, faults are "
        f"{'found and mended quickly enough' if enough else 'not found and mended quickly enough'}."
    )


def pool_basis(pool: Pool) -> list[str]:
    """Whose values these are, and what the study takes for granted."""
    example, source = Pool(), pool.rate_source
    kept = [name for name in ("failure_rate", "detection_rate") if getattr(pool, name) == getattr(example, name)]
    examples = [f"the {POOL_LABELS[name].words.lower()}" for name in kept]
    examples += (
        ["the number of stages and units"] if (pool.stages, pool.width) == (example.stages, example.width) else []
    )
    return [
        f"⚠ Still a published example's, not yours: {listed(examples)}." if examples else "",
        f"The rates come from '{source}', at reference conditions." if source else "",
        "Any one healthy unit is taken to do a stage's work. This study is no part of the verdict.",
    ]


def _carried(result: HiddenFaults) -> str:
    floor = f"{format_number(100 * result.pool.efficiency_floor)} %"
    if result.allowed_faults is None:
        return f"None: at this load even a pool with no faults is below the efficiency floor of {floor}."
    return (
        f"{result.allowed_faults} of {counted(result.units, 'unit')} may be faulty before efficiency falls "
        f"below {floor}, so "
        f"{format_percent(result.critical_share)} must stay healthy. That goes by the mean number of faults, which "
        "flatters: "
    ) + (
        f"for the true mean efficiency it is {format_percent(result.critical_share_for_mean)}."
        if result.critical_share_for_mean is not None
        else "the true mean efficiency never reaches the floor."
    )


def _detection(result: HiddenFaults) -> str:
    needed, actual = result.advised_detection_rate, result.pool.detection_rate
    if needed is None:
        return "No rate is enough, since the pool cannot carry a single fault."
    if not needed:
        return "None: efficiency cannot fall below the floor."
    article, mean = (
        format_least(rate or 0.0) for rate in (result.needed_detection_rate, result.needed_detection_rate_for_mean)
    )
    text = (
        f"At least {format_least(needed)} per hour, the stricter of the article's rule ({article}) and the true mean "
        f"efficiency ({mean}). The present {format_figure(actual)} gives a mean of "
        f"{format_percent(result.long_run_efficiency)} in the long run, and is "
    )
    if actual < needed:
        return text + "too low."
    if result.long_run[0] < (result.advised_share or 0) * (1 - 1e-3):
        return text + "enough only with quick repair, and this repair is too slow."
    return text + "enough."


def _hidden(result: HiddenFaults) -> str:
    if result.longest_hidden_hours:
        return f"{_hours(result.longest_hidden_hours)} on average, where repair is quick."
    return "Not at all." if result.advised_detection_rate is None else "For any time."


def _campaigns(result: HiddenFaults) -> str:
    campaigns = result.campaigns
    if campaigns.futile:
        return "Campaigns cannot hold efficiency above the floor with these inputs."
    if campaigns.first_hours is None:
        return "None are needed: efficiency never falls to the floor."
    text = f"The first comes after {_hours(campaigns.first_hours)}"
    text += (
        f", then one every {_hours(campaigns.interval_hours)}." if campaigns.interval_hours else "; few or none follow."
    )
    if campaigns.first_hours > result.pool.hours:
        text += " Lengthen the period to see them."
    if campaigns.hours[-1] < result.pool.hours * (1 - 1e-9):
        text += f" The plot stops after {MOST_CAMPAIGNS}."
    return text


def _log(result: HiddenFaults) -> str:
    true, apparent = format_figure(result.true_rates[-1]), format_figure(result.apparent_rates[-1])
    period = f"Over {format_duration(result.pool.hours)} with no campaigns"
    if result.understatement is None:
        return f"{period} it shows no failures, while the true rate is {true} per hour."
    return (
        f"{period} it shows {apparent} failures per hour. The true rate is {true}, "
        f"{format_factor(result.understatement)} times as high."
    )


def pool_table(result: HiddenFaults) -> Table:
    healthy, hidden, known = result.states[-1].tolist()
    rows: list[list[Value]] = [
        ["Healthy at the end, P0", healthy],
        ["Hidden fault at the end, P1", hidden],
        ["Known fault at the end, P2", known],
        ["Hidden fault in the long run", float(result.long_run[1])],
        ["True average rate [1/h]", float(result.true_rates[-1])],
        ["Apparent average rate [1/h]", float(result.apparent_rates[-1])],
    ]
    return Table("Hidden faults", [Column("Figure"), Column("Value", "figure")], rows, "With no campaigns.")


def pool_answers_table(result: HiddenFaults) -> Table:
    return Table("Answers", [Column("Question"), Column("Answer")], pool_answers(result))


def pool_inputs_table(pool: Pool) -> Table:
    note = f"The failure rate was taken from '{pool.rate_source}'." if pool.rate_source else ""
    return values_table("Pool", pool, POOL_LABELS, note)
