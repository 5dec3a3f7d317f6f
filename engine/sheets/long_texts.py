"""Texts that no cell can hold. Our workbooks show their beginning, and keep the whole on a hidden sheet."""

import hashlib
from dataclasses import replace

from engine.sheets.grid import Sheet, text_of

SHEET = "Long texts"
_LONGEST = 32_767
"""In a cell of Excel, which counts a character such as an emoji twice."""
_PIECE = 4_000
"""Characters that surely fit, even where each must be written as an escape of seven."""


def fits_a_cell(text: str) -> bool:
    return len(text) <= _LONGEST // 2 or len(text.encode("utf-16-le")) <= 2 * _LONGEST


def stand_in(text: str) -> str:
    """What the cell shows."""
    return f"{text[:_PIECE]}… [shortened, {hashlib.sha256(text.encode()).hexdigest()[:12]}]"


def pieces_of(text: str) -> list[str]:
    """Its row on the hidden sheet."""
    return [text[start : start + _PIECE] for start in range(0, len(text), _PIECE)]


def with_long_texts_restored(sheets: list[Sheet]) -> list[Sheet]:
    """Without the hidden sheet, and with each whole text in place of its stand-in, unless that has been edited."""
    kept = next((sheet for sheet in sheets if sheet.name == SHEET), None)
    texts = ("".join(map(text_of, row)) for row in (kept.rows if kept else ()))
    if not (whole := {stand_in(text): text for text in texts if len(text) > _PIECE}):
        return sheets
    return [
        replace(sheet, rows=[[whole.get(c, c) if type(c) is str else c for c in row] for row in sheet.rows])
        for sheet in sheets
        if sheet is not kept
    ]
