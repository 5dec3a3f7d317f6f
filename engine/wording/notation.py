"""Numbers as users read and type them."""

import math
import re
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from engine.model.errors import InputError

_TYPED = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+−]?[1-9]\d{0,2},\d{3}", re.ASCII)
_GROUP_SPACE = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009](?=\d{3}(?!\d))")


def parse_number(text: str) -> float:
    """A typed number, such as `6.4e-6`, `0,9` or `8 760`. One that can be read two ways, as `8,760` can, is refused."""
    if _THOUSANDS_OR_DECIMALS.fullmatch(typed := text.strip()):
        raise InputError(f"'{typed}' could be {typed.replace(',', '')} or {typed.replace(',', '.')}; type one of those")
    plain = _GROUP_SPACE.sub("", text.strip().replace("−", "-"))
    if not _TYPED.fullmatch(plain):
        raise InputError(f"'{text.strip()}' is not a number" if plain else "a number is needed")
    value = float(plain.replace(",", "."))
    if not math.isfinite(value):
        raise InputError(f"'{text.strip()}' is too large")
    return value


def parse_list_item(text: str) -> float:
    """One of several numbers parted by commas or spaces, where `1,000` or `1 000` would fall apart into 1 and 0."""
    if re.fullmatch(r"0\d+([.,]\d*)?", text.strip()):
        raise InputError(f"'{text.strip()}' looks like the end of the number before it; write that with no separator")
    return parse_number(text)


def _short_exponent(text: str) -> str:
    return re.sub(r"e\+?(-?)0*(?=\d)", r"e\1", text)


def format_number(value: float, digits: int = 6) -> str:
    """An input or a rate, with no needless zeros: `336`, `0.9`, `6.4e-6`."""
    if 10**digits <= abs(value) < 1e9:
        return f"{value:.0f}"
    return _short_exponent(f"{value:.{digits}g}")


def format_value(value: float) -> str:
    """A number that was entered keeps its digits. One that was worked out, such as 18.666…, gets three."""
    if float(f"{value:.8g}") == value:
        return format_number(value, 8)
    texts = (format_number(value, digits) for digits in range(3, 10))
    return next((text for text in texts if text != "1"), "1")


def format_figure(value: float, digits: int = 3) -> str:
    """A probability such as `1.93e-4`.

    Class bounds are powers of ten, so a figure just below one gets more digits rather than being rounded up to it.
    """
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    for places in range(digits - 1, 17):
        text = f"{value:.{places}e}"
        if not (float(text) > value and float(text.partition("e")[0]) == 1):
            break
    return _short_exponent(text)


def at_least(value: float, digits: int = 3) -> float:
    """A figure that must be reached, rounded up so that the number shown is enough."""
    return float(Context(digits, ROUND_CEILING).create_decimal(f"{value:.12g}"))


def at_most(value: float, digits: int = 3) -> float:
    """A figure that must not be passed, rounded down."""
    return float(Context(digits, ROUND_FLOOR).create_decimal(f"{value:.12g}"))


def format_least(value: float) -> str:
    return format_figure(at_least(value))


def format_limit(limit: float, entered: float) -> str:
    """How far an input may go from the value `entered`. It is rounded towards that value, but never reaches it."""
    rounding = ROUND_FLOOR if limit > entered else ROUND_CEILING
    rounded = (float(Context(digits, rounding).create_decimal(f"{limit:.12g}")) for digits in range(3, 13))
    return format_number(next((each for each in rounded if (each - entered) * (limit - entered) > 0), limit), 12)


def format_factor(factor: float) -> str:
    """A ratio such as `1.93` or `82.5`, with more digits where it would otherwise read as exactly 1."""
    if factor >= 1e6:
        return format_figure(factor, 2)
    if factor >= 100:
        return f"{factor:,.0f}"
    texts = (f"{factor:.{digits}g}" for digits in range(3, 18))
    return next(text for text in texts if float(text) != 1 or factor == 1)


def format_percent(share: float | None, places: int = 1) -> str:
    """`68.3 %`, or a dash. A share is never rounded up to one of the SFF bounds or to 100 %, nor down to 0."""
    if share is None:
        return "–"
    percent = round(share * 100, 10)
    if 0 < percent < 0.5 * 10**-places:
        return f"< {10**-places:.{places}f} %"
    if (rounded := float(f"{percent:.{places}f}")) in (60, 90, 99, 100) and rounded > percent:
        places = max(places, 1)
        percent = math.floor(percent * 10**places) / 10**places
    return "100 %" if percent == 100 else f"{percent:.{places}f} %"


def format_duration(hours: float) -> str:
    """A length of time in the unit that suits it: `24 h`, `28 days`, `4.5 years`."""
    if not math.isfinite(hours):
        return "never"
    if hours < 72:
        return f"{format_number(hours, 3)} h"
    if hours < 2 * 8760:
        return f"{format_number(hours / 24, 3)} days"
    return f"{format_number(hours / 8760, 3)} years"


def counted(count: float, noun: str) -> str:
    """Such as "1 warning", "2,000 warnings" or "2.5 days"."""
    return f"{f'{count:,}' if isinstance(count, int) else format_number(count)} {noun}{'s' if count != 1 else ''}"


def roughly_counted(count: int, noun: str) -> str:
    """As `counted`, but a very large number is said in words: "over 150 billion designs"."""
    if count >= 10**15:
        return f"over 1,000 trillion {noun}s"
    for power, word in ((12, "trillion"), (9, "billion"), (6, "million")):
        if count >= max(10**power, 10**7):
            return f"{'over ' if count % 10**power else ''}{count // 10**power} {word} {noun}s"
    return counted(count, noun)


def named(names: Iterable[str], most: int = 5) -> str:
    """A list for a sentence, cut short where it is long."""
    every = list(names)
    return ", ".join(every[:most]) + (f" and {len(every) - most} more" if len(every) > most else "")


def listed(words: Iterable[str]) -> str:
    """Such as "a, b and c"."""
    *first, last = list(words) or [""]
    return f"{', '.join(first)} and {last}" if first else last


def format_cost(cost: float) -> str:
    return f"{cost:,.0f}" if abs(cost) >= 1000 else format_number(cost)
