"""An offer's figures in words, each with those that it came from, for the preview and the command."""

from typing import NamedTuple

from engine.sheets.grid import Position
from engine.suppliers.components import Offer
from engine.suppliers.vocabulary import RATE_MEANINGS, short_name
from engine.wording.notation import format_number

_UNITS = dict.fromkeys(RATE_MEANINGS, "FIT") | dict.fromkeys(("mttfd", "mttf", "mtbf", "useful_life"), "years")
_UNITS |= {"b10d": "cycles", "b10": "cycles", "pfh": "per hour"}
_SHARES = ("sff", "dc", "dc_safe", "dangerous_share")


class StatedFigure(NamedTuple):
    name: str
    value: str
    """As it was understood, with its unit."""
    words: str
    position: Position


def stated_figures(offer: Offer) -> list[StatedFigure]:
    return [
        StatedFigure(
            short_name(meaning),
            "?" if figure.fault else value_text(meaning, figure.value),
            figure.words,
            figure.position,
        )
        for meaning, figure in (offer.entry.figures.items() if offer.entry else ())
    ]


def value_text(meaning: str, value: float) -> str:
    """Thousands are parted by spaces, since the reader is checking what a comma or a point was taken for."""
    if meaning in _SHARES:
        return f"{format_number(100 * value)} %"
    number = f"{value:,.0f}".replace(",", "\u202f") if value >= 10_000 else format_number(value)
    return f"{number} {_UNITS.get(meaning, '')}".strip()
