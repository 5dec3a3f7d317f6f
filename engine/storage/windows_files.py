"""The one call that Windows needs for replacing a file, and that Python lacks."""

import ctypes
import os
import sys
from pathlib import Path

_IGNORE_MERGE_ERRORS = 0x2
_UNABLE_TO_REMOVE = 1175  # ERROR_UNABLE_TO_REMOVE_REPLACED: somebody has the old file open


def replace_keeping_access(source: Path, target: Path, backup: Path | None) -> bool:
    """Put `source` in the place of `target` by ReplaceFileW, which unlike `os.replace` keeps the file's own ACL.

    The old file becomes `backup`. False on other systems, and where the drive cannot do it; the caller then renames.
    """
    if sys.platform != "win32" or not target.exists():
        return False
    replace_file = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
    names = (ctypes.c_wchar_p(path and os.fspath(path)) for path in (target, source, backup))
    if replace_file(*names, _IGNORE_MERGE_ERRORS, None, None):
        return True
    error = ctypes.WinError(ctypes.get_last_error())
    if (isinstance(error, PermissionError) or error.winerror == _UNABLE_TO_REMOVE) and target.exists():
        raise PermissionError(error.errno, error.strerror)
    return False  # if it had moved the old file away already, renaming finishes the job
