"""Units of failure rate and of life, as suppliers write them in headers, titles and cells."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from engine.model.limits import HOURS_PER_DAY, HOURS_PER_YEAR
from engine.suppliers.words import any_of, fold, mentions

_HOURS = {"hour": 1, "year": HOURS_PER_YEAR, "day": HOURS_PER_DAY, "cycle": 0, "other_period": 0}
_TIME = any_of(*_HOURS)
_WORD_COUNTS = {"thousand": 1e3, "million": 1e6, "billion": 1e9}
_POWER = r"(?:1(?:[.,]0+)?\s*e|(?<![a-z])e|10\s*(?:\^|\*\*|e)?)\s*\(?\s*[-+]?\s*\d{1,2}\)?(?![\d.,])"
_ROUND = r"10{0,2}(?:[ .,]?000)+|100?(?=\s*[a-df-z])"
_COUNT = rf"{_ROUND}|(?:1\s*)?{any_of(*_WORD_COUNTS)}\.?|{_POWER}"
_FAILURES = any_of("failures")
# "m3/h" and "n/a" are not rates: before the stroke comes a 1, a power of ten, a word for failures, or nothing.
_PER = rf"(?:(?:(?<![\w.,])1|(?<![\w])(?:{_FAILURES})|(?<![\w])|(?<=[sd][du]))\s*/|\b{any_of('per')}\b)"
_SCALE = rf"(?:[x*·×]\s*)?(?<![\d.,])(?P<scale>{_POWER})"
_UNIT = re.compile(
    rf"(?:(?:{_SCALE}\s*[x*·×]?|(?P<percent>%|ppm))\s*(?:{_FAILURES})?\s*(?:1?\s*/|{_PER})|{_PER})"
    rf"\s*\(?(?P<count>{_COUNT})?\s*(?:operating\s*)?(?P<time>{_TIME})\b"
)
_INVERSE = re.compile(r"(?<![a-z])(?P<time>h|hr|hour|a|yr|year|ora)\s*\^?\s*-\s*1\b")
_BARE_COUNT = re.compile(rf"(?<![\w.,])(?P<count>10\s*\^\s*[69]|1e\+?0?[69])\s*(?P<time>{_TIME})\b")
_LONE_SCALE = re.compile(
    r"(?:[x*·×]\s*)?(?<![\w.,-])(?:x?10\s*(?:\^\s*[-+]?|-)|x?1?e[-+]|1e)\s*\(?-?\d{1,2}\)?(?![\w.,-])"
)
_FIT = re.compile(rf"(?<![a-z0-9-]){any_of('fit')}\d?(?![a-z0-9-])(?! {any_of('purpose')}\b)")
"""A digit after it is a footnote mark that is no longer raised."""
_THOUSAND_FIT = re.compile(r"(?:\bin|\[|\bx|×)\s*(?:1[ .,]?000|10\^3)\s*fit\b")
_CONVERSION = re.compile(rf"(?:\d|\b{any_of('purpose')})\s*fits?\b|\bfit\s*=")
_SPELT = {"per_million_hours": "per million h", "hourly": "per h", "yearly": "per a"}
_LIFE = re.compile(
    rf"(?P<count>(?<![\w.,])(?:1[ .,]?000(?:[ .,]?000)?|(?:1e\+?|10\s*\^?)0?[3-9]|{any_of(*_WORD_COUNTS)})\.?)?"
    rf"\s*(?:(?<![^\W\d])(?P<time>{any_of('hour', 'day', 'year', 'cycle')})\.?)?"
)

# Names that look like units: Table A-1, Pump H-1, A / D converter, FIT 101, press fit.
_LOOKALIKE = re.compile(
    r"(?<![^\W_])A ?[-–] ?1\b|(?<!1)(?<!1 )/ ?[AD]\b|\bFIT[ _]\d{2,4}[A-D]?(?![\w^⁻−-])"
    r"|(?P<word>\b[^\W\d_]+\.? +)[Ha][-–]1\b"
    rf"|(?i:\b{any_of('mechanical_fit')} fits?\b)"
)
_OF_FAILURES = rf"\b(?:{any_of('of_failures')}|l?[sd][du])\b"
_OF_RATES = rf"{_OF_FAILURES}|^(?:l|{any_of('of_rates')})$"
_OF_OTHER_THINGS = rf"\b{any_of('of_other_things')}\b"
_OF_A_LIMIT = rf"{any_of('of_a_limit')}|[<>≤≥]"
_SUBJECT = re.compile(rf"(?P<failures>{_OF_FAILURES})|{_OF_OTHER_THINGS}")
_CLAUSE_END = re.compile(r"[;()\[\]]|, |(?<=\w{4})\. ")


@dataclass(frozen=True)
class Unit:
    """`fit` is how many FIT one of it is: None for a power of ten alone, 0 for a unit that is not per time."""

    fit: float | None
    scale: float = 1.0


class LifeUnit(NamedTuple):
    """Of a time to failure, or of a number of cycles: "million hours" is 1e6 times 1 hour."""

    times: float = 1.0
    hours: float | None = None
    """0 for cycles, and None where only a count is stated."""


def _power(text: str) -> int:
    """The size of the exponent. Its sign is left aside: "× 10⁻⁶ /h" and "λ × 10⁶" both mean millionths."""
    return int(re.findall(r"\d+", re.sub(r"^\D*10(?=\d)", "", text))[-1])


def _count(text: str | None) -> float:
    if not text:
        return 1.0
    if re.fullmatch(r"1[0 .,]+", text):
        return float(re.sub(r"\D", "", text))
    word = re.sub(r"^1\s*|\.$", "", text)
    return next((n for name, n in _WORD_COUNTS.items() if mentions(word, name)), 0) or 10.0 ** _power(text)


def _hours(found: re.Match[str]) -> float:
    return next(hours for name, hours in _HOURS.items() if re.fullmatch(any_of(name), found["time"]))


def _unless_of_rates(found: re.Match[str]) -> str:
    """Blanks a name that looks like a unit. After a word about rates, h-1 is one."""
    word = found["word"] or ""
    return found[0] if re.search(_OF_RATES, fold(word).strip(". ")) else f"{word} xx"


def _counts_something_else(found: re.Match[str]) -> bool:
    """ "Tested once per year" and "low demand (1/year)" hold a unit, but not that of the rates."""
    before, after = found.string[: found.start()], found.string[found.end() :]
    lead, tail = _CLAUSE_END.split(before)[-1], _CLAUSE_END.split(after)[0]
    if re.search(rf"(?:{_OF_A_LIMIT})\w*\W*(?:of |is )?$", lead):
        return True
    parts = found.groupdict()
    is_scaled = parts.get("scale") or _count(parts.get("count")) > 100
    if is_scaled or not _hours(found) or re.match(_OF_FAILURES, found[0]):
        return False
    if subjects := list(_SUBJECT.finditer(lead)):
        return not (subjects[-1]["failures"] or (lead.endswith(" in ") and re.search(_OF_FAILURES, before)))
    if re.search(_OF_OTHER_THINGS, tail):
        return True
    # Set apart, it goes with what stands before it. "With test [1/h]" heads a column of rates.
    return is_of_something_else(before) and _hours(found) != 1


def _per_time(text: str) -> re.Match[str] | None:
    matches = (found for pattern in (_UNIT, _INVERSE, _BARE_COUNT) for found in pattern.finditer(text))
    return next((found for found in matches if not _counts_something_else(found)), None)


def _lone_scale(text: str) -> re.Match[str] | None:
    """After a word that is not about rates, E-5 and 10-2 are the numbers of a model or a table."""
    for found in _LONE_SCALE.finditer(text):
        word = re.search(r"([^\W\d]+)\.? +$", text[: found.start()])
        of_rates = not word or re.search(_OF_RATES, word[1])
        if of_rates or not re.match(r"e|10\s*-", found[0]):
            return found
    return None


@lru_cache(maxsize=4096)
def split_unit(text: str) -> tuple[Unit | None, str]:
    """The unit that a text states, if any, and the folded text without it."""
    rest = fold(_LOOKALIKE.sub(_unless_of_rates, text[:300])).replace("_", " ")
    for name, spelt_out in _SPELT.items():
        rest = re.sub(rf"(?<![a-z]){any_of(name)}(?![a-z\d]|[- ]?\d\d)", spelt_out, rest)
    rest = re.sub(r"(?:\bl|λ)\s*/", "λ /", rest) if rest.startswith(("l", "λ")) else rest
    fit, scale, converts = None, 1.0, False
    if found := _per_time(rest):
        parts, hours = found.groupdict(), _hours(found)
        converts = bool(_CONVERSION.search(rest, found.end())) and not _FIT.search(rest[: found.start()])
        divisor = {"%": 100, "ppm": 1e6}.get(parts.get("percent") or "", 1) * _count(parts.get("count"))
        divisor *= 10.0 ** _power(parts["scale"]) if parts.get("scale") else 1
        fit, rest = 1e9 / divisor / hours if hours else 0.0, rest.replace(found[0], " ")
    if converts and fit:  # "per hour (1 FIT = 1e-9/h)"
        return Unit(fit), rest
    if _THOUSAND_FIT.search(rest):
        return Unit(1000.0), _THOUSAND_FIT.sub(" ", rest)
    if found := _lone_scale(rest):
        scale, rest = 10.0 ** -_power(found[0]), rest.replace(found[0], " ")
    if _FIT.search(rest):  # beside FIT, any other unit is its definition
        return Unit(1.0), _FIT.sub(" ", rest)
    if fit is not None:
        return Unit(fit * scale), rest
    return (Unit(None, scale) if scale != 1 else None), rest


def unit_in(text: str) -> Unit | None:
    return split_unit(text)[0]


def is_of_something_else(label: str) -> bool:
    """Whether a unit beside or under this label is not that of the rates, as under "Test frequency"."""
    label = fold(label)
    return bool(re.search(_OF_OTHER_THINGS, label)) and not re.search(_OF_FAILURES, label)


def only_unit(text: str) -> Unit | None:
    """The unit, where a text holds nothing else."""
    unit, rest = split_unit(text)
    if unit and unit.fit is None and text.lstrip()[:1].isdigit():  # 1e-08 is a number
        return None
    return None if re.sub(rf"\b(?:in|x|{_FAILURES})\b|\^\d\)?|\d\)|[\W_]", "", rest) else unit


def only_life_unit(text: str) -> LifeUnit | None:
    """Such as "years", "10⁶ h" or "million cycles", where a text holds nothing else."""
    plain = re.sub(r"^(?:in\b|[x*·×])\s*|(?<=[a-z]{3})\^?\d\)?$", "", fold(text).strip())
    found = _LIFE.fullmatch(re.sub(r"^([km])(?=h)", r"\1 ", plain))
    if not found or not any(found.groups()):
        return None
    return LifeUnit(_count(found["count"]), _hours(found) if found["time"] else None)


@lru_cache(maxsize=1024)
def life_unit_in(label: str) -> LifeUnit | None:
    """The unit that a label sets apart or spells out. That of "T1 = 20 years" or "per year" belongs elsewhere."""
    parts = re.split(r"[\[\](),/\n]|\bin\b", label[:300])
    words = pairwise(fold(label[:300]).split())
    parts += [word for before, word in words if len(word) > 3 and not re.fullmatch(rf"\W*[\d.,]+|{_PER}", before)]
    units = [unit for part in parts if (unit := only_life_unit(part))]
    return LifeUnit(units[0].times, next((u.hours for u in units if u.hours is not None), None)) if units else None
