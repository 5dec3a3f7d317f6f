"""The MSIL classes."""

MSIL_BOUNDS = {1: 1e-3, 2: 1e-4, 3: 1e-5, 4: 1e-6}
"""A figure must be below the bound to reach the class (Table 4)."""


def msil_of(pfm_avg: float) -> int:
    """The class of a figure; 0 where it reaches none."""
    return sum(bool(pfm_avg < bound) for bound in MSIL_BOUNDS.values())


def msil_name(msil: int) -> str:
    return f"MSIL {msil}" if msil else "No MSIL"
