from typing import get_args

import pytest

from engine.studies.what_if import View, WhatIf, what_if
from engine.wording.labels import PROFILE_LABELS
from engine.wording.planning import sweep_table, what_if_remark
from tests.benchmarks import baselines
from tests.support import case, case_data, near

FIELDS = [name for name in PROFILE_LABELS if name != "mission_entry"]


@pytest.mark.parametrize("view", [view for view in get_args(View) if view not in ("fine table", "log time")])
def test_every_input_has_values_of_its_own_in_every_view(view):
    for first, second in zip(FIELDS, [*FIELDS[1:], FIELDS[0]], strict=True):
        answer = what_if(case("published-case"), WhatIf(view, first, second, "published"))
        assert len(answer.lives or answer.sweep.axes[first]) >= 2, first


def test_a_table_has_the_plain_procedures_figures():
    data, question = case_data("single-axis"), WhatIf("table", "coverage", "mission_hours", "published")
    rows = sweep_table(what_if(case("single-axis"), question, [0.9, 0.5], [24, 72]).sweep).rows
    assert [row[:2] for row in rows] == [[0.5, 24], [0.5, 72], [0.9, 24], [0.9, 72]]
    for coverage, hours, *parts, _, _ in rows:
        profile = data["profile"] | {"coverage": coverage, "mission_hours": hours}
        assert parts == near(list(baselines.published(baselines.seven_state_q(data), profile)))


@pytest.mark.parametrize(
    ("decides", "view", "shown", "is_said"),
    [
        ("worse", "lines", "verdict", False),
        ("worse", "lines", "continuous", True),
        ("worse", "time", "verdict", True),
        ("continuous", "table", "continuous", False),
        ("continuous", "table", "published", True),
        ("published", "table", "published", False),
        ("published", "table", "continuous", True),
    ],
)
def test_one_method_that_can_flatter_the_verdict_is_pointed_out(decides, view, shown, is_said):
    answer = what_if(case("single-axis").replace(verdict_method=decides), WhatIf(view, "coverage", None, shown))
    assert ("method alone" in what_if_remark(answer)) == is_said
