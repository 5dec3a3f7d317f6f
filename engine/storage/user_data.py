"""The user's own folder, and files in it that several running copies of the program share."""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path

import platformdirs

from engine.model import InputError
from engine.model.errors import Progress, no_progress
from engine.model.project import unused_name
from engine.storage.files import PathLike, not_written, real_path

_LOCK_WAIT_SECONDS = 60
_NO_LOCKS = (errno.ENOLCK, errno.ENOTSUP, errno.ENOSYS, errno.EINVAL)  # the last is what Windows gives


def data_folder() -> Path:
    """MSIL_DATA_DIR if it is set, else the platform's user-data folder. It may not exist yet."""
    return Path(
        os.environ.get("MSIL_DATA_DIR") or platformdirs.user_data_dir("MSIL Workbench", appauthor=False, roaming=True)
    )


def try_lock(descriptor: int) -> bool:
    """Lock an open file until it is closed. The system lets go if the program dies, so no lock goes stale."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno in _NO_LOCKS  # a drive with no locks must still be usable
    return True


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """For a file in the user's folder, which is made if need be."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise not_written(error, path) from None
    with changing(path):
        yield


@contextlib.contextmanager
def changing(path: PathLike, progress: Progress = no_progress) -> Iterator[None]:
    """Keep other copies of the program from changing `path` meanwhile. It leaves no file behind."""
    lock = Path(f"{real_path(path)}.lock")
    deadline = time.monotonic() + _LOCK_WAIT_SECONDS
    try:
        while (descriptor := _take(lock)) is None:
            if time.monotonic() > deadline:
                raise InputError("another copy of the program is still writing it; try again", file=path)
            progress(0)  # so that the wait can be called off
            time.sleep(0.02)
    except OSError as error:
        raise not_written(error, path) from None
    try:
        yield
    finally:
        # Windows deletes only a file that nobody has open. Elsewhere it must go while it is still locked.
        steps = [lock.unlink, lambda: os.close(descriptor)]
        for step in reversed(steps) if sys.platform == "win32" else steps:
            with contextlib.suppress(OSError):
                step()


def _take(lock: Path) -> int | None:
    """The open and locked file; None while another has it."""
    try:
        descriptor = os.open(lock, os.O_RDWR | os.O_CREAT, 0o666)
    except PermissionError:  # it is a colleague's, or Windows is just deleting it
        time.sleep(0.05)
        descriptor = os.open(lock, os.O_RDONLY | os.O_CREAT, 0o666)
    with contextlib.suppress(OSError):
        if try_lock(descriptor) and os.path.samestat(os.fstat(descriptor), lock.stat()):
            return descriptor
    os.close(descriptor)
    return None


def set_aside(path: Path) -> Path:
    """Rename a damaged file, so that nothing overwrites what may yet be saved from it."""
    taken = {other.stem for other in path.parent.iterdir()}
    aside = path.with_stem(unused_name(f"{path.stem}-damaged-{datetime.now():%Y%m%d-%H%M%S}", taken))
    try:
        return path.rename(aside)
    except OSError as error:
        raise InputError(f"is damaged and cannot be set aside: {error.strerror}", file=path) from None
