"""What each backup buys, in words and as a table."""

from engine.model.classes import msil_name
from engine.studies.assessment import Assessment, Depth
from engine.studies.backups import MOST_WORKED_OUT
from engine.wording.labels import PFM
from engine.wording.notation import format_figure
from engine.wording.table import Column, Table, Value

_MOST_TOLD = 6
_NEEDED = " Without it the target is missed."


def backup_sentences(found: Assessment) -> list[str]:
    """Of those that buy most. Empty until they are worked out."""
    own, verdict = found.analysis.continuous, found.verdict
    is_at_stake = verdict.meets_target and found.project.verdict_method != "published"
    others = [(f"'{gain.backup.name[:60]}'", gain.without.continuous) for gain in found.gains if gain.without]
    others += [
        (f"Backing up '{g.function.name[:60]}' at all", g.without_any.continuous) for g in found.gains if g.without_any
    ]
    others.sort(key=lambda pair: -pair[1].pfm_avg)
    lines = [
        f"{name} lowers the continuous figure from {format_figure(other.pfm_avg)} ({msil_name(other.msil)}) "
        f"to {format_figure(own.pfm_avg)} ({msil_name(own.msil)})."
        + (_NEEDED if is_at_stake and other.msil < verdict.target_msil else "")
        if other.pfm_avg > own.pfm_avg * (1 + 1e-9)
        else f"{name} buys nothing: the figure is the same without it."
        for name, other in others[:_MOST_TOLD]
    ]
    return lines + ([f"The table of backups has all {len(found.gains)}."] if others[_MOST_TOLD:] else [])


def backups_table(found: Assessment) -> Table:
    own = found.analysis
    rows: list[list[Value]] = [
        [
            *(gain.backup.name, gain.function.name, gain.function.takeover),
            *((w.continuous.pfm_avg, w.riskiest.blocked_at_end) if (w := gain.without) else (None, None)),
        ]
        for gain in found.gains
    ]
    columns = [Column("Backup"), Column("Stands in for"), Column("Take-over", "number")]
    columns += [Column(f"{PFM} without it", "rated"), Column("Mission lost without it", "figure")]
    note = (
        f"By the continuous method. With every backup, {PFM} is {format_figure(own.continuous.pfm_avg)} and the chance "
        f"of losing the mission {format_figure(own.riskiest.blocked_at_end)}."
    )
    note += f" Only the first {MOST_WORKED_OUT} are worked out." if rows[MOST_WORKED_OUT:] else ""
    return Table("What each backup buys", columns, rows, note if found.depth == Depth.FULL else "Working them out…")
