"""Who may read a backup, and what a save leaves beside the project."""

import ctypes
import errno
import os
import stat
import sys
import tempfile
from pathlib import Path

import pytest

from engine.model import InputError
from engine.storage import files
from tests.support import run_python

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions")


@posix_only
def test_a_private_file_is_private_in_every_copy(tmp_path):
    files.write_readable(path := tmp_path / "a.msil", b"one")
    path.chmod(0o600)
    with files.replacing(path, keep_previous=True) as temporary:
        while_written = temporary.stat().st_mode
    modes = (while_written, path.stat().st_mode, files.backup_path(path).stat().st_mode)
    assert set(map(stat.S_IMODE, modes)) == {0o600}


def access_list(path):
    """In the text form that Windows gives."""
    security, descriptor, text = ctypes.WinDLL("advapi32"), ctypes.create_string_buffer(4096), ctypes.c_wchar_p()
    assert security.GetFileSecurityW(str(path), 4, descriptor, 4096, ctypes.byref(ctypes.c_uint32()))
    assert security.ConvertSecurityDescriptorToStringSecurityDescriptorW(descriptor, 1, 4, ctypes.byref(text), None)
    return text.value.partition("(")[2]


@pytest.mark.skipif(sys.platform != "win32", reason="needs Windows' access lists")
def test_a_files_own_access_list_is_kept_in_every_copy(tmp_path):
    files.write_readable(path := tmp_path / "a.msil", b"one")
    security, descriptor, inherited = ctypes.WinDLL("advapi32"), ctypes.c_void_p(), access_list(path)
    for_everyone = "D:P(A;;FA;;;WD)"
    security.ConvertStringSecurityDescriptorToSecurityDescriptorW(for_everyone, 1, ctypes.byref(descriptor), None)
    assert security.SetFileSecurityW(str(path), 4, descriptor) and (own := access_list(path)) != inherited
    files.write_readable(path, b"two")
    assert access_list(path) == access_list(files.backup_path(path)) == own


@pytest.mark.skipif(sys.platform == "win32" or os.geteuid() != 0, reason="needs to act as two users")
def test_colleagues_take_turns_in_a_shared_folder():
    script = """
import fcntl, os, sys  # while it may still read the library
from engine.storage import files, user_data
user = int(sys.argv[2])
os.setgroups([5000]), os.setgid(user), os.setuid(user)
with user_data.changing(sys.argv[1]):
    files.write_readable(sys.argv[1], sys.argv[2].encode())
"""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "a.msil").write_bytes(b"first")
        for left in (files.backup_path(path), Path(f"{path}.lock")):  # by somebody else, with mode 644
            left.write_bytes(b"older")
        for shared, mode in ((folder, 0o770), (path, 0o660)):
            os.chown(shared, -1, 5000)
            os.chmod(shared, mode)
        for user in (5001, 5002):
            done = run_python("-c", script, path, user)
            assert done.returncode == 0, done.stderr
        for saved, content in ((path, b"5002"), (files.backup_path(path), b"5001")):
            assert (saved.read_bytes(), saved.stat().st_gid, stat.S_IMODE(saved.stat().st_mode)) == (
                content,
                5000,
                0o660,
            )


def test_a_failed_save_leaves_the_earlier_backup(tmp_path, monkeypatch):
    path, replace = tmp_path / "a.msil", os.replace
    for content in (b"one", b"two"):
        files.write_readable(path, content)

    def held_open(source, target):
        if Path(target).name == path.name:
            raise OSError(errno.EBUSY, "busy")
        replace(source, target)

    monkeypatch.setattr(os, "replace", held_open)
    with pytest.raises(InputError, match="cannot be written"):
        files.write_readable(path, b"three")
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"a.msil": b"two", "a.msil.bak": b"one"}


def test_only_our_own_stale_temporary_files_are_cleared(tmp_path):
    stale, foreign, fresh = (tmp_path / f".~{name}.tmp" for name in ("0123456789ab", "notes", "ba9876543210"))
    for file in (stale, foreign, fresh):
        file.touch()
    for file in (stale, foreign):
        os.utime(file, (1e9, 1e9))
    files.write_bytes(path := tmp_path / "a.msil", b"one")
    assert set(tmp_path.iterdir()) == {path, foreign, fresh}
