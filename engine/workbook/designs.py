"""The saved designs, packed into lines of text that nobody is meant to edit."""

import base64
import zlib
from typing import Any

from engine.model import InputError, Project
from engine.model.limits import MAX_FILE_BYTES
from engine.sheets.grid import Sheet, text_of
from engine.storage import json_text
from engine.storage.project_file import project_to_data
from engine.workbook import layout

_HEADING = "The project's saved designs. Leave this sheet as it is."


def packed_designs(project: Project) -> list[str]:
    data = json_text.to_bytes({"designs": project_to_data(project)["designs"]})
    return [_HEADING, *layout.pieces(base64.b64encode(zlib.compress(data)).decode())]


def unpacked_designs(sheet: Sheet) -> Any:
    packed, unpacker = "".join(text_of(row[0]) for row in sheet.rows[1:] if row), zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(packed), MAX_FILE_BYTES)
        return json_text.parse_object(data if unpacker.eof else b"", "saved designs")["designs"]
    except (ValueError, KeyError, zlib.error):
        cause = "the saved designs are damaged. Unhide this sheet and delete it, to open the project without them"
        raise InputError(cause, f"sheet '{sheet.name}'") from None
