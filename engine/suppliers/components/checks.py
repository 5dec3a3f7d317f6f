"""Warns where the sums and shares that a supplier states are not those that the rates give."""

from engine.model.rates import KINDS
from engine.suppliers.components.draft import Draft
from engine.suppliers.reading import Figure
from engine.suppliers.reading.arithmetic import SHARES, SUMS, adds_up, worked_out
from engine.suppliers.reading.entries import NO_UNIT
from engine.suppliers.remarks import note
from engine.wording.notation import format_number, format_percent


def check_stated(draft: Draft, rates: dict[str, Figure], followed: set[str]) -> None:
    """`followed` are the sums from which rates were worked out, so that they check nothing."""
    figures = draft.entry.figures
    parts = rates | {name: figures[name] for name in ("no_part",) if name in figures and not figures[name].fault}
    never_fails = not any(rates[kind].value for kind in KINDS if kind in rates)
    for name in (name for name in (*SUMS, *SHARES) if name in figures and name not in followed):
        if _is_readable(draft, stated := figures[name]) and not (never_fails or adds_up(name, stated, parts)):
            draft.doubt(stated.position, _difference(name, stated, worked_out(name, parts)), kind=f"stated {name}")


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
