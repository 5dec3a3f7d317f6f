"""Checks for the Linux libraries that Qt needs, before Qt is imported. Qt itself blames the wrong one."""

import ctypes
import os
import sys

# Library: its package on Debian and Ubuntu, and on Fedora.
_ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
_FOR_X11 = {
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def what_is_missing(*, window: bool) -> str:
    """What to install or set; empty if Qt can start."""
    if sys.platform != "linux":
        return ""
    chosen, wayland = os.environ.get("QT_QPA_PLATFORM", ""), os.environ.get("WAYLAND_DISPLAY")
    x11 = window and (chosen.startswith("xcb") or not (chosen or wayland))
    if missing := [
        packages for library, packages in (_ALWAYS | _FOR_X11 if x11 else _ALWAYS).items() if not _loads(library)
    ]:
        debian, fedora = (" ".join(names) for names in zip(*missing, strict=True))
        return (
            "Qt needs system libraries that are not installed. Install them and start again:\n"
            f"  Debian, Ubuntu:  sudo apt-get install {debian}\n"
            f"  Fedora:          sudo dnf install {fedora}"
        )
    if x11 and not os.environ.get("DISPLAY"):
        return "there is no display to open the window on. The commands need none: see msil --help."
    return ""
