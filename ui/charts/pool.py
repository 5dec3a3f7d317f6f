"""The four charts of a pool with hidden faults."""

import numpy as np

from engine.model.limits import HOURS_PER_DAY, HOURS_PER_YEAR
from engine.studies.hidden_faults import HiddenFaults
from engine.wording.notation import format_number
from ui.charts.chart import Axis, Chart, Curve, Guideline
from ui.text import tr


def time_unit(result: HiddenFaults) -> tuple[float, str]:
    """Hours in the unit of the time axes, and their title."""
    if result.pool.hours > 3 * HOURS_PER_YEAR:
        return HOURS_PER_YEAR, tr("Time [years]")
    return (HOURS_PER_DAY, tr("Time [days]")) if result.pool.hours > 500 else (1.0, tr("Time [h]"))


def pool_charts(result: HiddenFaults) -> list[Chart]:
    """States, rates, efficiency against the healthy share, and efficiency over time."""
    pool, campaigns = result.pool, result.campaigns
    unit, title = time_unit(result)
    times, later = result.hours / unit, campaigns.hours / unit

    def time_axis() -> Axis:
        return Axis(title, span=(0, pool.hours / unit))

    names = (tr("Healthy, P0"), tr("Hidden, P1"), tr("Known, P2"))
    states = [Curve(name, times, result.states[:, i], i, i) for i, name in enumerate(names)]
    rates = [Curve(tr("True"), times, result.true_rates), Curve(tr("Apparent"), times, result.apparent_rates, 1, 1)]
    if len(campaigns.times):
        rates.append(Curve(tr("Apparent, with campaigns"), later, campaigns.apparent_rate, 2, 2))
    loads = [
        Curve(
            f"A = {format_number(load)}",
            result.healthy_shares[::-1],
            curve[::-1],
            i,
            i,
            2.6 if load == pool.load else 1.2,
        )
        for i, (load, curve) in enumerate(result.efficiencies.items())
    ]
    floor = Guideline(tr("Floor"), pool.efficiency_floor)
    low = min(float(np.min([campaigns.efficiency, campaigns.mean_efficiency])), pool.efficiency_floor)
    room = (1 - low) * 0.2 or 0.01
    return [
        Chart(tr("States of a unit, with no campaigns"), time_axis(), Axis(tr("Probability")), states),
        Chart(tr("True and apparent failure rate"), time_axis(), Axis(tr("Average rate [1/h]")), rates),
        Chart(
            tr("Efficiency by load"),
            Axis(tr("Healthy share of the units")),
            Axis(tr("Efficiency")),
            loads,
            rules=[floor],
        ),
        Chart(
            tr("Efficiency with campaigns"),
            time_axis(),
            Axis(tr("Efficiency"), span=(low - room, 1 + room / 3)),
            [
                Curve(tr("True mean"), later, campaigns.mean_efficiency),
                Curve(tr("At the mean number of faults"), later, campaigns.efficiency, 1, 1),
            ],
            marks=(campaigns.times / unit).tolist(),
            marks_name=tr("Campaign"),
            rules=[floor],
        ),
    ]
