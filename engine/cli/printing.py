"""Results as text for a console."""

import json
import sys
import textwrap
from collections.abc import Iterable

from engine.wording.table import Table

_WIDTH = 100


def print_json(data: object) -> None:
    """In ASCII, so that it survives any console and any pipe."""
    sys.stdout.writelines(json.JSONEncoder(indent=1, allow_nan=False).iterencode(data))  # never all in memory
    print()


def print_text(*paragraphs: str) -> None:
    for paragraph in filter(None, paragraphs):
        print(textwrap.fill(paragraph, _WIDTH))


def print_table(table: Table) -> None:
    lines = [[column.header for column in table.columns], *table.texts()]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    print()
    for line in lines:
        cells = zip(line, widths, table.columns, strict=True)
        print(
            "  ".join(
                text.ljust(width) if c.style == "text" else text.rjust(width) for text, width, c in cells
            ).rstrip()
        )
    print()


def print_labelled(lines: Iterable[tuple[str, object]]) -> None:
    for label, text in lines:
        print(textwrap.fill(f"{label}: {text}", _WIDTH, subsequent_indent="  "))


def print_warnings(warnings: Iterable[object]) -> None:
    print_labelled(("Warning", warning) for warning in warnings)


def print_parts(parts: Iterable[tuple[str, Iterable[str]]]) -> None:
    """Lists, each under its title."""
    for title, lines in parts:
        print(f"\n{title}")
        for line in lines:
            print(textwrap.fill(line, _WIDTH, initial_indent="- ", subsequent_indent="  "))
