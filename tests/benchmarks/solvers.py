"""The engine against the plain baselines, with equal results; and how it scales."""

import itertools
import random

import numpy as np
import pytest

import engine
from engine.markov.state_space import state_space
from engine.storage.project_file import project_from_data
from tests.benchmarks import baselines
from tests.benchmarks.measure import in_child, race, report, timed
from tests.support import case, case_data, crane_with_hand_backups, hydraulic_chain, random_chain, tangled_backups


def grid(coverages):
    return {
        "test_interval_days": np.arange(7.0, 57),
        "coverage": np.linspace(0.5, 1, coverages),
        "crew_factor": [1.112, 1.224, 1.64, 3.56],
    }


def sweep_against(name, method, vary, plain, least):
    """The baseline does a seeded sample of the scenarios, and both are compared by the scenario."""
    project, profile = case(name), case_data(name)["profile"]
    ours, result = timed(lambda: engine.sweep(project, vary, method))
    every = list(itertools.product(*vary.values()))
    rows = random.Random(1).sample(range(len(every)), 300)
    ratio = profile["standby_days"] / profile["test_interval_days"]
    profiles = [profile | dict(zip(vary, every[row], strict=True)) for row in rows]
    profiles = [each | {"standby_days": each["test_interval_days"] * ratio} for each in profiles]
    theirs, figures = timed(lambda: [plain(each) for each in profiles], 3)
    np.testing.assert_allclose(result.outcomes.pfm_avg[rows], figures, rtol=1e-8)
    speed = theirs / len(rows) / (ours / len(every))
    report(f"{name}, {method}, {len(every):,} scenarios", speed, "×", least=least, detail=f"{ours * 1e3:.0f} ms")


def whole(project):
    """Each run gets a copy, as after an edit, so that nothing is left over from the run before."""

    def work():
        analysis = engine.analyse(fresh := project.model_copy())
        assert analysis.warnings is not None  # which needs the figure at a switch-over of 0.98
        return analysis, engine.trajectories(fresh)

    return work


def one_analysis():
    """Both sides give both methods' figures and curves, and the figure at a switch-over of 0.98."""
    project, data = case("crane"), case_data("crane")
    cautious = data | {"stages": [stage | {"switchover": 0.98} for stage in data["stages"]]}

    def plain():
        curve = []
        published = baselines.published(baselines.seven_state_q(data), data["profile"], [])
        baselines.continuous(baselines.plain_stages(data), data["profile"], curve=curve)
        return published, curve, baselines.continuous(baselines.plain_stages(cautious), data["profile"])

    (ours, (analysis, curves)), (theirs, (published, curve, at_098)) = race(whole(project), plain, 40)
    np.testing.assert_allclose(analysis.published.pfm_avg, sum(published), rtol=1e-9)
    np.testing.assert_allclose(curves["continuous"].blocked, curve, rtol=1e-9)
    np.testing.assert_allclose(analysis.at_iec_switchover.continuous.mission_avg, at_098["mission_avg"], rtol=1e-9)
    report("crane, one analysis with trajectories", theirs / ours, "×", least=3)
    report("the same, in time", ours * 1e3, "ms", most=30)


def spares_and_backups():
    (plain, _), (backed, _) = race(whole(case("crane")), whole(project_from_data(crane_with_hand_backups())), 40)
    report("the crane with six backups, against the plain crane", backed / plain, "×", most=3)
    data = hydraulic_chain(2, 1, 1, ["5of8"])
    work = whole(project_from_data(data).with_profile(repair_hours=8, latent_coverage=0.5))
    report("a 5of8 stage with repair, with trajectories", timed(work)[0] * 1e3, "ms", most=50)

    def first_time():
        state_space.cache_clear()
        return engine.analyse(project_from_data(data).with_profile(repair_hours=8, latent_coverage=0.5))

    report("its first analysis, which builds the states", timed(first_time)[0] * 1e3, "ms", most=50)
    tangled = project_from_data(tangled_backups())

    def refused():
        with pytest.raises(engine.InputError):
            engine.analyse(tangled)

    refusal = timed(refused)[0]
    report("the refusal of tangled backups", refusal, "s", most=1)


def scaling():
    def chain(stages):
        data = random_chain(1, 0.01, stages, ["1oo1", "1oo2D"])
        return whole(project_from_data(data))

    crane = case("crane")
    pairs = {
        "stages (200 to 2,000)": [chain(stages) for stages in (200, 2000)],
        "scenarios (20,000 to 200,000)": [lambda n=n: engine.sweep(crane, grid(n)) for n in (100, 1000)],
        "years (5 to 50)": [whole(crane.with_profile(storage_days=365 * years)) for years in (5, 50)],
    }
    for name, (small, large) in pairs.items():
        (quick, _), (slow, _) = race(lambda small=small: [small() for _ in range(10)], large, 3)
        report(f"ten times the {name}", slow / (quick / 10), "×", most=12)
    code = "import engine; from tests.benchmarks.solvers import grid, case; engine.sweep(case('crane'), grid(5000))"
    seconds, megabytes = in_child(code)
    report("crane, both methods, 1,000,000 scenarios", megabytes, "MB", most=500, detail=f"{seconds:.0f} s")


def run():
    q = baselines.seven_state_q(case_data("published-case"))
    sweep_against("published-case", "published", grid(500), lambda profile: sum(baselines.published(q, profile)), 300)
    stages = baselines.plain_stages(case_data("crane"))

    def plain(profile):
        figures = baselines.continuous(stages, profile)
        return figures["standby_avg"] + figures["mission_avg"]

    sweep_against("crane", "continuous", grid(20), plain, 50)
    sweep_against("crane", "continuous", {"coverage": np.linspace(0.5, 1, 2000)}, plain, 5)  # they share no phase
    one_analysis()
    spares_and_backups()
    scaling()
    pool = engine.Pool(stages=50, width=50, detection_rate=1e-6, hours=800_000)
    report("a 50 × 50 pool", timed(lambda: engine.hidden_faults(pool))[0] * 1e3, "ms", most=100)
