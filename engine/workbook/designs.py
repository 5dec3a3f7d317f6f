"""The saved designs, packed into lines of text that nobody is meant to edit."""

import base64
import zlib
from typing import Any

from engine.model import InputError, Project
from engine.model.limits import MAX_FILE_BYTES
from engine.sheets.grid import Sheet, text_of
from engine.storage import json_text
from engine.storage.project_file import designs_data
from engine.storage.shared_designs import with_runs_written_out
from engine.workbook import layout

_HEADING = "The project's saved designs. Leave this sheet as it is."


def packed_designs(project: Project, *, shared: bool) -> list[str]:
    """They stand by themselves, since the project's own components and stages may be edited on the other sheets."""
    data = json_text.to_bytes({"designs": designs_data(project, shared=shared, by_themselves=True)})
    return [_HEADING, *layout.pieces(base64.b64encode(zlib.compress(data)).decode())]


def unpacked_designs(sheet: Sheet) -> Any:
    packed, unpacker = "".join(text_of(row[0]) for row in sheet.rows[1:] if row), zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(packed), MAX_FILE_BYTES)
        return with_runs_written_out(
            json_text.parse_object(data if unpacker.eof else b"", "saved designs")["designs"], {}
        )
    except (ValueError, KeyError, zlib.error):
        cause = "the saved designs are damaged. Unhide this sheet and delete it, to open the project without them"
        raise InputError(cause, f"sheet '{sheet.name}'") from None
