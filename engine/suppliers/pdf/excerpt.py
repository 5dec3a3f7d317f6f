"""What was found on a page, as a small sheet whose cells know where they are printed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

from engine.sheets.grid import Position, Sheet, text_of
from engine.suppliers.box import Box
from engine.suppliers.pdf.phrases import Phrase
from engine.suppliers.places import Places, in_a_list

_LONGEST_QUOTE = 300
Row = list[tuple[str, Phrase]]
"""Each cell's text, with the phrase that it came from."""


class Spot(NamedTuple):
    page: int
    box: Box
    """In shares of the page."""


@dataclass
class Excerpt(Sheet):
    """A grid or a group of pairs, with its titles and its footnotes."""

    spots: dict[Position, Spot] = field(default_factory=dict)
    caption: str = ""
    """Such as "Table 7"."""
    is_an_example: bool = False
    doubt: str = ""
    gist: frozenset[object] = frozenset()
    """The models and figures of a group of pairs, by which a translation of it is known."""

    def add_row(self, row: Row) -> None:
        self.spots |= {(len(self.rows), at): Spot(phrase.page, phrase.shown) for at, (_, phrase) in enumerate(row)}
        self.rows.append([text.strip() for text, _ in row])

    def add_lines(self, phrases: Iterable[Phrase]) -> None:
        for phrase in phrases:
            self.add_row([(phrase.text, phrase)])


@dataclass(frozen=True, kw_only=True)
class PrintedPlaces(Places):
    """A PDF's cells have no addresses, so each is known by its page and the words that its line starts with."""

    excerpt: Excerpt

    def spot(self, cell: Position) -> Spot:
        """An empty cell is known by its neighbours."""
        spots, cell = self.excerpt.spots, self.excerpt.anchors.get(cell, cell)
        return spots.get(cell) or spots[min(spots, key=lambda at: (abs(at[0] - cell[0]), abs(at[1] - cell[1])))]

    def listed(self, cells: Sequence[Position]) -> str:
        page = self.spot(cells[0] if cells else max(self.excerpt.spots)).page
        starts = dict.fromkeys(next(filter(None, map(text_of, self.excerpt.rows[row])), "")[:40] for row, _ in cells)
        lines = in_a_list((f"“{start}”" for start in islice(starts, 3)), len(starts))
        return ", ".join(filter(None, (f"page {page}", self.excerpt.caption, lines and f"at {lines}")))

    def subject(self, cell: Position) -> str:
        return f"A value on page {self.spot(cell).page}"

    def of_table(self, first: Position, last: Position) -> str:
        return self.listed([]).capitalize()

    def origin(self, cell: Position, words: Iterable[str]) -> dict[str, str | int]:
        quotes = "; ".join(f"“{each[:_LONGEST_QUOTE]}”" for each in words)
        return {"page": self.spot(cell).page, "table": ": ".join(filter(None, (self.excerpt.caption, quotes)))}
