"""Mission-only cases, beside RePyability (MIT), which solves reliability block diagrams exactly.

It comes with the `benchmarks` extra. New equipment on one mission, with no common cause and a perfect switch-over, is
such a diagram of parts with exponential lives.
"""

import itertools

import numpy as np

import engine
from engine.storage.project_file import project_from_data
from tests.benchmarks import baselines
from tests.benchmarks.measure import report, timed
from tests.support import case_data, crane_with_hand_backups


def mission_only(data):
    """Every fault is dangerous and undetected, so that a stage works while enough of its channels do."""
    parts = [
        {"id": c["id"], "name": c["name"], "fit": {"du": sum(c["fit"].get(k, 0) for k in baselines.KINDS)}}
        for c in data["components"]
    ]
    kept = ("tag", "component", "quantity", "quality_factor")
    stages = [
        stage
        | {
            "beta": 0,
            "switchover": 1,
            "channels": [[{k: d[k] for k in kept if k in d} for d in c] for c in stage["channels"]],
        }
        for stage in data["stages"]
    ]
    return data | {"components": parts, "stages": stages, "profile": {"storage_factor": 0, "crew_factor": 1}}


def block_diagram(data, factor=3.0):
    """A stage that is drawn again is a repeat of its first node."""
    import surpyval
    from repyability import NonRepairableRBD, PerfectReliability

    def stage_diagram(stage):
        rates = dict(enumerate(baselines.channel_rates(data, stage).sum(1) * factor))
        lives = {channel: surpyval.Exponential.from_params([rate]) for channel, rate in rates.items()}
        edges = [edge for channel in rates for edge in (("in", channel), (channel, "out"))]
        return NonRepairableRBD(edges, lives, k={"out": int(stage["voting"][0])})

    stages = {stage["id"]: stage for stage in baselines.counted_stages(data)}
    nodes, edges, start = {}, [], "in"

    def node(key):
        name = f"{key} again, {len(nodes)}" if key in nodes else key
        nodes[name] = key if key in nodes else stage_diagram(stages[key])
        return name

    for function, backups in baselines.counted_functions(data):
        end, takeover = f"after {function['name']}", f"take-over of {function['name']}"
        nodes[end] = PerfectReliability
        edges += itertools.pairwise([start, *map(node, function["stages"]), end])
        if backups:
            nodes[takeover] = surpyval.FixedEventProbability.from_params(1 - function.get("takeover", 0.9))
            edges.append((start, takeover))
        for backup in backups:
            edges += itertools.pairwise([takeover, *map(node, backup["stages"]), end])
        start = end
    return NonRepairableRBD([*edges, (start, "out")], nodes)


def run():
    """Both give the mission's average, RePyability by Gauss's rule, for all the mission lengths in one call."""
    nodes, weights = np.polynomial.legendre.leggauss(5)
    factors, hours = np.linspace(1, 8, 100), np.linspace(24, 240, 10)
    for name, data in (
        ("pump-station", case_data("pump-station")),
        ("the crane with backups", crane_with_hand_backups()),
    ):
        project = project_from_data(data := mission_only(data))
        vary = {"environment_factor": factors, "mission_hours": hours}

        def theirs(data=data):
            times = np.outer(hours, (nodes + 1) / 2)
            return [
                block_diagram(data, factor).ff(times.ravel()).reshape(times.shape) @ weights / 2 for factor in factors
            ]

        ours, result = timed(lambda project=project, vary=vary: engine.sweep(project, vary, "continuous"))
        slow, figures = timed(theirs, 2)
        np.testing.assert_allclose(result.grid, figures, rtol=1e-7)
        report(
            f"{name}, 1,000 missions, against RePyability", slow / ours, "×", least=100, detail=f"{ours * 1e3:.0f} ms"
        )
