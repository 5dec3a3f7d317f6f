"""Runs the built programs with no Python in reach, and checks their results against the tests' fixtures.

python .ci/bundle/smoke.py [FOLDER]
"""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import openpyxl
import pypdf

from engine.wording.notation import format_figure
from places import BUNDLE, ROOT, WINDOWS, WORK

FIXTURES = ROOT / "tests" / "fixtures"
SHEETS = ("rows.xlsx", "german.csv", "field/spare-rows.xls", "field/unit-in-format.ods", "field/ruled.pdf")
_MOST_SECONDS = 900


def expect(holds: object, what: str, found: object = "") -> None:
    if not holds:
        sys.exit(f"FAILED: {what}\n{found}")
    print(f"ok: {what}", flush=True)


def _expected(fixture: Path) -> Any:
    table = json.loads((fixture.parent / "expected.json").read_text(encoding="utf-8"))
    return table.get(fixture.name) or table[fixture.stem]


def has_all(components: Sequence[Any], sheet: Path) -> bool:
    def matches(found: Any, wanted: Any) -> bool:
        rates = wanted["fit"].items()
        return wanted["name"] in found["name"] and all(math.isclose(found["fit"][kind], fit) for kind, fit in rates)

    return all(any(matches(found, wanted) for found in components) for wanted in _expected(sheet)["components"])


def bare_environment(folder: Path) -> dict[str, str]:
    ours = ("PYTHON", "QT_PLUGIN", "LD_LIBRARY", "VIRTUAL_ENV", "MSIL_")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    path = Path(os.environ["SYSTEMROOT"], "System32") if WINDOWS else folder
    screen = {} if WINDOWS or os.environ.get("DISPLAY") else {"QT_QPA_PLATFORM": "offscreen"}
    return kept | screen | {"PATH": str(path), "MSIL_DATA_DIR": str(folder / "data")}


class Trial:
    def __init__(self, command: Sequence[object], window: Sequence[object], folder: Path) -> None:
        """`command` and `window` start the two programs, and `folder` takes all that they write."""
        self._command, self._window, self.folder = command, window, folder
        self._crane = _expected(FIXTURES / "cases" / "crane.msil")
        self._figure = self._crane["published"]["pfm_avg"]
        self._sheets = [FIXTURES / "sheets" / name for name in SHEETS]
        (folder / "sheets").mkdir(parents=True)
        for sheet in self._sheets:
            shutil.copy(sheet, folder / "sheets")
        for case in ("crane", "priced-crane", "single-axis", "pump-fleet"):
            shutil.copy(FIXTURES / "cases" / f"{case}.msil", folder)

    def _run(self, *command: object, **variables: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(
            [str(part) for part in command],
            cwd=self.folder,
            env=bare_environment(self.folder) | variables,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=_MOST_SECONDS,
        )

    def _msil(self, *arguments: object) -> str:
        if (done := self._run(*self._command, *arguments)).returncode:
            expect(False, f"msil {arguments[0]} ends with status 0, not {done.returncode}", done.stderr)
        return done.stdout

    def _check_outputs(self, stem: str) -> None:
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(self.folder / f"{stem}.pdf").pages)
        expect(format_figure(self._figure) in text and "λ" in text, f"the {stem}'s report has the figure", text[:500])
        book = openpyxl.load_workbook(self.folder / f"{stem}.xlsx")
        numbers = (value for sheet in book for row in sheet.values for value in row if isinstance(value, float))
        expect(any(math.isclose(value, self._figure) for value in numbers), f"the {stem}'s workbook has the figure")

    def try_commands(self) -> None:
        self._msil("report", "crane.msil", "-o", "command.pdf")
        self._msil("export", "crane.msil", "-o", "command.xlsx")
        self._check_outputs("command")
        for project in ("crane.msil", "command.xlsx"):
            found = json.loads(self._msil("analyse", project, "--json"))
            same = (math.isclose(found[method]["pfm_avg"], self._crane[method]["pfm_avg"]) for method in self._crane)
            expect(all(same), f"msil analyse {project} gives both methods' figures", found)
        for sheet in self._sheets:
            found = json.loads(self._msil("import", Path("sheets", sheet.name), "--json"))["components"]
            expect(has_all(found, sheet), f"msil import {sheet.name} gives its rates", found)
        best = json.loads(self._msil("improve", "priced-crane.msil", "--json"))["best"]
        expect((best["cost"], best["msil"]) == (61_280, 1), "msil improve finds the cheapest design", best)
        self._try_the_service_record()
        done = self._run(*self._command, "analyse", "absent.msil")
        expect(done.returncode == 2 and "no such file" in done.stderr, "bad input gives status 2 and a message", done)

    def _try_the_service_record(self) -> None:
        wanted = _expected(FIXTURES / "cases" / "pump-fleet.msil")["service_on_2026-12-07"]["fleet_shortfall"]
        (self.folder / "log.csv").write_text("Date;Unit;Kind;Lost\n20.12.2026;Unit 1;mission;yes\n", encoding="utf-8")
        flags = ("--add", "log.csv", "--on", "2026-12-07", "--json", "-o", "review.pdf")
        found = json.loads(self._msil("service", "pump-fleet.msil", *flags))
        is_right = found["log"]["added"] == 1 and math.isclose(found["fleet_shortfall"], wanted, rel_tol=1e-7)
        expect(is_right, "msil service adds a log, and gives the fleet's figure", found)

    def try_window(self) -> None:
        done = self._run(*self._window, self.folder / "single-axis.msil", MSIL_SMOKE_TEST=str(self.folder))
        record, log = self.folder / "seen.json", self.folder / "data" / "errors.log"
        seen = json.loads(record.read_text(encoding="utf-8")) if record.exists() else {}
        trouble = seen.get("failure") or (log.read_text(encoding="utf-8") if log.exists() else "")
        expect(not (done.returncode or trouble), "the window shows every page and closes", trouble or done)
        axis = _expected(FIXTURES / "cases" / "single-axis.msil")
        worse = max(axis[method]["pfm_avg"] for method in ("published", "continuous"))
        expect(format_figure(worse) in seen["opened"], "it opens the project that it is started with", seen)
        expect(format_figure(self._figure) in seen["example"], "it opens the crane example", seen)
        self._check_outputs("window")

        library = json.loads((self.folder / "data" / "library.json").read_text(encoding="utf-8"))["components"]
        for sheet in self._sheets:
            expect(has_all(library, sheet), f"it imports {sheet.name} into the library", library)
        # With no failures, χ²(0.7; 2) / 2 is −ln(0.3).
        totals = [sum(entry["fit"].values()) for entry in library if entry["name"] == "Seen in service"]
        expect(
            totals and math.isclose(totals[0], -math.log(0.3) / 2e6 * 1e9), "it turns field data into a rate", totals
        )

        pages = {path.name: path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md")}
        titles = {name: text.splitlines()[0].removeprefix("# ") for name, text in pages.items() if name != "README.md"}
        shown = {name: text.partition("\n")[0] for name, text in seen["manual"].items()}
        expect(shown == titles, "it shows every page of the manual", shown)
        formats = seen["picture_formats"]
        expect(seen["has_icon"] and {"png", "jpg", "svg", "bmp"} <= set(formats), "it reads icons and logos", formats)


def try_bundle(bundle: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="Ádám Müller ") as scratch:
        trial = Trial([bundle / "msil"], [bundle / "msil-workbench"], Path(scratch))
        trial.try_commands()
        trial.try_window()
        WORK.mkdir(parents=True, exist_ok=True)
        for name in ("window.png", "window.pdf"):
            shutil.copy(trial.folder / name, WORK)


if __name__ == "__main__":
    try_bundle(Path(sys.argv[1]).resolve() if sys.argv[1:] else BUNDLE)
