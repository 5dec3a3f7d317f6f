"""Sheets written as text, with a bar between cells."""

from engine.sheets import Book, pasted_book
from engine.suppliers import Choices, interpret
from engine.suppliers.source import Spreadsheet

FOUR = "λSD [FIT]|λSU [FIT]|λDD [FIT]|λDU [FIT]"


def sheet_of(text):
    return pasted_book(text.replace("|", "\t")).sheets[0]


def listed(*rates):
    """The four rates as labels and values, with one value or several to each."""
    cells = ("|".join(f"{fit} FIT" for fit in (rate if isinstance(rate, tuple) else [rate])) for rate in rates)
    return "\n".join(f"λ{kind}|{line}" for kind, line in zip(("sd", "su", "dd", "du"), cells, strict=True))


def imported(text, file="Book1.xlsx", **choices):
    return interpret(Spreadsheet.of(Book(file, [sheet_of(text)])), Choices(**choices))


def rates(result):
    return {component.name: component.fit.four for component in result.require_clean().components}


def warned(result):
    return " | ".join(map(str, result.warnings))


def pasted_source(text):
    return Spreadsheet.of(pasted_book(text))
