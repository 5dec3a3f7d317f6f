"""Dates as people type them. One that can be read two ways is never guessed."""

import contextlib
import re
from collections.abc import Iterable, Mapping
from datetime import date
from functools import lru_cache

from engine.editing.kinds import folded
from engine.model import InputError
from engine.model.limits import FIRST_YEAR, LAST_YEAR

ORDERS = {"day-first": (2, 1, 0), "month-first": (2, 0, 1), "year-first": (0, 1, 2)}
"""For each, the places of the year, the month and the day among three numbers."""
_PLAIN = ""
"""In place of an order, for a date whose form leaves no doubt."""
_MONTHS = (
    *("january januar janner", "february februar", "march marz maerz mrz marcius", "april aprilis"),
    *("may mai majus", "june juni junius", "july juli julius", "august augusztus"),
    *("september szeptember", "october oktober", "november", "december dezember"),
)
"""In English, German and Hungarian, without accents."""
_TIME = re.compile(r"[t\s,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s*([ap]\.?m\.?|z|utc|[-+]\d\d:?\d\d)?$")
_FILLERS = re.compile(r"(?<=\d)(st|nd|rd|th)\b|\bof\b|\b(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?\b")
_LAST_SHORT_YEAR = 68
"""A year of two digits is in the 2000s up to this, as in most programs."""


class AmbiguousDateError(InputError):
    """The order of its numbers must be asked for."""


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) in (2, 4) and len(month) <= 2 and len(day) <= 2:
        number = int(year) + (0 if len(year) == 4 else 2000 if int(year) <= _LAST_SHORT_YEAR else 1900)
        with contextlib.suppress(ValueError):
            return date(number, int(month), int(day)) if FIRST_YEAR <= number <= LAST_YEAR else None
    return None


def _month_named(word: str) -> str:
    found = (n for n, names in enumerate(_MONTHS, 1) if any(name.startswith(word) for name in names.split()))
    return str(next(found, 0) if len(word) >= 3 else 0)


@lru_cache(maxsize=2**16)
def _readings(text: str) -> Mapping[str, date]:
    """The days that a text can mean, by the order of its numbers."""
    plain = _FILLERS.sub(" ", _TIME.sub("", folded(text[:80]).strip()))
    numbers, words = re.findall(r"[0-9]+", plain), re.findall(r"[^\W0-9]+", plain)
    found: dict[str, date | None] = {}
    if len(words) == 1 and len(numbers) == 2:
        day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
        found[_PLAIN] = _day(year, _month_named(words[0]), day)
    elif not words and len(numbers) == 1 and len(digits := numbers[0]) == 8:
        found[_PLAIN] = _day(digits[:4], digits[4:6], digits[6:])
    elif not words and len(numbers) == 3 and len(numbers[0]) == 4:
        found[_PLAIN] = _day(*numbers)
    elif not words and len(numbers) == 3:
        orders = (order for order in ORDERS if order != "year-first" or "/" not in plain)
        found = {order: _day(*(numbers[place] for place in ORDERS[order])) for order in orders}
    return {order: day for order, day in found.items() if day}


def depends_on_an_order(text: str) -> bool:
    return bool(_readings(text)) and _PLAIN not in _readings(text)


def is_a_date(text: str) -> bool:
    return bool(_readings(text))


def only_order(texts: Iterable[str]) -> str:
    """The one order in which all of these can be read; empty where there are several, or none."""
    orders = set(ORDERS).intersection(*(_readings(text) for text in texts if depends_on_an_order(text)))
    return orders.pop() if len(orders) == 1 else ""


def read_date(text: str, order: str = "") -> date:
    """`order` is one of `ORDERS`, where it is known."""
    readings, typed = _readings(text), text.strip()[:40]
    if not readings:
        cause = f"'{typed}' is not a date between {FIRST_YEAR} and {LAST_YEAR}" if typed else "the date is missing"
        raise InputError(f"{cause}. Write it as 2026-01-31 or 31 Jan 2026")
    if order and _PLAIN not in readings:
        if order not in readings:
            raise InputError(f"'{typed}' is no date when it is read {order}")
        return readings[order]
    days = sorted(set(readings.values()))
    if days[1:]:
        raise AmbiguousDateError(f"'{typed}' could be {' or '.join(map(str, days))}. Write it as one of those")
    return days[0]
