import itertools
import json
import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.linalg

import engine
from engine import Pool
from engine.studies.efficiency import efficiency_by_faults
from engine.studies.hidden_faults import needed_detection_rate
from engine.wording.pool import pool_answers
from tests.support import example, near


def test_the_worked_example():
    result = engine.hidden_faults(Pool(failure_rate=1e-5, detection_rate=2e-5, repair_hours=24, hours=8760))
    assert result.states[-1] == near(np.array([0.92292987, 0.07703324, 3.68873e-5]), 1e-6)
    assert (result.true_rates[-1], result.apparent_rates[-1]) == near((9.597788e-6, 8.040396e-7), 1e-7)
    assert result.long_run[1] == near(1e-5 / 24 / (2e-10 + 3e-5 / 24))
    assert 1 / needed_detection_rate(1e-5, 0.8) == near(25_000)


def test_rates_with_complex_roots():
    q = np.array([[-1, 1, 0], [0, -1, 1], [1, 0, -1]]) * 0.01
    assert np.iscomplex(np.linalg.eigvals(q)).any()
    result = engine.hidden_faults(Pool(failure_rate=0.01, detection_rate=0.01, repair_hours=100, hours=700))
    whole = scipy.linalg.expm(np.block([[q, np.eye(3)], [np.zeros((3, 6))]]) * 700)[0]
    assert result.states[-1] == near(whole[:3])
    assert (result.true_rates[-1], result.apparent_rates[-1]) == near(tuple(0.01 * whole[3:5] / 700), 1e-8)


def test_the_five_by_five_pool():
    result = engine.hidden_faults(example("hidden-faults").pool)
    assert result.efficiencies[0.01][[5, 9, 10]].round(5).tolist() == [0.99979, 0.98615, 0.97321]
    assert (result.allowed_faults, result.critical_share) == (9, 0.64)
    assert "9 of 25" in dict(pool_answers(result))["Faults the pool can carry"]


def test_efficiency_by_listing_every_set():
    def mean(faults):
        sets = list(itertools.combinations(range(12), faults))
        return sum(
            math.prod(1 - 0.3 ** (4 - sum(u // 4 == s for u in chosen)) for s in range(3)) for chosen in sets
        ) / len(sets)

    assert efficiency_by_faults(3, 4, [0.3])[0] == near(np.array([mean(faults) for faults in range(13)]))


def test_the_largest_pool_against_exact_arithmetic():
    # With a load of 1/2 the polynomial has whole coefficients once scaled by 2^50, and packs into one integer.
    bits = 5200
    packed = sum(math.comb(50, j) * (2**50 - 2**j) << (bits * j) for j in range(51)) ** 50
    ours = efficiency_by_faults(50, 50, [0.5])[0]
    for faults in (0, 400, 700, 1250, 1800, 2100, 2300):
        exact = Fraction((packed >> (bits * faults)) % 2**bits, 2**2500 * math.comb(2500, faults))
        assert ours[faults] == near(float(exact))


def test_campaigns_against_a_closed_form():
    """With no detection the healthy share decays from wherever the last campaign left it."""
    pool = Pool(detection_rate=0, hours=300_000, campaign_share=0.5)
    result = engine.hidden_faults(pool)
    floor = (1 - (1 - 0.98**0.2) ** 0.2) / 0.99
    campaigns = result.campaigns
    assert campaigns.first_hours == near(-math.log(floor) / 1e-5, 1e-6)
    assert campaigns.interval_hours == near(math.log((1 + floor) / 2 / floor) / 1e-5, 1e-6)
    assert campaigns.mean_efficiency.min() == near(0.98, 1e-6) and campaigns.efficiency.min() > 0.98
    assert campaigns.apparent_rate[-1] == near(len(campaigns.times) * (1 - floor) / 2 / 300_000, 1e-6)
    assert engine.hidden_faults(pool.replace(campaign_share=0.2)).campaigns.interval_hours < campaigns.interval_hours


@pytest.mark.parametrize(
    "changes",
    [
        *({"failure_rate": rate} for rate in (0, 1e-300, 1000)),
        *({"campaign_share": share, "detection_rate": 0, "hours": 800_000} for share in (0, 1e-4, 1)),
        *({"load": load} for load in (0, 1)),
        *({"efficiency_floor": floor} for floor in (0, 1)),
        {"stages": 1, "width": 1},
        {"failure_rate": 1e-300, "detection_rate": 0, "repair_hours": 1e-6, "hours": 8760, "stages": 50}
        | {"load": 0.999999, "efficiency_floor": 5e-324},
        {"failure_rate": 5e-324, "detection_rate": 5e-324, "repair_hours": 876_000},
        {"failure_rate": 1000, "detection_rate": 1e-310},
        {"repair_hours": 1e-6, "hours": 1e-6},
        {"repair_hours": 800_000, "failure_rate": 1e-3},
    ],
)
def test_extreme_pools_have_answers(changes):
    result = engine.hidden_faults(Pool(**changes))
    assert result.states.sum(1) == near(np.ones(len(result.hours)))
    assert json.dumps(result.to_dict(), allow_nan=False)
    assert all(answer and "nan" not in answer.split() for _, answer in pool_answers(result))


def test_advice_follows_the_true_mean_efficiency():
    result = engine.hidden_faults(Pool(detection_rate=1.8e-5))
    data = result.to_dict()
    assert (f"{data['needed_detection_rate']:.2e}", f"{data['needed_detection_rate_for_mean']:.3e}") == (
        "1.78e-05",
        "2.075e-05",
    )
    assert f"{data['long_run_efficiency']:.2%}" == "96.86%"
    assert dict(pool_answers(result))["Detection rate needed"].startswith("At least 2.08e-5 per hour")
    assert dict(pool_answers(result))["Detection rate needed"].endswith("96.9 % in the long run, and is too low.")
