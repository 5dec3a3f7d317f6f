"""Each unit's next test and replacements as an iCalendar file (RFC 5545), which calendar programs import."""

import hashlib
import re
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta

from engine.studies.fleet import Fleet
from engine.version import __version__
from engine.wording.upkeep import interval_and_run

_LONGEST_LINE = 75  # bytes


def _text(words: str) -> str:
    return re.sub(r"\r\n|[\r\n]", r"\\n", re.sub(r"[\\;,]", r"\\\g<0>", words))


def _folded(line: str) -> bytes:
    """A long line goes on after a line break and a space, and never within a character."""
    lines = [b""]
    for character in map(str.encode, line):
        if len(lines[-1]) + len(character) > _LONGEST_LINE:
            lines.append(b" ")
        lines[-1] += character
    return b"\r\n".join(lines) + b"\r\n"


def _entries(fleet: Fleet) -> Iterator[tuple[date, str, str, str]]:
    """The day, what tells the entry from any other, its title and its description."""
    schedule = interval_and_run(fleet.project.profile)
    for unit in fleet.units:
        overdue = f" (overdue since {unit.due})" if unit.overdue else ""
        yield max(unit.due, fleet.day), f"{unit.name} {unit.due}", f"Test {unit.name}{overdue}", schedule
        for part, day, _ in unit.replacements:
            title = f"Replace {part.name} on {unit.name}"
            yield day, f"{unit.name} {part.id} {day}", title, "Its useful life ends on this day."


def calendar_bytes(fleet: Fleet) -> bytes:
    """An entry keeps its id, so importing a later file does not repeat it. An overdue test is put on the day itself."""
    project = fleet.project
    lines = ["BEGIN:VCALENDAR", "VERSION:2.0", f"PRODID:-//MSIL Workbench//{__version__}//EN"]
    for day, key, title, description in _entries(fleet):
        lines += [
            "BEGIN:VEVENT",
            f"UID:{hashlib.sha256(f'{project.title} {key}'.encode()).hexdigest()[:32]}-msil",
            f"DTSTAMP:{datetime.now(UTC):%Y%m%dT%H%M%SZ}",
            f"DTSTART;VALUE=DATE:{day:%Y%m%d}",
            f"DTEND;VALUE=DATE:{day + timedelta(days=1):%Y%m%d}",
            f"SUMMARY:{_text(title[:200])}",
            f"DESCRIPTION:{_text(f'{project.title[:200]}. {description}'.lstrip('. '))}",
            "TRANSP:TRANSPARENT",
            "END:VEVENT",
        ]
    return b"".join(map(_folded, [*lines, "END:VCALENDAR"]))
