"""The conventional SIL check in words and tables."""

from collections import defaultdict
from collections.abc import Sequence

from engine.model import Project
from engine.studies.sil import FunctionSil, SilChange, SilCheck
from engine.wording.notation import format_number, named
from engine.wording.table import Column, Table, Value

NOT_THE_MSIL = (
    "This rates one function's dangerous failures in continuous service, as IEC 61508 does. It is not the MSIL, "
    "which counts every stop of every function after storage."
)


def sil_name(sil: int) -> str:
    return f"SIL {sil}" if sil else "No SIL"


def sil_rows(check: SilCheck) -> list[tuple[str, FunctionSil]]:
    """Each function by name, and under it the same at a switch-over of 0.98 where its own is higher."""
    rows = []
    for function in check.functions:
        rows.append((function.name + ("" if function.included else " (not in the MSIL)"), function))
        rows += [("– at a switch-over of 0.98", function.at_iec_switchover)] if function.at_iec_switchover else []
    return rows


def sil_sentence(check: SilCheck) -> str:
    """About the function with the lowest SIL."""
    if not check.functions:
        return "No function is finished enough to be rated."
    worst = min(check.functions, key=lambda f: (min(f.sil_low_demand, f.sil_high_demand), -f.pfd_avg))
    levels = _levels((worst.sil_low_demand, worst.sil_high_demand)).replace("No SIL", "no SIL")
    name = f"'{worst.name[:60]}'"
    return f"The weakest function, {name}, reaches {levels}." if check.functions[1:] else f"{name} reaches {levels}."


def sil_table(check: SilCheck, shares_of: str = "pfd_avg") -> Table:
    parts = ["sensors", "logic", "actuators"]
    parts += ["supplies"] if any(stage.part == "supplies" for f in check.functions for stage in f.stages) else []
    columns = [Column("Function"), Column("PFDavg", "figure"), Column("PFH [1/h]", "figure")]
    columns += [Column("SIL at most"), Column("Low demand"), Column("High demand")]
    columns += [Column(part.capitalize(), "percent") for part in parts]
    rows: list[list[Value]] = [
        [
            name,
            f.pfd_avg,
            f.pfh,
            *map(sil_name, (f.cap, f.sil_low_demand, f.sil_high_demand)),
            *(f.shares(shares_of)[part] for part in parts),
        ]
        for name, f in sil_rows(check)
    ]
    note = (
        f"{NOT_THE_MSIL} 'SIL at most' is the cap: what fault tolerance and the weakest device's SFF allow."
        f" Shares are of "
        f"{'PFH' if shares_of == 'pfh' else 'PFDavg'}; logic includes input and output modules."
    )
    return Table("Conventional SIL check", columns, rows, note)


def sil_stages_table(function: FunctionSil) -> Table:
    columns = [
        Column("Stage"),
        Column("Part"),
        Column("PFDavg", "figure"),
        Column("PFH [1/h]", "figure"),
        Column("SIL at most"),
        Column("Set by"),
    ]
    rows = [
        (stage.id, stage.part, stage.pfd_avg, stage.pfh, sil_name(stage.cap), stage.capped_by)
        for stage in function.stages
    ]
    return Table(f"Stages of {function.name}", columns, rows)


def _levels(levels: tuple[int, int] | None) -> str:
    """In low and in high demand, once where they agree."""
    if not levels:
        return "not rated"
    return (
        sil_name(levels[0]) if levels[0] == levels[1] else "{} (low demand), {} (high)".format(*map(sil_name, levels))
    )


def sil_change_lines(changes: Sequence[SilChange]) -> list[str]:
    """Each function's SIL before and after. Functions that fare alike are named together, and any fall comes first."""
    alike = defaultdict[tuple[object, ...], list[SilChange]](list)
    for change in sorted(changes, key=lambda change: (not change.falls, change.old == change.new)):
        alike[change.old, change.new].append(change)
    lines = []
    for group in alike.values():
        first, names = group[0], named((change.name for change in group), 12)
        moves = f"{_levels(first.old)} → {_levels(first.new)}{', LOWER' if first.falls else ''}"
        lines.append(f"{names}: {f'stays {_levels(first.old)}' if first.old == first.new else moves}")
    return lines


def sil_basis(project: Project) -> list[str]:
    """What the check was given, and where its equations come from."""
    times = project.sil
    own = [f"{s.id}: {format_number(s.beta_detected)}" for s in project.stages if s.beta_detected is not None]
    return [
        f"The proof-test interval is {format_number(times.proof_test_hours)} h, its coverage "
        f"{format_number(times.proof_coverage)}, the lifetime "
        f"{format_number(max(times.lifetime_hours, times.proof_test_hours))} h and the repair time "
        f"{format_number(times.repair_hours)} h. The equations are the simplified ones of IEC 61508-6 Annex B, from a "
        "public transcription that was not compared with the standard's own text. The 1oo2D equation joins its two "
        "editions.",
        f"The common-cause share of detected faults, βD, is β / 2{', except in ' if own else ''}{'; '.join(own)}.",
    ]
