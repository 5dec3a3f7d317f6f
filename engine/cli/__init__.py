"""The commands. None needs a display, and only a PDF, whose writer `main` supplies, needs Qt."""

import contextlib
import os
import sys
from argparse import Namespace
from collections.abc import Sequence

from engine.cli.arguments import build_parser
from engine.cli.commands import SavePdf
from engine.cli.console import guarded, tolerate_any_console
from engine.model import InputError
from engine.model.errors import OUT_OF_MEMORY
from engine.storage.files import PathLike, backup_path
from engine.storage.user_data import changing

DONE, BAD_INPUT = 0, 2
COMMANDS = (
    "analyse",
    "analyze",
    "import",
    "sweep",
    "plan",
    "report",
    "issue",
    "export",
    "sil",
    "improve",
    "budget",
    "compare",
    "service",
    "hidden-faults",
)

_WRITTEN = ("output", "into")
"""The arguments that name a file which is replaced. Any other may name an input."""


def _is_same_file(argument: object, path: PathLike) -> bool:
    try:
        return isinstance(argument, str | os.PathLike) and os.path.samefile(argument, path)
    except (OSError, ValueError):
        return False


def _protect_inputs(arguments: Namespace) -> None:
    given = vars(arguments)
    others = (value for name, value in given.items() if name not in _WRITTEN)
    inputs = [item for value in others for item in (value if isinstance(value, list) else [value])]
    for written in filter(None, map(given.get, _WRITTEN)):
        for read in inputs:
            if _is_same_file(read, written) or _is_same_file(read, backup_path(written)):
                raise InputError("this would overwrite the command's own input; choose another name", file=written)


def run(argv: Sequence[str], save_pdf: SavePdf) -> int:
    """Run one command and return its exit status."""
    tolerate_any_console()
    arguments = Namespace()
    with guarded("stderr"):
        try:
            with guarded("stdout"):
                arguments = build_parser(save_pdf).parse_args(argv)
                _protect_inputs(arguments)
                into = getattr(arguments, "into", None)
                with changing(into) if into else contextlib.nullcontext():
                    return arguments.handler(arguments) or DONE
        except InputError as error:
            refusal = error
        except MemoryError:
            refusal = InputError(OUT_OF_MEMORY)
        except KeyboardInterrupt:
            return 130
        print(f"msil: {refusal.in_file(getattr(arguments, 'project', ''))}", file=sys.stderr)
        return BAD_INPUT
