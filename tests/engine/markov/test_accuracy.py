"""The engine against independent solutions: plain loops, high precision, closed forms and a simulation."""

import math
import random

import mpmath
import numpy as np
import pytest

import engine
from engine.markov.life import phases_of
from engine.storage.project_file import project_from_data
from engine.studies.batch import varied
from engine.studies.markov_view import markov_view
from tests.benchmarks import baselines
from tests.support import (
    LARGER_VOTINGS,
    VOTINGS,
    case,
    case_data,
    channels_of,
    hydraulic_chain,
    like_channels,
    near,
    one_stage,
    random_chain,
    with_backups,
)


def series_expm(a):
    """A long series on a small step. Unlike a Padé approximant, it is accurate in its tiniest entries."""
    halvings = max(0, math.ceil(math.log2(np.abs(a).max() * 8 + 1e-300)))
    term = result = np.eye(len(a))
    for k in range(1, 25):
        term = term @ a / (k * 2**halvings)
        result = result + term
    return np.linalg.matrix_power(result, 2**halvings)


@pytest.mark.parametrize("scale", [1, 1e-4])
@pytest.mark.parametrize("seed", range(18))
def test_random_chains(seed, scale):
    # A lone redundant stage has the tiniest figures; in a longer chain a single channel would hide its error.
    lone = seed < 12
    data = random_chain(seed, scale, 1 if lone else 4, [list(VOTINGS)[seed % 6]] if lone else list(VOTINGS)[:6])
    check_against_the_plain_solvers(data)


@pytest.mark.parametrize("seed", range(1, 36))
def test_standby_start_failures_own_coverages_and_like_channels(seed):
    votings = [[*VOTINGS, "standby", "standby"][seed % 9]] if seed < 28 else list(VOTINGS)
    data = hydraulic_chain(seed, 1e-3 if seed % 2 else 1, 1 if seed < 28 else 4, votings)
    check_the_profile_the_timeline_and_the_curve(data)


@pytest.mark.parametrize("voting", LARGER_VOTINGS)
def test_every_larger_rule(voting):
    """With no common cause and a perfect switch-over, only the longest run of faults stops it."""
    seed = LARGER_VOTINGS.index(voting)
    data = hydraulic_chain(seed, 1e-2 if seed % 2 else 3, 1, [voting])
    data["stages"][0] |= {"beta": 0, "switchover": 1} if seed % 3 else {}
    check_the_profile_the_timeline_and_the_curve(data)


@pytest.mark.parametrize("seed", range(1, 15))
def test_backups_agree_with_every_combination_of_stopped_stages(seed):
    data = hydraulic_chain(seed, (1e-4, 1, 3)[seed % 3], 7, ["1oo1", "1oo1", "1oo2D", "standby", "3of4"])
    data["profile"]["mission_hours"] = 20
    check_the_profile_the_timeline_and_the_curve(with_backups(data, seed), 256)


def check_the_profile_the_timeline_and_the_curve(data, steps=2048):
    check_against_the_plain_solvers(data, steps)
    project = project_from_data(data)
    simple, timeline = (
        engine.analyse(p) for p in (project, project.replace(timeline={"phases": phases_of(project.profile)}))
    )
    assert timeline.continuous.to_dict() == near(simple.continuous.to_dict())
    assert timeline.stage_figures == near(simple.stage_figures)
    curve = engine.trajectories(project)["continuous"]
    first, last = curve.spans("mission")[0]
    assert curve.blocked[[first, last]] == near([simple.continuous.blocked_at_start, simple.continuous.blocked_at_end])
    assert (curve.dangerous[last], curve.spurious[last]) == near(
        (simple.continuous.dangerous_at_end, simple.continuous.spurious_at_end)
    )
    assert curve.states.sum(1) == near(1)


@pytest.mark.parametrize("seed", range(1, 7))
@pytest.mark.parametrize("field", ["test_interval_days", "storage_days", "standby_days", "storage_factor"])
def test_scenarios_that_share_work_get_the_figures_that_they_get_alone(seed, field):
    data = hydraulic_chain(seed, 30 ** (seed % 3 - 1), 2, ["standby", "2oo3", "1oo2D"])
    data["profile"]["mission_hours"] = 8
    values = np.geomspace(1, 900, 12) / (1000 if field == "storage_factor" else 1)
    project, stages = project_from_data(data), baselines.plain_stages(data)
    sweeps = {method: engine.sweep(project, {field: values}, method).grid for method in ("continuous", "published")}
    for index in (0, 5, 11):
        alone = varied(project, field, values[index])
        plain = baselines.continuous(stages, alone.profile.model_dump(), steps=(512, 256), expm=series_expm)
        assert sweeps["continuous"][index] == near(plain["standby_avg"] + plain["mission_avg"], 1e-8)
        published = engine.analyse(alone).published
        assert (
            sweeps["published"][index] == near(published.pfm_avg) if published else np.isnan(sweeps["published"][index])
        )


@pytest.mark.parametrize("seed", range(1, 7))
@pytest.mark.parametrize("field", ["mission_hours", "environment_factor", "crew_factor"])
def test_missions_that_share_work_get_the_figures_that_they_get_alone(seed, field):
    data = with_backups(hydraulic_chain(seed, 30 ** (seed % 3 - 1), 4, ["standby", "3of4", "1oo2D", "1oo1"]), seed)
    project, values = project_from_data(data), np.geomspace(1, 90, 12)
    alone = [engine.analyse(varied(project, field, value)).continuous.pfm_avg for value in values[::5]]
    assert engine.sweep(project, {field: values}, "continuous").grid[::5] == near(alone)


def check_against_the_plain_solvers(data, steps=2048):
    analysis = engine.analyse(project_from_data(data))
    expected = baselines.continuous(baselines.plain_stages(data), data["profile"], steps=(256, steps), expm=series_expm)
    assert {name: getattr(analysis.continuous, name) for name in expected} == near(expected, 1e-8)
    with mpmath.workdps(40):
        q = np.vectorize(mpmath.mpf, otypes=[object])(baselines.seven_state_q(data))
        np.fill_diagonal(q, 0)
        np.fill_diagonal(q, -q.sum(1))
        expected = baselines.published(q, data["profile"])
    assert (analysis.published.standby_avg, analysis.published.mission_avg) == near(expected, 1e-9)


def test_the_plain_chains_have_the_stated_sizes():
    sizes = {v: baselines.plain_stages(case_data(f"stage-{v}"))[0].size for v in ("1oo1", "1oo2D", "2oo3")}
    assert sizes == {"1oo1": 5, "1oo2D": 21, "2oo3": 125}


EXPOSURE = (336 + 20) * 24 * 0.1 + 24 * 3 * 1.224  # the default profile, in hours at reference conditions


@pytest.mark.parametrize("fit", [1e-2, 100, 1e5, 1e7])
@pytest.mark.parametrize(
    ("voting", "blocked"),
    [
        ("1oo1", lambda p: p),
        ("1oo2", lambda p: p**2),
        ("1oo2D", lambda p: p**2),
        ("2oo2", lambda p: p * (2 - p)),
        ("2oo3", lambda p: p**2 * (3 - 2 * p)),
        ("1oo3", lambda p: p**3),
        ("1oo4", lambda p: p**4),
        ("2oo4", lambda p: p**3 * (4 - 3 * p)),
        ("3of4", lambda p: p**2 * (6 - 8 * p + 3 * p**2)),
        ("5of8", lambda p: sum(math.comb(8, k) * p**k * (1 - p) ** (8 - k) for k in range(4, 9))),
    ],
)
def test_closed_forms_with_no_testing(voting, blocked, fit):
    result = engine.analyse(one_stage(voting, {"coverage": 0}, du=fit)).continuous
    assert result.blocked_at_end == near(blocked(-math.expm1(-fit * 1e-9 * EXPOSURE)))
    assert result.dangerous_at_end == near(result.blocked_at_end)


@pytest.mark.parametrize("fit", [10, 1e6, 1e8])
def test_closed_form_averages_after_a_perfect_test(fit):
    result = engine.analyse(one_stage("1oo1", {"coverage": 1, "mission_hours": 500}, su=fit)).continuous
    with mpmath.workdps(30):
        waited, flown = mpmath.mpf(fit) * 1e-9 * 0.1 * 480, mpmath.mpf(fit) * 1e-9 * 3.672 * 500
        assert result.standby_avg == near(float(1 + mpmath.expm1(-waited) / waited))
        assert result.mission_avg == near(float(1 + mpmath.exp(-waited) * mpmath.expm1(-flown) / flown))
    assert result.dangerous_at_end == 0


@pytest.mark.parametrize("repair_hours", [0.01, 1, 100])
def test_a_quick_repair_in_a_year_long_mission(repair_hours):
    """A pair with repair has a closed form, and the stiffest mission that the limits allow."""
    profile = {"storage_factor": 0, "mission_hours": 8760, "repair_hours": repair_hours}
    result = engine.analyse(one_stage("1oo2D", profile, dd=1000)).continuous
    with mpmath.workdps(50):
        rate, mend = mpmath.mpf(1e-6) * 3 * mpmath.mpf(1.224), 1 / mpmath.mpf(repair_hours)
        a, b = mpmath.polyroots([2 * rate**2, 3 * rate + mend, 1], asc=True, extraprec=200, maxsteps=500)
        survives = (a * mpmath.exp(b * 8760) - b * mpmath.exp(a * 8760)) / (a - b)
        mean = (a / b * mpmath.expm1(b * 8760) - b / a * mpmath.expm1(a * 8760)) / (a - b) / 8760
        assert (result.blocked_at_end, result.mission_avg) == near((float(1 - survives), float(1 - mean)), 1e-8)


def events_of(data, stage):
    """For each phase: the rate, channel, kind and coverages of all that can befall a stage. None is every channel."""
    p, devices = baselines.PROFILE | data["profile"], baselines.devices_of(stage)
    rates = {
        "storage": baselines.device_rates(data, stage, "storage_factor", p["storage_factor"]),
        "test": baselines.device_rates(data, stage),
        "start": baselines.device_rates(data, stage, "start"),
        "mission": baselines.device_rates(data, stage, "environment_factor", 3) * 1.224,
    }
    return {
        phase: [
            (share * rate, channel, baselines.KINDS[k], baselines.device_coverages(devices[d][1], p))
            for (d, k), rate in np.ndenumerate(each)
            for share, channel in ((1 - stage["beta"], devices[d][0]), (stage["beta"] / len(stage["channels"]), None))
            if share * rate
        ]
        for phase, each in rates.items()
    }


def simulate(p, stage, possible, rng):
    """One life of one stage, event by event. Gives the side on which it ends stopped, or None."""
    voting, faults, stop = stage["voting"], {}, None
    cycle = [("storage", p["test_interval_days"] * 24 - p["test_hours"]), ("test", p["test_hours"])]
    life = cycle * math.ceil(p["storage_days"] / p["test_interval_days"])
    for phase, left in [*life, ("storage", p["standby_days"] * 24), ("start", 1), ("mission", p["mission_hours"])]:
        while stop is None:
            events = [e for e in possible[phase] if e[1] not in faults]
            if phase == "mission" and voting == "standby" and not faults:
                events = [e for e in events if e[1] != 1] + [e for e in possible["storage"] if e[1] == 1]
            if phase == "mission":
                events += [(1 / p["repair_hours"], i, "mend", None) for i, (k, _) in faults.items() if k[1] == "d"]
            left -= rng.expovariate(sum(e[0] for e in events) or 1e-300)
            if left < 0:
                break
            _, channel, kind, coverages = rng.choices(events, [e[0] for e in events])[0]
            if kind == "mend":
                del faults[channel]
                continue
            side = baselines.stop_side(voting, [k for k, _ in faults.values()] + [kind])
            switches = baselines.needs_switchover(voting, channel, kind)
            if channel is None or side or (switches and rng.random() > stage["switchover"]):
                stop = kind[0], rng.random() < coverages[0]
            else:
                faults[channel] = kind, rng.random() < coverages[kind[1] == "u"]
        if phase == "test":
            faults = {} if stop and stop[1] else {i: fault for i, fault in faults.items() if not fault[1]}
            stop = None if stop and stop[1] else stop
    return stop and stop[0]


def hard_life(data):
    """Every option set, and faults so frequent that a simulation sees them."""
    for stage in data["stages"]:
        voting = stage["voting"]
        stage |= {"beta": 0.1 * (voting != "1oo1"), "switchover": 0.8 if "switchover" in stage else 1}
        stage["channels"][0][0].update(coverage=0.95, latent_coverage=0.9)
        if channels_of(voting) > 3:
            stage["channels"] = like_channels(stage["channels"][0], channels_of(voting))
        else:
            stage["channels"][-1][-1].update(tested=voting == "1oo1")
    for component in data["components"]:
        component["start_failure"] = 0.03
    profile = {"storage_days": 90, "test_interval_days": 30, "test_hours": 100, "mission_hours": 150}
    return data | {
        "profile": profile | {"coverage": 0.7, "latent_coverage": 0.4, "repair_hours": 40, "storage_factor": 0.5}
    }


def check_against_a_simulation(data, lives):
    result, rng = engine.analyse(project_from_data(data)).continuous, random.Random(1)
    profile, functions = baselines.PROFILE | data["profile"], baselines.counted_functions(data)
    stages = [(stage, events_of(data, stage)) for stage in baselines.counted_stages(data)]
    blocked = dangerous = 0
    for _ in range(lives):
        ends = {stage["id"]: simulate(profile, stage, events, rng) for stage, events in stages}
        dangerous += any(ends[key] == "d" for function, _ in functions for key in function["stages"])
        for function, backups in functions:
            paths = [function, *(backups if rng.random() < function.get("takeover", 0.9) else ())]
            if all(any(ends[key] for key in path["stages"]) for path in paths):
                blocked += 1
                break
    assert 0.05 < result.blocked_at_end < 0.9
    for count, chance in ((blocked, result.blocked_at_end), (dangerous, result.dangerous_at_end)):
        assert abs(count / lives - chance) < 4 * math.sqrt(chance * (1 - chance) / lives)


@pytest.mark.parametrize("voting", [*VOTINGS, "2oo4", "1of3", "3of4", "5of8"])
def test_an_event_simulation_agrees(voting):
    check_against_a_simulation(hard_life(random_chain(7, 25, 1, [voting])), 20_000 if voting in VOTINGS else 8_000)


def test_an_event_simulation_agrees_with_backups():
    data = hard_life(random_chain(7, 8, 5, ["1oo1", "standby", "2of3"]))
    data["functions"] = [
        {"name": "A", "stages": ["S0", "S1"], "takeover": 0.7},
        {"name": "A by hand", "stages": ["S2", "S3"], "backs_up": "A"},
        {"name": "A by winch", "stages": ["S1", "S4"], "backs_up": "A"},
        {"name": "B", "stages": ["S0", "S4"]},
        {"name": "B by hand", "stages": ["S2"], "backs_up": "B"},
    ]
    check_against_a_simulation(data, 6_000)


@pytest.mark.parametrize(("name", "hours"), [("crane", 17_964.5), ("single-axis", 96_996.7)])
def test_the_mean_time_to_a_stop_of_a_chain(name, hours):
    assert markov_view(case(name)).mean_hours_to_stop == pytest.approx(hours, abs=0.05)


@pytest.mark.parametrize(
    ("voting", "lives"),
    [
        ("1oo1", 1),
        ("1oo2", 3 / 2),
        ("standby", 3 / 2),
        ("2oo2", 1 / 2),
        ("2oo3", 5 / 6),
        ("1oo3", 11 / 6),
        ("3of4", 1 / 4 + 1 / 3),
        ("5of8", 1 / 8 + 1 / 7 + 1 / 6 + 1 / 5),
    ],
)
@pytest.mark.parametrize("fit", [1e-3, 1e6])
def test_closed_forms_of_the_mean_time(voting, lives, fit):
    assert markov_view(one_stage(voting, du=fit)).mean_hours_to_stop == near(lives / fit * 1e9, 1e-8)


def test_equipment_that_may_never_stop_has_no_mean_time():
    data = case_data("stage-1oo2D") | {
        "components": [{"id": "a", "name": "A", "fit": {"du": 9}}, {"id": "b", "name": "B", "fit": {}}]
    }
    data["stages"][0] |= {"beta": 0, "channels": [[{"tag": name, "component": name}] for name in "ab"]}
    assert markov_view(project_from_data(data)).mean_hours_to_stop == math.inf
    assert markov_view(one_stage()).mean_hours_to_stop == math.inf


def test_a_chains_average_stops():
    view = markov_view(one_stage("1oo1", su=3000, du=1000), 250_000)  # one failure is expected in that time
    assert (view.dangerous_avg, view.spurious_avg) == near((0.25 / math.e, 0.75 / math.e))


def test_average_stop_states_match_their_integral():
    view = markov_view(case("uneven-aggregate"), 50_000)
    q = baselines.seven_state_q(case_data("uneven-aggregate"))
    integral = series_expm(np.block([[q, np.eye(7)], [np.zeros((7, 14))]]) * 50_000)[0, 7:] / 50_000
    assert (view.dangerous_avg, view.spurious_avg) == near(tuple(integral[5:]), 1e-8)
    assert view.mean_hours_to_stop == near(np.linalg.inv(-q[:5, :5])[0].sum())
