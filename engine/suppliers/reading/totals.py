"""Tells a table's totals from its devices. A total is a check, and never a device."""

from collections.abc import Iterator
from itertools import takewhile

from engine.suppliers.reading.entries import Entry, Figure, Reading
from engine.suppliers.remarks import Remark, note, warning
from engine.suppliers.titles import read_title
from engine.suppliers.vocabulary import RATE_MEANINGS, says_total
from engine.wording.notation import format_number


def without_totals(entries: list[Entry], reading: Reading, *, need_names: bool) -> list[Entry]:
    """An entry is a total if it says so, has no name among named ones, or equals the sum of the others.

    Without `need_names`, as for columns of values, one with no name is a total only where it adds up.
    """
    named = len(entries) > 1 and any(entry.label for entry in entries)
    said = [(need_names or None) if named and not entry.label else says_total(entry.label) for entry in entries]
    devices = [entry for entry, verdict in zip(entries, said, strict=True) if verdict is False]
    totals = set(_marked_totals(entries, said, devices, reading.remarks))
    kept = [entry for at, entry in enumerate(entries) if at not in totals]
    if whole := _sum_of_the_others(devices):
        if any(read_title(title).words == whole.label for title in reading.titles):
            reading.remarks.append(note(f"the other rows add up to '{whole.label}', so they are its parts", whole.key))
            return [whole]
        whole.held_back = "it equals the sum of the others, so it seems to be their total"
    return kept


def _marked_totals(
    entries: list[Entry], said: list[bool | None], devices: list[Entry], remarks: list[Remark]
) -> Iterator[int]:
    """Each may be the sum of the entries since the last total, of those up to the next, or of all devices."""
    marked = [at for at, verdict in enumerate(said) if verdict is not False]
    for before, at, after in zip([-1, *marked], marked, [*marked[1:], len(entries)], strict=False):
        groups = [parts for parts in (entries[before + 1 : at], entries[at + 1 : after], devices) if parts]
        if _is_total(entries[at], groups, remarks, says_so=bool(said[at])):
            yield at


def _sum_of_the_others(devices: list[Entry]) -> Entry | None:
    """Beyond chance: in at least two different rates, and with no room for more than a little rounding."""
    if len(devices) < 3:
        return None
    whole = max(devices, key=lambda entry: sum(figure.value for figure in _rates(entry).values()))
    for name, stated in _rates(whole).items():
        parts = [entry.figures[name] for entry in devices if entry is not whole and name in entry.figures]
        if abs(stated.value - sum(part.value for part in parts)) > 0.02 * stated.value or not stated.is_sum_of(parts):
            return None
    return whole if len({figure.value for figure in _rates(whole).values()} - {0}) > 1 else None


def _rates(entry: Entry) -> dict[str, Figure]:
    return {name: figure for name, figure in entry.figures.items() if name in RATE_MEANINGS and not figure.fault}


def _is_total(entry: Entry, groups: list[list[Entry]], remarks: list[Remark], *, says_so: bool) -> bool:
    if not _rates(entry):
        if says_so and not entry.label and any(figure.fault for figure in entry.figures.values()):
            remarks.append(warning("this row has no name and cannot be read; taken as a total", entry.key))
        return says_so and (bool(entry.label) or entry.figures.keys() <= RATE_MEANINGS)
    mismatches = list(takewhile(bool, (_mismatch(entry, parts) for parts in groups)))
    if len(mismatches) < len(groups):
        return True
    if not says_so:
        entry.remarks.append(warning("this is not a sum of others, so it was read as a device", entry.key))
    elif mismatches and mismatches[0]:
        stated, ours = mismatches[0]
        what = "the stated total" if entry.label else "with no name, this was taken as a total and left out. It"
        cause = f"{what} is {format_number(stated.value)} FIT, but the devices add up to {format_number(ours)} FIT"
        remarks.append(warning(cause, stated.position))
    return says_so


def _mismatch(total: Entry, parts: list[Entry]) -> tuple[Figure, float] | None:
    for meaning, stated in _rates(total).items():
        amounts = [part.figures[meaning] for part in parts if meaning in part.figures]
        if not stated.is_sum_of(amounts):
            return stated, sum(amount.value for amount in amounts)
    return None
