"""Bounded reads and atomic writes, with failures as `InputError`."""

import codecs
import contextlib
import errno
import gc
import hashlib
import os
import re
import secrets
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from engine.model.errors import InputError
from engine.model.limits import MAX_FILE_BYTES
from engine.storage.windows_files import copy_access_list

PathLike = str | os.PathLike[str]

ZIP_MARK = b"PK\x03\x04"  # .xlsx and .ods
OLE_MARK = b"\xd0\xcf\x11\xe0"  # .xls, and any workbook with a password

_TEMPORARY = re.compile(r"\.~[0-9a-f]{12}\.tmp")
_STALE_SECONDS = 3600
_SECONDS_FOR_A_LOCK = 5.0
_Result = TypeVar("_Result")

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def real_path(path: PathLike) -> Path:
    """With links followed, where the drive can tell: some virtual ones on Windows cannot."""
    try:
        return Path(os.path.realpath(path))
    except OSError:
        return Path(os.path.abspath(path))


def _patiently(action: Callable[[], _Result], path: PathLike) -> _Result:
    """On Windows a virus scanner, a backup or a cloud drive often holds a file for some seconds."""
    deadline, pause = time.monotonic() + _SECONDS_FOR_A_LOCK, 0.05
    while True:
        try:
            return action()
        except PermissionError:
            is_forbidden = os.path.exists(path) and not os.access(path, os.R_OK)  # which no waiting will change
            if is_forbidden or time.monotonic() > deadline:
                raise
        time.sleep(pause)
        pause = min(2 * pause, 0.5)


def _content(path: PathLike) -> bytes:
    """Up to one byte past the limit."""

    def read() -> bytes:
        with open(path, "rb") as stream:
            return stream.read(MAX_FILE_BYTES + 1)

    return _patiently(read, path)


def read_bytes(path: PathLike, *, may_be_empty: bool = False) -> bytes:
    """The whole of a file that is not over the size limit."""
    try:
        if os.path.isdir(path):
            raise InputError("this is a folder, not a file", file=path)
        data = _content(path)
    except PermissionError:
        cause = (
            "cannot be read: it is open in another program, or you may not read it. If Excel has it, close it there."
        )
        raise InputError(cause, file=path) from None
    except FileNotFoundError:
        raise InputError("there is no such file", file=path) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", file=path) from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 10**6} MB", file=path)
    if not (data or may_be_empty):
        raise InputError("the file is empty", file=path)
    return data


@contextlib.contextmanager
def collector_paused() -> Iterator[None]:
    """Reading makes many objects and no garbage. Python's collector would take as long as the reading itself."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def marked_encoding(data: bytes) -> str | None:
    """The Unicode encoding that a byte-order mark, or the zero bytes of UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > len(head) // 4 and head[1 - offset :: 2].count(0) <= len(head) // 20:
            return encoding
    return None


def backup_path(path: PathLike) -> Path:
    """Where the previous version of a file is kept."""
    return Path(f"{os.fspath(path)}.bak")


@contextlib.contextmanager
def replacing(path: PathLike, *, keep_previous: bool = False) -> Iterator[Path]:
    """Yield a temporary path to write to. Only if the block succeeds does it take the place of `path`, in one step."""
    target = real_path(path)
    try:
        _check_replaceable(target)
        _clear_stale_temporaries(target.parent)
        with contextlib.ExitStack() as cleanup:
            temporary, previous = cleanup.enter_context(_temporary_like(target)), None
            yield temporary
            _patiently(lambda: _flush(temporary), temporary)
            if keep_previous and target.exists():
                previous = cleanup.enter_context(_temporary_like(target))
                _patiently(lambda: _flush(shutil.copyfile(target, previous)), target)
            _patiently(lambda: os.replace(temporary, target), target)
            if previous:  # last, so that a failed save leaves the earlier backup. The save itself is done.
                with contextlib.suppress(OSError):
                    _patiently(lambda: os.replace(previous, backup_path(target)), previous)
    except OSError as error:
        raise not_written(error, path) from None


@contextlib.contextmanager
def _temporary_like(target: Path) -> Iterator[Path]:
    """An empty file beside `target`. From the start, those may read and write it who may read and write that."""
    temporary = target.with_name(f".~{secrets.token_hex(6)}.tmp")
    status = target.stat() if target.exists() else None
    temporary.touch(0o600 if status else 0o666, exist_ok=False)
    try:
        if status:
            _give_access(temporary, status)
            copy_access_list(target, temporary)
        yield temporary
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _give_access(path: Path, like: os.stat_result) -> None:
    """As far as we may: only root can give a file away, and some network drives have no permission bits."""
    if sys.platform != "win32":
        for owner, group in ((-1, like.st_gid), (like.st_uid, -1)):
            with contextlib.suppress(OSError):
                os.chown(path, owner, group)
    with contextlib.suppress(OSError):
        path.chmod(stat.S_IMODE(like.st_mode))


def _flush(path: Path) -> None:
    with open(path, "rb+") as stream:
        os.fsync(stream.fileno())


def _clear_stale_temporaries(folder: Path) -> None:
    """Those that a killed save left behind. A recent one may be another copy's save in progress."""
    with contextlib.suppress(OSError):
        for name in filter(_TEMPORARY.fullmatch, os.listdir(folder)):
            with contextlib.suppress(OSError):
                if time.time() - (folder / name).stat().st_mtime > _STALE_SECONDS:
                    (folder / name).unlink()


def write_bytes(path: PathLike, data: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def write_readable(path: PathLike, data: bytes) -> None:
    """For a file that we must be able to open again: within the size limit, and with the previous version kept."""
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"cannot be written: it would pass the limit of {MAX_FILE_BYTES // 10**6} MB", file=path)
    with replacing(path, keep_previous=True) as temporary:
        temporary.write_bytes(data)


def signature(path: PathLike) -> tuple[int, int, int] | None:
    """Changes whenever the file does; None where there is no file."""
    try:
        status = os.stat(path)
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino


def _check_replaceable(target: Path) -> None:
    """Renaming would get round a file's read-only flag, and would replace a device with a file."""
    if not target.exists():
        return
    if not target.is_file():
        raise OSError(errno.EISDIR, "that name belongs to a folder or a device")
    if not (target.stat().st_mode & stat.S_IWUSR and os.access(target, os.W_OK)):
        raise OSError(0, "the file is read-only. Choose another name; the old file is unchanged.")


def not_written(error: OSError, path: PathLike) -> InputError:
    return InputError(f"cannot be written: {_why_not_written(error)}", file=path)


def _why_not_written(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "the disk is full. Any file that was there is unchanged."
    if isinstance(error, PermissionError) or error.errno == errno.EROFS:
        return (
            "the folder is read-only, or the file is open in another program. If Excel has it, close it there. "
            "Any file that was there is unchanged."
        )
    if isinstance(error, FileNotFoundError | NotADirectoryError):
        return "its folder does not exist"
    return error.strerror or str(error)


def digest(path: PathLike) -> str:
    """Of a file's content; empty where there is no such file. Unlike a time stamp, it ignores a mere touch."""
    try:
        return hashlib.sha256(_content(path)).hexdigest()
    except OSError:
        return ""
