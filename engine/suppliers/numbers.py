"""Numbers as suppliers spell them: decimal commas, spaces, powers of ten, units and footnote marks."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import Literal, NamedTuple

from engine.model.errors import InputError
from engine.sheets.grid import Cell, Shown, Unreadable, text_of
from engine.suppliers.units import LifeUnit, Unit, only_life_unit, only_unit
from engine.suppliers.words import any_of, fold

Mark = Literal["comma", "point"]

_FOOTNOTE = re.compile(
    r"(?:\s*[*†‡§]+\)?|(?<=[a-z%\s])\*\d|\s+[0-9a-z]\)|(?<=[a-z%])\d\)|\s*\((?:note )?[0-9a-z*]\)|\s*\[\d{1,2}\]"
    r"|\s*\(?\^\d\)|\s*\^\d)$"
)
_NUMBER = re.compile(
    r"(?:[^\d=<>][^=:<> ]{0,10}(?: \w\w?)? ?[=:]\s*)?"  # its symbol again, as in "HFT = 0"
    rf"(?P<bound><=?|>=?|≤|≥|~|≈|{any_of('estimate')}\.?)?\s*(?P<sign>[-+]?)\s*"
    r"(?:10\s*\^\s*(?P<bare>-\d{1,3}|\d(?=\s*[a-z]))|"
    r"(?P<digits>\d{1,3}(?:[ '’]\d{3})+(?:[.,]\d+)?|\d+(?:[.,]\d+)*[.,]?|[.,]\d+)"
    r"(?:\s*(?:[x*·×]? ?e|[x*·×⋅∙•]\s*10\s*(?:\^|\*\*|e|(?=[-+]|[3-9]\b)))"
    r"\s*(?P<open>\()?(?P<exponent>[-+]?\s*\d{1,3})(?(open)\)))?)"
    r"(?![\d.,])\s*(?P<rest>.*)",
    re.ASCII | re.DOTALL,
)
_POWER_AGAINST_ITS_UNIT = re.compile(r"(-(?:0?[2-9]|1\d))(?=1 ?/)")
"""As in 3.3E-081/h, whose last 1 belongs to the unit."""
_WORD = re.compile(r"\(?[^\s(]+")
_MOST_WORDS_OF_A_NUMBER = 9
"""With its bound, its power and its unit."""
_OPENS_A_REMARK = re.compile(rf"[(\[@]|{any_of('joining')}\b")
_MODEL_AND_WORDS = re.compile(rf"\s*\d{{1,4}} (?!{any_of('per')}\b){any_of('joining')}\b")
_COULD_BE_NUMBER = re.compile(rf"\s*(?:[\W\d]|{any_of('estimate')}|[^=:]{{1,15}}[=:])", re.IGNORECASE)
_GROUPED = {mark: re.compile(rf"[1-9]\d{{0,2}}(?:{re.escape(mark)}\d{{3}})+") for mark in ".,"}
_PLAIN_INTEGER = re.compile(r"\d{1,15}", re.ASCII)
_MARKS: dict[str, Mark] = {",": "comma", ".": "point"}


class Numeral(NamedTuple):
    value: float
    step: float | None = None
    """One unit in the last digit that was written; None where the cell held a true number."""
    unit: Unit | None = None
    percent: bool = False
    """Written or formatted as a percentage. `value` is then the fraction."""
    bound: str = ""
    mark: Mark | None = None
    """The decimal mark that this spelling proves."""
    doubt: Mark | None = None
    """Set for a spelling such as 1,234. `value` takes this mark as the decimal one; otherwise it is 1000 times that."""
    life: LifeUnit | None = None
    """Set for a time or a number of cycles, such as "150 years" or "4 million"."""
    remark: str = ""
    """The words after the value, as they are written."""

    @property
    def is_dash(self) -> bool:
        return self.step == 0 and not self.value


def read_numeral(cell: Cell) -> Numeral:
    """A number with all that stands beside it. Raises `InputError` with the cause alone; the caller knows the place."""
    if isinstance(cell, Unreadable):
        raise InputError(cell.cause)
    if isinstance(cell, str):
        numeral = _from_text(cell)
    elif isinstance(cell, Shown):
        numeral = _from_shown(cell)
    else:
        numeral = Numeral(cell) if isinstance(cell, float) else None
    if numeral is None or not math.isfinite(numeral.value):
        raise not_a_number(cell)
    return numeral


def read_number(cell: Cell) -> Numeral:
    """As `read_numeral`, but with no words beside it other than the unit of a rate."""
    numeral = read_numeral(cell)
    if numeral.life or numeral.remark:
        raise not_a_number(cell)
    return numeral


def not_a_number(cell: Cell) -> InputError:
    return InputError(f"'{text_of(cell).strip()[:60]}' is not a number")


def is_numeric(cell: Cell) -> bool:
    """Whether a cell is meant as a number, even one that cannot be read."""
    if isinstance(cell, str):
        return bool(_COULD_BE_NUMBER.match(cell)) and _from_text(cell) is not None
    return cell is not None and not isinstance(cell, bool)


def is_value(cell: Cell) -> bool:
    """As `is_numeric`, but not for what may as well be a unit or a name: "1e-6/h", "3051 with HART"."""
    if not (is_numeric(cell) and isinstance(cell, str)):
        return is_numeric(cell)
    return not (only_unit(cell) or _MODEL_AND_WORDS.match(fold(cell)))


def numerals_of(cells: Iterable[Cell]) -> list[Numeral]:
    """Of those cells that can be read as numbers."""
    numerals = []
    for cell in filter(is_numeric, cells):
        with suppress(InputError):
            numerals.append(read_numeral(cell))
    return numerals


def _from_shown(cell: Shown) -> Numeral | None:
    """Its text is ours, so its point is a decimal point and proves nothing about the rest of the sheet."""
    if (numeral := _from_text(cell.text)) is None:
        return None
    numeral = numeral._replace(mark=None, doubt=None)
    if cell.percent_places is None:
        return numeral
    return numeral._replace(value=float(cell), step=10.0 ** -(cell.percent_places + 2))


@lru_cache(maxsize=1 << 16)
def _from_text(text: str) -> Numeral | None:
    if _PLAIN_INTEGER.fullmatch(text):
        return Numeral(float(text), 1.0)
    if len(text) > 150:
        return None
    numeral, written = leading_numeral(text)
    if not numeral or not (remark := text[len(written) :].strip()):
        return numeral
    # Without such a sign that the number stands by itself, it may be a model's, a size or a voltage.
    has_a_unit = numeral.unit or numeral.percent or re.search(r"[^\W\d]{3}$", written)
    stands_alone = has_a_unit or _OPENS_A_REMARK.match(fold(remark)) or re.search(r"[.,' ]000$|[,;]$", written)
    if numeral.is_dash and remark[0] != "(":  # a bullet
        return None
    is_range = remark.lstrip("(").startswith(("<", "≤")) or remark[0].isdigit()  # 3 years ≤ MTTFd < 10 years
    if is_range or not stands_alone:
        return None
    return numeral._replace(remark=remark[1:-1] if re.fullmatch(r"\([^()]*\)", remark) else remark)


def leading_numeral(text: str) -> tuple[Numeral | None, str]:
    """The number that a text starts with, and the part of the text that spells it, with its unit and footnote marks."""
    ends = [word.end() for word in islice(_WORD.finditer(text), _MOST_WORDS_OF_A_NUMBER)]
    for written in (text[:end] for end in reversed(ends)):
        plain = _POWER_AGAINST_ITS_UNIT.sub(r"\1 ", " ".join(fold(written).split()).lstrip("'").rstrip(",;"))
        if numeral := _without_footnotes(plain):
            return numeral, written
    return None, ""


def _without_footnotes(plain: str) -> Numeral | None:
    for _ in range(3):  # as it is, then without one or two footnote marks
        if numeral := _parse(plain):
            return numeral
        if re.fullmatch(r"10\^\d", plain):  # a power of ten, or 10 with a footnote
            break
        plain = _FOOTNOTE.sub("", plain)
    return None


def _parse(text: str) -> Numeral | None:
    if text and not text.strip("-"):
        return Numeral(0.0, 0.0)
    if not (found := _NUMBER.fullmatch(text)) or not (parts := _digits(found["digits"] or "1")):
        return None
    rest, power = found["rest"], found["exponent"] or found["bare"]
    unit, life = _unit_after_a_number(rest)
    if rest not in ("", "%") and not (unit or life):
        return None
    whole, fraction, mark, doubt = parts
    exponent = int((power or "0").replace(" ", "")) - (2 if rest == "%" else 0)
    if doubt and exponent:  # nobody groups thousands before a power or a percent sign
        mark, doubt = doubt, None
    value = float(f"{found['sign']}0{whole}.{fraction}e{exponent}") + 0.0
    step = float(f"1e{exponent - len(fraction)}")
    return Numeral(value, step, unit, rest == "%", found["bound"] or "", mark, doubt, life)


def _unit_after_a_number(rest: str) -> tuple[Unit | None, LifeUnit | None]:
    """That of a rate or that of a life. A digit may start a unit ("1/h", "10^-9/h") but nothing else."""
    leads_unit = re.match(r"1\s*/|(?:[x*·×]\s*)?(?:10\s*\^?|1e)\s*-", rest)
    if not rest or rest.startswith(("^", "-")) or (re.match(r"[x*·×]?\s*1?e?\d|[x*·×]", rest) and not leads_unit):
        return None, None
    if (unit := only_unit(rest)) and unit.fit is not None:
        return unit, None
    return None, only_life_unit(rest) if rest[0].isalpha() else None


def _digits(text: str) -> tuple[str, str, Mark | None, Mark | None] | None:
    """The whole and fractional digits, the decimal mark that they prove, and the one that they leave in doubt."""
    spaced = bool(re.search("[ '’]", text))
    text = re.sub("[ '’]", "", text)
    marks = re.findall("[.,]", text)
    if not marks:
        return text, "", None, None
    last = marks[-1]
    other = "." if last == "," else ","
    whole, _, fraction = text.rpartition(last)
    if len(marks) == 1:
        in_doubt = not spaced and _GROUPED[last].fullmatch(text)
        return (whole, fraction, None, _MARKS[last]) if in_doubt else (whole, fraction, _MARKS[last], None)
    if _GROUPED[last].fullmatch(text):
        return text.replace(last, ""), "", _MARKS[other], None
    return (whole.replace(other, ""), fraction, _MARKS[last], None) if _GROUPED[other].fullmatch(whole) else None
