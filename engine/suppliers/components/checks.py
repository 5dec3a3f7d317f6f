"""Warns where the sums and shares that a supplier states are not those that the rates give."""

from engine.model.limits import HOURS_PER_YEAR
from engine.model.rates import FIT, KINDS
from engine.suppliers.components.draft import Draft
from engine.suppliers.reading import Figure
from engine.suppliers.reading.arithmetic import SHARES, SUMS, adds_up, worked_out
from engine.suppliers.reading.entries import NO_UNIT
from engine.suppliers.remarks import note
from engine.wording.notation import format_number, format_percent

_USUAL_CAPS = (100, 2500)
"""In years. ISO 13849 caps an MTTFd at these, so they say nothing of the rates."""


def check_stated(draft: Draft, rates: dict[str, Figure], followed: set[str]) -> None:
    """`followed` are the sums from which rates were worked out, so that they check nothing."""
    figures = draft.entry.figures
    parts = rates | {name: figures[name] for name in ("no_part",) if name in figures and not figures[name].fault}
    never_fails = not any(rates[kind].value for kind in KINDS if kind in rates)
    for name in (name for name in (*SUMS, *SHARES) if name in figures and name not in followed):
        if _is_readable(draft, stated := figures[name]) and not (never_fails or adds_up(name, stated, parts)):
            draft.doubt(stated.position, _difference(name, stated, worked_out(name, parts)), kind=f"stated {name}")
    if "mttfd" in figures:
        _check_mttfd(draft, figures["mttfd"], rates)


def _check_mttfd(draft: Draft, stated: Figure, rates: dict[str, Figure]) -> None:
    """The rates are used in its place, which must not go unsaid where they are the more flattering."""
    if not stated.value or stated.bound or stated.value in _USUAL_CAPS:
        return
    dangerous_fit = sum(rates[kind].value for kind in ("dd", "du") if kind in rates)
    if (implied := 1 / (stated.value * HOURS_PER_YEAR * FIT)) > 1.25 * dangerous_fit:
        theirs, ours = format_number(float(f"{implied:.3g}")), format_number(dangerous_fit)
        cause = f"the stated MTTFd means a dangerous rate of {theirs} FIT, but the rates that were used give {ours} FIT"
        draft.doubt(stated.position, cause, kind="stated mttfd")


def _is_readable(draft: Draft, stated: Figure) -> bool:
    """A check that cannot be read is a warning, and changes no rate."""
    if stated.states_nothing:
        return False
    if stated.fault and stated.fault.cause == NO_UNIT:
        draft.remarks.append(note("this sum has no unit, so it was not checked", stated.position))
    elif stated.fault:
        draft.doubt(stated.position, f"{stated.fault.cause}; this figure was not checked", kind="unchecked")
    return not stated.fault


def _difference(name: str, stated: Figure, ways: list[float]) -> str:
    if name in SUMS:
        theirs, summed = format_number(stated.value), format_number(ways[0])
        return f"the stated sum is {theirs} FIT, but the rates add up to {summed} FIT"
    for places in range(1, 10):
        theirs, *ours = (format_percent(share, places) for share in (stated.value, *ways))
        if theirs not in ours:
            break
    return f"the stated {name.upper()} is {stated.bound}{theirs}, but the rates give {' or '.join(dict.fromkeys(ours))}"
