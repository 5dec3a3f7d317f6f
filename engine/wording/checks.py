"""What a verdict rests on, in words. Wherever "target met" is shown, it comes from here."""

from engine.studies.checks import CheckName, Checks
from engine.wording.labels import PFM
from engine.wording.notation import counted, format_figure, named
from engine.wording.table import Column, Table, Value

_WHAT_IF: dict[CheckName, str] = {
    "switchover": "Switch-over works 98 times in 100",
    "last_day": "The call comes just before a test",
    "beta": "Common cause is 2 % (logic) or 5 %",
    "no_diagnostics": "Assumed diagnostics detect nothing",
    "source_step": "The time step is the source's 48 h",
    "together": "All of these together",
}
_CONDITIONS: dict[CheckName, str] = {
    "switchover": "the switch-over is better than 0.98",
    "last_day": "the call does not come just before a test",
    "beta": "common cause is as rare as entered",
    "no_diagnostics": "the assumed diagnostics are real",
    "source_step": "a time step other than the source's is accepted",
}
_DATED = "A timeline fixes the day of each call, so none of the checks tries a call just before a test."


def conditions_text(checks: Checks, most: int) -> str:
    words = [_CONDITIONS[check.name] for check in checks.conditions]
    if not most:
        return "…"
    if len(words) > most:
        return f"{', '.join(words[:most])} (and {counted(len(words) - most, 'more condition')})"
    return " and ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def outcome(checks: Checks, most: int = 5) -> str:
    """Such as "missed", "met", or "met, if the switch-over is better than 0.98"."""
    if not checks.verdict.meets_target:
        return "missed"
    if checks.conditions:
        return f"met, if{' ' if most else ''}{conditions_text(checks, most)}"
    return "met, but not under all checks together" if checks.misses_together else "met"


def outcome_sentence(checks: Checks) -> str:
    """What a target that is met rests on; empty where it is missed."""
    if not checks.verdict.meets_target:
        return ""
    if checks.conditions or checks.misses_together:
        worst = max(check.verdict.pfm_avg for check in checks.items)
        return (
            f"The target is {outcome(checks)}: {'otherwise' if checks.conditions else 'then'} the figure is up to "
            f"{format_figure(worst)}."
        )
    return "The target is met under every check too." + (f" {_DATED}" if checks.dated else "")


def checks_table(checks: Checks, *, places: bool = False) -> Table:
    """A lone check is not repeated as all of them together. With `places`, each names what it changed."""
    rows: list[list[Value]] = [
        [
            _WHAT_IF[check.name] + (f" ({named(check.places, 3)})" if places and check.places else ""),
            check.verdict.pfm_avg,
            "met" if check.verdict.meets_target else "MISSED",
        ]
        for check in (checks.items if len(checks.items) > 2 else checks.items[:1])
    ]
    note = " ".join((["No check makes the figure worse."] if not rows else []) + ([_DATED] if checks.dated else []))
    return Table("What the verdict rests on", [Column("What if"), Column(PFM, "rated"), Column("Target")], rows, note)


def check_lines(checks: Checks) -> list[str]:
    """The table, for where there is room only for text."""
    return [f"{what}: {figure}, target {met}" for what, figure, met in checks_table(checks, places=True).texts()]
