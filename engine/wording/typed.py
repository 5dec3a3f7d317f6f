"""Numbers as they are typed into a field, and as the field shows them."""

import re

from engine.model import InputError
from engine.model.rates import tidy
from engine.wording.notation import format_number, parse_list_item, parse_number


def typed_number(text: str, unit: str = "") -> float:
    """A share, which has no unit, may be typed as a percentage."""
    if not unit and text.strip().endswith("%"):
        return tidy(parse_number(text.strip()[:-1]) / 100)
    return parse_number(text)


def shown_number(value: float | None) -> str:
    """In full, unless it is the endless kind that a calculation gives, such as 18.6667."""
    if value is None:
        return ""
    return format_number(value, 10 if float(f"{value:.10g}") == value else 6)


def typed_numbers(text: str, most: int = 8) -> list[float]:
    """A list parted by spaces or semicolons."""
    values = [parse_list_item(part.rstrip(",")) for part in re.split(r"[;\s]+", text.strip()) if part.rstrip(",")]
    if not 0 < len(values) <= most:
        raise InputError(f"give 1 to {most} numbers, parted by spaces")
    return list(dict.fromkeys(values))
