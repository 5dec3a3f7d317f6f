"""A file's access list (ACL) on Windows, which Python cannot copy.

ReplaceFileW would keep it, but that renames twice, and a save that is killed in between leaves no file at all.
"""

import ctypes
import sys
from ctypes import byref, c_uint16, c_uint32, c_void_p
from pathlib import Path

_FILE_OBJECT, _ACCESS_LIST = 1, 0x4  # SE_FILE_OBJECT, DACL_SECURITY_INFORMATION
_IS_PROTECTED = 0x1000  # SE_DACL_PROTECTED: it inherits nothing from its folder
_SET_PROTECTED, _SET_UNPROTECTED = 0x8000_0000, 0x2000_0000


def copy_access_list(source: Path, target: Path) -> None:
    """It does nothing on other systems, on a drive that has no such lists, and where we may not set them."""
    if sys.platform != "win32":
        return
    security, access, descriptor, control = ctypes.WinDLL("advapi32"), c_void_p(), c_void_p(), c_uint16()
    if security.GetNamedSecurityInfoW(
        str(source), _FILE_OBJECT, _ACCESS_LIST, None, None, byref(access), None, byref(descriptor)
    ):
        return
    try:
        if access and security.GetSecurityDescriptorControl(descriptor, byref(control), byref(c_uint32())):
            parts = c_uint32(_ACCESS_LIST | (_SET_PROTECTED if control.value & _IS_PROTECTED else _SET_UNPROTECTED))
            security.SetNamedSecurityInfoW(str(target), _FILE_OBJECT, parts, None, None, access, None)
    finally:
        ctypes.WinDLL("kernel32").LocalFree(descriptor)
