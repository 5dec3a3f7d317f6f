"""Starts a command, or the window."""

import sys
from argparse import Namespace
from collections.abc import Sequence


def _report(arguments: Namespace) -> int:
    from ui.launch import run_report

    return run_report(arguments)


def main(argv: Sequence[str] | None = None) -> int:
    from engine import cli

    arguments = list(sys.argv[1:] if argv is None else argv)
    if len(arguments) > 1 or (arguments and (arguments[0] in cli.COMMANDS or arguments[0].startswith("-"))):
        return cli.run(arguments, _report)
    from ui.launch import run_window

    return run_window(arguments[0] if arguments else None)


if __name__ == "__main__":
    sys.exit(main())
