"""The files that ship with the program. Everything reaches them through this module."""

from dataclasses import dataclass
from pathlib import Path

_ROOT = Path(__file__).absolute().parent

FONT_FAMILY = "DejaVu Sans"


def path(*parts: str) -> Path:
    """A shipped file, such as `path("library", "faradip.csv")`."""
    return _ROOT.joinpath(*parts)


def font_files() -> list[Path]:
    return sorted(path("fonts").glob("*.ttf"))


def manual_folder() -> Path:
    """The pages of the manual: a wheel carries them here, and a checkout has them in `docs`."""
    return path("manual") if path("manual").is_dir() else _ROOT.parent / "docs"


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    summary: str

    @property
    def path(self) -> Path:
        return path("examples", f"{self.name}.msil")


EXAMPLES = (
    Example("single-axis", "One hydraulic axis", "A small 1oo2D chain on which the two methods disagree."),
    Example("crane", "Hydraulic loading crane", "Eleven functions that share one PLC, and no MSIL."),
    Example("flood-pump", "Flood pump with a spare", "Start failures and life limits. It misses MSIL 1 by 8 %."),
    Example("pump-station", "Pump station with a backup", "Three of four pumps, and a hand pump. Illustrative rates."),
    Example("pump-fleet", "Six flood pumps in service", "Over a year of tests and faults. The record is invented."),
    Example("published-case", "Published case study", "The dissertation's aggregate estimate and its tables."),
    Example("three-missions", "Three missions in five years", "A service life with seasons and an overhaul."),
    Example("hidden-faults", "A 5 × 5 pool with hidden faults", "How many unseen faults a pool can carry."),
)


def example(name: str) -> Example:
    return next(entry for entry in EXAMPLES if entry.name == name)
