"""The commands' names and flags. Users' scripts depend on them: add, but never rename or drop."""

import argparse
from collections.abc import Callable
from functools import partial

from engine.cli import budgets, commands, designs, importing, service
from engine.logs.dates import ORDERS
from engine.model import InputError, Pool
from engine.model.settings import SECTIONS
from engine.version import __version__
from engine.wording.labels import POOL_LABELS
from engine.wording.notation import parse_number

Handler = Callable[[argparse.Namespace], int | None]
REQUIRED_POOL_FIELDS = ("failure_rate", "detection_rate", "repair_hours", "hours")


def _number(text: str) -> float:
    try:
        return parse_number(text)
    except InputError as error:
        raise argparse.ArgumentTypeError(error.cause) from None


def build_parser(save_pdf: commands.SavePdf) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="msil",
        usage="msil [PROJECT]\n       msil COMMAND ...",
        description="With no command, opens the window. A PROJECT is a .msil file or an exported workbook.",
        epilog="Exit status: 0 done, 1 target missed (with --check), 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=f"MSIL Workbench {__version__}")
    group = parser.add_subparsers(title="commands", metavar="COMMAND", required=True, prog="msil")

    def command(
        name: str, handler: Handler, summary: str, *, project: bool = True, output: str = ""
    ) -> argparse.ArgumentParser:
        sub = group.add_parser(
            name, help=summary, description=summary, aliases=["analyze"] if name == "analyse" else []
        )
        sub.set_defaults(handler=handler)
        if project:
            sub.add_argument("project", metavar="PROJECT")
        if output:
            sub.add_argument("-o", "--output", required=True, metavar=output)
        else:
            sub.add_argument("--json", action="store_true", help="print JSON in place of text")
        return sub

    sub = command("analyse", commands.analyse, "both methods and the verdict")
    sub.add_argument("--check", action="store_true", help="exit with 1 if the target is missed")

    importing.add_flags(command("import", importing.run, "read a supplier's FMEDA sheet", project=False))

    sub = command("sweep", commands.sweep, "vary profile fields and write a table", output="OUT.csv|xlsx")
    sub.add_argument("--vary", action="append", required=True, metavar="FIELD=A,B,C|FIELD=FROM:TO:COUNT")
    sub.add_argument("--method", choices=("published", "continuous", "verdict"), default="verdict")
    sub.add_argument("--decimal", choices=("comma", "point"), default="point", help="the decimal mark in a CSV")
    sub.add_argument(
        "--separator", choices=(",", ";", "|"), metavar="CHARACTER", help="between a CSV's cells: , ; or |"
    )

    command("plan", commands.plan, "the longest test interval that meets the target")

    sub = command("report", partial(commands.report, save_pdf), "write the MSIL report", output="OUT.pdf")
    sub.add_argument("--paper", choices=("A4", "Letter"), type=str.capitalize, help="in place of the project's choice")
    sub.add_argument("--omit", action="append", choices=SECTIONS, default=[], help="leave out a section")
    sub.add_argument("--short", action="store_true", default=None, help="two or three pages")
    sub.add_argument("--full", action="store_false", dest="short", default=None, help="though the project says short")

    sub = command("issue", commands.issue, "keep the design and its verdict under a revision of the report")
    sub.add_argument("revision", metavar="REVISION", help="such as A. It cannot be used again, or taken back")
    sub.add_argument("--note", default="", help="what this revision is for")

    command("export", commands.export, "write the Excel workbook", output="OUT.xlsx")
    command("sil", commands.sil, "the conventional SIL check of each function")

    sub = command("improve", designs.improve, "the cheapest design that meets the target")
    sub.add_argument("--under-checks", action="store_true", help="the design must meet it under every check too")
    sub.add_argument("--tests-only", action="store_true", help="lock every stage: the cheapest test plan")
    sub.add_argument("-o", "--output", metavar="BEST.msil", help="save that design")

    sub = command("budget", partial(budgets.budget, save_pdf), "how good the parts still to be bought must be")
    sub.add_argument("--part", action="append", default=[], metavar="ID", help="a component; all, if none is named")
    sub.add_argument("--under-checks", action="store_true", help="the target must be met under every check too")
    sub.add_argument("-o", "--output", metavar="TENDER.xlsx|pdf", help="write the tender sheet for suppliers")

    sub = command("compare", partial(designs.compare, save_pdf), "what differs between two projects", project=False)
    sub.add_argument("old", metavar="OLD")
    sub.add_argument("new", metavar="NEW")
    sub.add_argument("-o", "--output", metavar="OUT.pdf|xlsx")

    sub = command("service", partial(service.service, save_pdf), "what the service record says, and who is ready")
    sub.add_argument("--add", metavar="LOG", help="first add this spreadsheet's rows to the project")
    sub.add_argument("--on", metavar="DATE", help="the day, if not today")
    sub.add_argument("--dates", choices=ORDERS, help="for dates such as 03/04/2026")
    sub.add_argument("-o", "--output", metavar="REVIEW.pdf|DUE.ics|FORM.xlsx", help="the review, a calendar or a form")

    sub = command("hidden-faults", commands.hidden, "hidden faults in a pool of redundant units", project=False)
    for name, label in POOL_LABELS.items():
        required = name in REQUIRED_POOL_FIELDS
        default = "" if required else f" (default {Pool.model_fields[name].default:g})"
        flag = f"--{name.replace('_', '-')}"
        sub.add_argument(flag, type=_number, required=required, metavar="X", help=f"{label.heading}{default}")
    return parser
