"""The checks and the margins written out on a project's plain data, and random projects with every option."""

import copy
import math
import random

from engine.storage.project_file import project_from_data
from engine.studies.analysis import verdict_of
from tests.benchmarks import baselines
from tests.support import VOTINGS, hydraulic_chain, with_backups

CHECKS = (
    *("revised_rates", "idle_parts", "no_diagnostics", "switchover", "last_day", "beta", "storage", "no_repair"),
    *("perfect_test", "source_step", "other_method"),
)
KINDS = ("sd", "su", "dd", "du")


def figure_of(data):
    return verdict_of(project_from_data(data))[0].pfm_avg


def devices_of(data):
    return [device for stage in data["stages"] for channel in stage["channels"] for device in channel]


def phases_of(phases):
    return [each for phase in phases for each in (phase, *phases_of(phase.get("phases", ())))]


def turn(records, names, change):
    for record in records:
        record |= {name: change(record[name]) for name in names if record.get(name) is not None}


def least_beta(stage):
    is_logic = stage["role"] in ("input", "logic", "output")
    if "beta_score" not in stage:
        return 0.02 if is_logic else 0.05
    band = sum(stage["beta_score"]["score"] >= least for least in (45, 70, 120))
    beta = ((0.05, 0.02, 0.01, 0.005) if is_logic else (0.1, 0.05, 0.02, 0.01))[band]
    return beta * {"2oo3": 1.5, "2of3": 1.5, "1oo3": 0.5, "3oo4": 2, "3of4": 2, "4of5": 2}.get(stage["voting"], 1)


def _without_diagnostics(data):
    for part in data["components"]:
        if "assumed_split" in part or set(part.get("machinery", ())) >= {"pfh"}:
            sd, su, dd, du = (part["fit"].get(kind, 0) for kind in KINDS)
            part["fit"] = {"su": sd + su, "du": dd + du}
    fits = {part["id"]: part["fit"] for part in data["components"]}

    def rate(channel, kinds):
        weights = ((d.get("quantity", 1) * d.get("quality_factor", 1), fits[d["component"]]) for d in channel)
        return sum(weight * fit.get(kind, 0) for weight, fit in weights for kind in kinds)

    for stage in (stage for stage in data["stages"] if stage["voting"] == "1oo2D"):
        if any(rate(channel, ("sd", "dd")) < 0.6 * rate(channel, KINDS) * (1 - 1e-9) for channel in stage["channels"]):
            stage["voting"] = "1oo2"


def under(data, names):
    """With the changes of these checks, in their order."""
    data = copy.deepcopy(data)
    profile, phases = data["profile"], phases_of(data.get("timeline", {}).get("phases", ()))
    for part in data["components"]:
        if "revised_rates" in names and "revised" in part:
            part["fit"] = part["revised"]["fit"]
        if "idle_parts" in names and {"b10", "b10d"} & set(part.get("machinery", ())):
            times = max(1, 1e9 / 8760 / 150 / (part["fit"].get("dd", 0) + part["fit"].get("du", 0)))
            part["fit"] = {kind: rate * times for kind, rate in part["fit"].items()}
    if "no_diagnostics" in names:
        _without_diagnostics(data)
    for stage in (stage for stage in data["stages"] if stage["voting"] != "1oo1"):
        if "switchover" in names and baselines.needs_switchover(stage["voting"], 0, "dd"):
            stage["switchover"] = min(stage.get("switchover", 1), 0.98)
        if "beta" in names:
            stage["beta"] = max(stage.get("beta", 0), least_beta(stage))
    if "switchover" in names:
        turn(data["functions"], ["takeover"], lambda chance: min(chance, 0.98))
    if "last_day" in names and not phases:
        profile["standby_days"] = max(profile["standby_days"], profile["test_interval_days"])
    if "storage" in names:
        waits = {part["id"] for part in data["components"] if part.get("start_failure", 0) >= 1e-4}
        devices = [device for device in devices_of(data) if device["component"] not in waits]
        turn([profile, *devices], ["storage_factor"], lambda factor: max(factor, 0.1))
        turn([phase for phase in phases if phase["kind"] == "storage"], ["factor"], lambda factor: max(factor, 0.1))
    if "no_repair" in names:
        turn([profile, *phases], ["repair_hours"], lambda _: None)
    if "perfect_test" in names:
        turn([profile, *devices_of(data)], ["coverage", "latent_coverage"], lambda coverage: min(coverage, 0.99))
    if "source_step" in names:
        profile["step_hours"] = 48
    if "other_method" in names and data.get("verdict_method") == "published":
        data["verdict_method"] = "worse"
    return data


def checks_of(data, figure=figure_of):
    """The figure of each check that is worse than the verdict, by its name."""
    own = figure(data)
    singles = {name: figure(varied) for name in CHECKS if (varied := under(data, [name])) != data}
    worse = {name: value for name, value in singles.items() if value > own * (1 + 1e-9)}
    together = max(*worse.values(), figure(under(data, worse)), figure(under(data, CHECKS)))
    return worse | ({"together": together} if together > own * (1 + 1e-9) else {})


def worsened(data, name, times, component=None):
    """With the input of a margin so many times worse."""
    data = copy.deepcopy(data)
    holders, phases = [data["profile"], *devices_of(data)], phases_of(data.get("timeline", {}).get("phases", ()))
    if name in ("storage_factor", "environment_factor"):
        kind = "storage" if name == "storage_factor" else "mission"
        turn(holders, [name], lambda factor: factor * times)
        turn([phase for phase in phases if phase["kind"] == kind], ["factor"], lambda factor: factor * times)
    elif name in ("coverage", "switchover"):
        names = ["coverage", "latent_coverage"] if name == "coverage" else [name, "takeover"]
        turn([*holders, *data["stages"], *data["functions"]], names, lambda chance: max(0, 1 - times * (1 - chance)))
    elif name == "beta":
        turn(data["stages"], ["beta"], lambda beta: min(1, beta * times))
    for part in (part for part in data["components"] if name == "rates" or part["id"] == component):
        part["fit"] = {kind: rate * times for kind, rate in part["fit"].items()}
        part["start_failure"] = 1 - math.exp(times * math.log1p(-part.get("start_failure", 0)))
    return data


def any_project(seed, stages=3, votings=tuple(VOTINGS), *, backups=False):
    """Plain data with every option that a verdict, a check or a search depends on, and a target that is just met."""
    data, rng = hydraulic_chain(seed, 0.02, stages, votings), random.Random(seed + 0.5)
    for part in data["components"][1:]:
        total = sum(part["fit"].values())
        part |= rng.choice(
            [
                {},
                {"assumed_split": {}},
                {"machinery": {"b10d": 1e7, "operations_per_hour": 2}},
                {"machinery": {"pfh": 1e-9, "mtbf_years": 100, "sil": 2}},
                {"revised": {"fit": {"su": rng.uniform(0, 2) * total, "du": rng.uniform(0, 2) * total}}},
            ]
        )
        part |= {"device_type": rng.choice("AB"), "error_factor": rng.choice([None, 6])}
    for stage in data["stages"]:
        stage["role"] = rng.choice(["sensor", "logic", "actuator"])
        stage |= {"beta_score": {"score": rng.choice([30, 130])}} if rng.random() < 0.3 else {}
    data["profile"] |= {"storage_factor": rng.choice([0.02, 0.1, 0.3]), "step_hours": rng.choice([24, 48, 96])}
    data = with_backups(data, seed) if backups else data
    data["functions"].append({"name": "Left out", "stages": ["S0"], "included": rng.random() < 0.6})
    if seed % 4 == 3:
        cycle = [{"kind": "storage", "hours": 900, "factor": rng.choice([0.01, 0.2])}, {"kind": "test", "hours": 2}]
        data["timeline"] = {
            "phases": [
                {"kind": "group", "repeat": 4, "phases": cycle},
                {"kind": "mission", "hours": 30, "factor": 5, "repair_hours": 4},
                {"kind": "storage", "hours": 500},
                {"kind": "mission", "hours": 90},
            ]
        }
    data |= {"version": 3, "verdict_method": ["worse", "published", "continuous"][seed % 3], "planning": {"draws": 40}}
    return data | {"target_msil": max(1, min(4, math.floor(-math.log10(figure_of(data))) - 2))}
