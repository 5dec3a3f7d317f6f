"""Whether the sums and shares that a supplier states agree with its rates.

A stated figure may have been rounded or cut off, and worked out from rates with more digits than are printed.
"""

from collections.abc import Mapping

from engine.model.rates import KINDS
from engine.suppliers.reading.entries import Figure
from engine.suppliers.vocabulary import SIDES

_INERT = ("no_effect", "annunciation")
_WHOLE = [KINDS, (*KINDS, *_INERT), (*KINDS, *_INERT, "no_part"), (*KINDS, "no_effect"), (*KINDS, "no_part")]
SUMS: dict[str, list[tuple[str, ...]]] = {
    "safe": [SIDES["safe"], (*SIDES["safe"], *_INERT), (*SIDES["safe"], "no_effect")],
    "dangerous": [SIDES["dangerous"]],
    "total": _WHOLE,
    "rate": _WHOLE,
}
"""Each way in which a sum may have been counted, ours first."""
SHARES: dict[str, list[tuple[str, ...]]] = {"sff": [("sd", "su", "dd"), ("sd", "su", "dd", *_INERT)], "dc": [("dd",)]}
"""Each is these rates over these and λDU."""


def worked_out(name: str, rates: Mapping[str, Figure]) -> list[float]:
    """A sum or a share as the rates give it, in each way of counting."""
    ways = _ways(name, rates)
    return [_share(parts, rates, 0) if name in SHARES else sum(part.value for part in parts) for parts in ways]


def adds_up(name: str, stated: Figure, rates: Mapping[str, Figure]) -> bool:
    """Whether a stated sum or share is what the rates give, in any way of counting."""
    if name in SUMS:
        return any(map(stated.is_sum_of, _ways(name, rates)))
    stated = stated._replace(scale=1.0, step=min(stated.last_digit, 0.01))  # 0.7 is 70 %
    return any(stated.could_be(_share(parts, rates, -0.5), _share(parts, rates, 0.5)) for parts in _ways(name, rates))


def agreement(figures: Mapping[str, Figure]) -> int:
    """How many of a device's stated sums and shares add up, less how many do not. A bound proves nothing."""
    unsplit = {both[1]: figures[side] for side, both in SIDES.items() if side in figures and not figures.keys() & both}
    checks = [name for name in (*SUMS, *SHARES) if name in figures and figures[name] not in unsplit.values()]
    rates = {**figures, **unsplit}
    return sum(1 if adds_up(name, figures[name], rates) else -1 for name in checks if not figures[name].bound)


def _ways(name: str, rates: Mapping[str, Figure]) -> list[list[Figure]]:
    return [[rates[kind] for kind in way if kind in rates] for way in (SUMS | SHARES)[name]]


def _share(parts: list[Figure], rates: Mapping[str, Figure], nudge: float) -> float:
    """With each rate moved by that share of its last digit, in the direction that raises the result."""
    good = sum(part.value + nudge * part.last_digit for part in parts)
    undetected = rates["du"].value - nudge * rates["du"].last_digit if "du" in rates else 0.0
    return good / ((good + undetected) or 1.0)
