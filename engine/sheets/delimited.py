"""Reads CSV and TSV in the encodings and separators that Excel saves, and cells pasted as text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from engine.model.errors import InputError, Progress, no_progress
from engine.model.limits import MAX_COMPONENTS
from engine.sheets.grid import ROWS_VETTED, Budget, Sheet, Vet, trimmed
from engine.storage.files import marked_encoding

_CODE_PAGES = ("cp1252", "cp1250", "cp850", "cp852", "mac-roman")  # Windows, MS-DOS and Macintosh CSV
_EXPECTED = dict.fromkeys("äöüßÄÖÜáéíóőúűÁÉÍÓŐÚŰ°µ²³¹×·–—±", 2) | dict.fromkeys("àâçèêñåøæ®™’“”\u00a0", 1)
_GREEK_LAMBDA = "".join("λ".encode("cp1253").decode(page) for page in _CODE_PAGES)
# Another alphabet can come out as letters that we know: λ before SD or DU, or a whole word of accented letters.
_MISREAD = re.compile(rf"\b[{_GREEK_LAMBDA}][ _]?(?i:[sd][du]?)\b|[^\W\x00-\x7f]{{4}}")
_SEPARATORS = "\t;,|"
_LONE_NUMBER = re.compile(r"[<>≤~\s]*[-+]?\d[\d\s.,]*([eE][-+]?\d+)?[^\t;,|]{0,20}")
_SAMPLE = 50_000


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the code page if one had to be inferred from its letters."""
    chosen = encoding or marked_encoding(data)
    try:
        text, inferred = data.decode(chosen or "utf-8"), ""
    except LookupError:
        raise InputError(f"'{encoding}' is not a known encoding") from None
    except UnicodeError:
        if chosen:
            raise InputError(f"the text is not valid {chosen}; the file may be truncated") from None
        counts = Counter(data.translate(None, bytes(range(128)))[:_SAMPLE])

        def plausibility(page: str) -> int:
            return sum(_EXPECTED.get(bytes([byte]).decode(page, "replace"), 0) * n for byte, n in counts.items())

        inferred = max(_CODE_PAGES, key=plausibility)
        text = data.decode(inferred, "replace")
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if re.search("[\x00-\x08]", text[:_SAMPLE]):
        raise InputError("this is not a spreadsheet or a text table (.xlsx, .xlsm, .xls, .ods, .csv, .tsv)")
    return text, inferred


def looks_garbled(text: str) -> bool:
    """Whether text in an inferred code page has letters that none of the languages we know would have."""
    sample = text[:_SAMPLE]
    return bool(_MISREAD.search(sample)) or any(not c.isascii() and c not in _EXPECTED for c in set(sample))


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=separator != "\t")


def _separator(text: str) -> str:
    """The one that leaves most cells holding a number alone. Counting separators is misled by decimal commas."""

    def numbers(separator: str) -> int:
        rows = [row for row in _rows(text[:_SAMPLE], separator) if len(row) > 1]
        return sum(bool(_LONE_NUMBER.fullmatch(cell.strip())) for row in rows for cell in row if len(cell) < 60)

    scores = {separator: numbers(separator) for separator in _SEPARATORS}
    rival = max("\t;|", key=scores.__getitem__)
    return rival if scores[rival] and 2 * scores[rival] >= scores[","] else ","


def read_text(
    text: str, progress: Progress = no_progress, separator: str | None = None, vet: Vet | None = None
) -> Sheet:
    if declared := re.match(r'"?sep=([^"\r\n])"?\r?\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    if text.lstrip().startswith("<"):
        raise InputError("this is HTML or XML, whatever its name. Open it in Excel and save it as .xlsx.")
    sheet, budget = Sheet(""), Budget()
    lines = max(text.count("\n"), text.count("\r")) + 1
    try:
        separator = separator or _separator(text)
        Budget().spend(0, text.count(separator) // 2)
        filled, count = _count_rows(text, separator) if lines > MAX_COMPONENTS else 0, 0
        for row, fields in enumerate(_rows(text, separator)):
            if cells := trimmed([field if field.strip() else None for field in fields]):
                budget.add_row(sheet, row, cells)
                if vet and (count := count + 1) == ROWS_VETTED:
                    vet(sheet, filled - count)
            if row % 2000 == 0:
                progress(row / lines)
    except csv.Error as error:
        raise InputError(f"the text is not a table: {error}", f"line {len(sheet.rows) + 1}") from None
    sheet.separator = separator
    return sheet


def _count_rows(text: str, separator: str) -> int:
    """The filled rows. Too many are refused before any is held."""
    budget, count = Budget(), 0
    for fields in _rows(text, separator):
        filled = bool("".join(fields).strip())
        budget.spend(filled, 6)  # an empty line is cheap to hold, but millions are slow to pass over
        count += filled
    return count
