"""JSON as Notepad saves it, and as we write it."""

import itertools
import json
import re
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from engine.model.base import Record
from engine.model.errors import InputError
from engine.model.limits import MAX_FILE_BYTES
from engine.storage.files import marked_encoding

# The largest project within the other limits has far fewer. Counting first keeps a file of
# millions of empty lists from filling the memory before any limit is looked at.
_MOST_CONTAINERS = 1_000_000
_MOST_VALUES = 3_000_000


_STRING = re.compile(rb'"[^"\\]*(?:\\.[^"\\]*)*"')
_Record = TypeVar("_Record", bound=Record)


class Size(NamedTuple):
    """Of JSON text, in all that is limited. Brackets and commas within its strings count too."""

    length: int
    containers: int
    values: int

    @classmethod
    def of(cls, text: bytes) -> "Size":
        return cls(len(text), text.count(b"{") + text.count(b"["), text.count(b","))

    @property
    def fits(self) -> bool:
        return self.length <= MAX_FILE_BYTES and self.containers <= _MOST_CONTAINERS and self.values <= _MOST_VALUES


def fits(text: bytes) -> bool:
    """Whether `parse_object` takes so much. Whatever a user's texts hold, they count only by their length."""
    return Size.of(text).fits or (len(text) <= MAX_FILE_BYTES and Size.of(_STRING.sub(b"", text)).fits)


class NewerVersionError(InputError):
    """The file is sound, but from a later release."""


def check_version(data: dict[str, Any], newest: int) -> None:
    if "version" not in data:
        raise InputError("this field is required", "version")
    if isinstance(data["version"], int) and data["version"] > newest:
        raise NewerVersionError(
            f"the file is from a newer MSIL Workbench (format version {data['version']}; this one reads up to "
            f"{newest}). Update the program to open it.",
            "version",
        )
    if isinstance(data["version"], bool) or data["version"] not in range(1, newest + 1):
        raise InputError(f"must be a whole number from 1 to {newest}", "version")


def parse_stored(text: bytes, kind: type[_Record], what: str, newest: int) -> _Record:
    """A file of ours in any format version up to `newest`. A later one is refused before it can be misread."""
    check_version(data := parse_object(text, what), newest)
    return kind.checked({name: value for name, value in data.items() if name != "version"})


def parse_object(data: bytes, what: str) -> dict[str, Any]:
    """The JSON object in `data`. `what` names the kind of file for messages, such as "an MSIL project"."""
    if data.startswith(b"%PDF"):
        raise InputError(f"this is a PDF, not {what}")
    text = _decode(data, what).rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty")
    if not fits(data):
        raise InputError(f"the file is too deeply nested or holds too many entries to be {what}")
    try:
        parsed = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        if not text.lstrip().startswith("{"):
            raise InputError(f"this is not {what}: it does not hold JSON") from None
        cut_short = error.pos >= len(text.rstrip()) or not text.rstrip().endswith("}")
        cause = "the file ends too soon; it may be truncated" if cut_short else f"not valid JSON ({error.msg})"
        raise InputError(cause, f"line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise InputError(f"the file is too deeply nested to be {what}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("the file holds a number with too many digits") from None
    if not isinstance(parsed, dict):
        raise InputError(f"this is not {what}: it must hold one JSON object")
    return parsed


def _decode(data: bytes, what: str) -> str:
    encoding = marked_encoding(data) or "utf-8"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and not data.lstrip().startswith(b"{"):
            raise InputError(f"this is not {what}: it does not hold text") from None
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError("the text is not valid Unicode; save the file again as UTF-8", f"line {line}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen: set[str] = set()
        for name, _ in pairs:
            if name in seen:
                raise InputError("this field is given twice in one object", name)
            seen.add(name)
    return fields


@dataclass(frozen=True)
class Verbatim:
    """JSON that is encoded already, and is written as it is."""

    text: bytes


def _encoded(data: dict[str, Any], **layout: Any) -> bytes:
    """A `Verbatim` is first written as a NUL, which no stored text can hold."""
    ready: list[bytes] = []

    def placeholder(value: Verbatim) -> str:
        ready.append(value.text)
        return "\0"

    text = json.dumps(plain(data), ensure_ascii=False, allow_nan=False, default=placeholder, **layout).encode()
    between = text.split(b'"\\u0000"', len(ready))
    return b"".join(itertools.chain(*zip(between, [*ready, b""], strict=True)))


def plain(value: Any) -> Any:
    """Whole numbers lose their `.0`, so that a file written by hand changes little when we save it."""
    if isinstance(value, dict):
        return {name: plain(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() and abs(value) < 1e15 else value


def indented(data: dict[str, Any]) -> bytes:
    return _encoded(data, indent=1) + b"\n"


def packed(data: dict[str, Any]) -> bytes:
    return _encoded(data, separators=(",", ":"))


def to_bytes(data: dict[str, Any]) -> bytes:
    """A value to a line, unless only packing keeps it within the limits. What could not be read back is refused."""
    if fits(text := indented(data)) or fits(text := packed(data)):
        return text
    raise InputError(f"cannot be written: it would pass the limit of {MAX_FILE_BYTES // 10**6} MB, or of entries")
