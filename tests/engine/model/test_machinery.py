"""ISO 13849 figures as rates. The expected values are the method's own examples, or worked out in the comments."""

import pytest

from engine.model import InputError, Machinery
from tests.support import near

VALVE = 761.03500761035  # 1e9 / (8760 × 150)


@pytest.mark.parametrize(
    ("figures", "su", "dd", "du"),
    [
        ({"mttfd_years": 150}, VALVE, 0, VALVE),
        ({"mttf_years": 75}, VALVE, 0, VALVE),
        ({"mttf_years": 30, "dangerous_share": 0.2}, 4 * VALVE, 0, VALVE),
        ({"mttfd_years": 150, "dc": 0.9}, VALVE, 0.9 * VALVE, 0.1 * VALVE),
        ({"mttfd_years": 150, "mtbf_years": 30}, 4 * VALVE, 0, VALVE),
        ({"mttfd_years": 150, "mtbf_years": 140}, VALVE, 0, VALVE),
        ({"mttfd_years": 150, "sff": 0.9}, VALVE, 0, VALVE),
        ({"mttfd_years": 150, "sff": 0.9, "dc": 0}, 9 * VALVE, 0, VALVE),
        ({"mttfd_years": 150, "sff": 0.999, "dc": 0, "mtbf_years": 30}, 4 * VALVE, 0, VALVE),
        ({"mttfd_years": 150, "sff": 0.999, "dc": 0, "dangerous_share": 0.25}, 3 * VALVE, 0, VALVE),
        ({"mttfd_years": 150, "sff": 1}, VALVE, 0, VALVE),
        ({"mttfd_years": 150, "dangerous_share": 1, "mtbf_years": 30}, 4 * VALVE, 0, VALVE),
        ({"mttfd_years": 150, "two_channels": True, "mtbf_years": 30}, 3 * VALVE, 0, 2 * VALVE),
        ({"b10d": 2e6, "operations_per_hour": 10}, 500, 0, 500),
        ({"b10": 1e6, "operations_per_hour": 10}, 500, 0, 500),
        ({"b10": 4e6, "dangerous_share": 0.2, "operations_per_hour": 10}, 200, 0, 50),
        ({"b10d": 2e6, "operations_per_hour": 0.01}, 50, 0, 50),
        ({"pfh": 2e-9, "mtbf_years": 150, "two_channels": True, "dc": 0.5}, 0, VALVE - 2, 2),
    ],
)
def test_rates(figures, su, dd, du):
    assert Machinery.checked(figures).rates().four == near((0, su, dd, du))


@pytest.mark.parametrize(
    ("figures", "words"),
    [
        ({"mtbf_years": 10}, "needs an MTTFd"),
        ({"pfh": 2e-9}, "together with an MTBF"),
        ({"pfh": 1e-6, "mtbf_years": 150}, "above 1 / MTBF"),
        ({"b10d": 1e6}, "operations in an hour"),
        ({"b10d": 1, "operations_per_hour": 100}, "more than one failure an hour"),
    ],
)
def test_figures_that_give_no_rates(figures, words):
    with pytest.raises(InputError, match=words):
        Machinery.checked(figures)
