"""What a number format makes of a number. Every kind of workbook hands its formats here as Excel's codes."""

import operator
import re
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

from engine.sheets.grid import Cell, Shown, date_cell

EPOCH_1900, EPOCH_1904 = date(1899, 12, 30), date(1904, 1, 1)

_SECTION = re.compile(r'(?:"[^"]*"|\\.|\[[^\]]*\]|[^;])*')
_TOKEN = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]'
    r"|\[(?P<comparison>[<>=]+)\s*(?P<limit>-?[\d.]*\d)\]|(?P<date>\[[hms]+\]|[dmyhs])|\[[^\]]*\]|[_*]."
    r"|(?P<digits>general|@|\.?[0#?][0#?.,/]*(?:e[-+][0#]+)?,*)|(?P<percent>%)|(?P<other>.)",
    re.IGNORECASE,
)
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
_SAYS_SOMETHING = re.compile(r"[\w%<>≤≥~≈*†]")
"""Brackets, spaces and currency signs around a number do not change it."""


@dataclass
class _Section:
    """One of the parts between a code's semicolons."""

    condition: tuple[str, float] | None = None
    before: str = ""
    digits: str = ""
    after: str = ""
    is_percent: bool = False
    is_date: bool = False

    @classmethod
    def parse(cls, code: str) -> "_Section":
        section = cls()
        for token in _TOKEN.finditer(code):
            literal = token["quoted"] or token["escaped"] or token["currency"] or token["percent"] or token["other"]
            section.is_percent |= bool(token["percent"])
            section.is_date |= bool(token["date"])
            if token["comparison"] in _COMPARISONS:
                section.condition = token["comparison"], float(token["limit"])
            elif token["digits"]:
                section.digits += token["digits"]
            elif literal and section.digits:
                section.after += literal
            elif literal:
                section.before += literal
        return section

    @property
    def thousands(self) -> int:
        """Each comma after the digits divides by a thousand."""
        return len(self.digits) - len(self.digits.rstrip(","))

    @property
    def is_plain(self) -> bool:
        speaks = _SAYS_SOMETHING.search(self.before + self.after)
        return bool(self.digits) and not (speaks or self.thousands or self.is_date)

    def show(self, number: float) -> Cell:
        if self.is_plain:
            return number
        if not self.digits:
            return self.before.strip() or None
        shifted = Decimal(f"{number:.15g}").scaleb(2 * self.is_percent - 3 * self.thousands).normalize()
        shown = Shown(number)
        shown.text = f"{self.before}{shifted:f}{self.after}".strip()
        shown.is_scaled = bool(self.thousands)
        if self.is_percent:
            shown.percent_places = self.digits.partition(".")[2].count("0")
        return shown


@dataclass(frozen=True)
class NumberFormat:
    sections: tuple[_Section, ...]
    epoch: date

    @classmethod
    def parse(cls, code: str, epoch: date = EPOCH_1900) -> "NumberFormat | None":
        """None where the format shows every number as just that number."""
        codes, at = [], 0
        while at <= len(code) and (found := _SECTION.match(code, at)):
            codes.append(found[0])
            at = found.end() + 1
        sections = tuple(map(_Section.parse, codes[:3]))  # a fourth is for text
        return cls(sections, epoch) if code and not all(section.is_plain for section in sections) else None

    def apply(self, number: float) -> Cell:
        section = self._section_for(number)
        if not section.is_date:
            return section.show(number)
        return date_cell(str(self.epoch + timedelta(days=number)) if 0 <= number < 2e6 else f"{number:g}")

    def _section_for(self, number: float) -> _Section:
        """Without conditions they are for positive numbers, negative ones and zero. A minus sign is never dropped."""
        if not any(section.condition for section in self.sections):
            return self.sections[2 if number == 0 and len(self.sections) == 3 else 0]
        for section in self.sections:
            if not section.condition or _COMPARISONS[section.condition[0]](number, section.condition[1]):
                return section
        return _Section(digits="0")
