"""A component while it is being made: its entry, and all that is said and assumed on the way."""

from engine.sheets.grid import Position
from engine.suppliers.places import Places
from engine.suppliers.reading import Entry, Figure
from engine.suppliers.remarks import Remark, warning
from engine.suppliers.vocabulary import short_name


class Lacking(Exception):
    """An entry states too little for rates. That is no fault of its table."""

    def __init__(self, cause: str, position: Position) -> None:
        super().__init__(cause)
        self.cause, self.position = cause, position


class Draft:
    def __init__(self, entry: Entry, places: Places) -> None:
        self.entry, self.places = entry, places
        self.remarks: list[Remark] = list(entry.remarks)
        self.assumptions = dict.fromkeys(entry.assumptions)
        self.conditions: list[str] = []
        """The words after the values that are used."""
        self.asks: tuple[str, ...] = ()
        """The fields of `Choices` that its rates depend on, since no supplier can know them."""

    def use(self, meaning: str) -> Figure:
        """A figure that the rates rest on. It is refused if it cannot be read, and its doubts are passed on."""
        figure = self.entry.figures[meaning].sound()
        for doubt in figure.doubts:
            self.doubt(figure.position, *doubt)
        if figure.remark:
            self.conditions.append(f"{short_name(meaning)}: {figure.remark}")
        return figure

    def doubt(self, position: Position, cause: str, assumption: str = "", kind: str = "") -> None:
        if cause:
            self.remarks.append(warning(cause, position, kind))
        if assumption:
            self.assumptions[assumption] = None
