"""An assessment in words and as plain data. Wherever "target met" is shown, it comes from here."""

from collections.abc import Sequence
from typing import Any

from engine.model.chain import IEC_SWITCHOVER
from engine.model.classes import msil_name
from engine.studies.assessment import FIRM_SHARE_OF_DRAWS, Assessment, Depth
from engine.studies.checks import Check
from engine.wording.backups import backup_sentences
from engine.wording.findings import sentences
from engine.wording.labels import PFM, PROVENANCE_WORDS
from engine.wording.margins import margin_sentences
from engine.wording.notation import counted, format_figure, format_percent, listed, named
from engine.wording.table import Column, Outcome, Table, Value
from engine.wording.verdict import switchover_sentence, target_sentence

_CHECKS: dict[str, tuple[str, str]] = {
    "revised_rates": ("The revised rates are taken", "the revised rates do not apply"),
    "idle_parts": ("Parts with a B10 value fail when idle too", "parts with a B10 value stay sound when idle"),
    "service_record": ("Parts fail as often as they have in service", "the parts do better than they have in service"),
    "no_diagnostics": ("Only stated diagnostics count", "the assumed diagnostics are real"),
    "switchover": ("Switch-over works 98 times in 100", "the switch-over is better than 0.98"),
    "takeover": ("Switch-over and take-over work 98 times in 100", "switch-over and take-over are better than 0.98"),
    "last_day": ("The call comes just before a test", "the call does not come just before a test"),
    "beta": (
        "Common cause (β) is at least 2 % in logic and 5 % elsewhere, or as scored",
        "common cause is rarer than usual",
    ),
    "storage": ("The storage factor is at least 0.1", "storage is as gentle as entered"),
    "no_repair": ("Nothing is mended in the mission", "the crew can repair in the mission"),
    "perfect_test": ("A test finds at most 99 %", "tests find over 99 % of faults"),
    "source_step": ("The time step is the source's 48 h", "a time step other than the source's is accepted"),
    "other_method": ("The continuous method counts too", "the published method alone is accepted"),
    "together": ("All checks together", "not every check holds at once"),
    "bare_backup": ("", "a backup needs no part of its own"),
}
"""For each check: what it supposes, and the condition on which a target is met that misses under it."""
_DATED = "A timeline fixes the day of each call, so none of the checks tries a call just before a test."
TIGHTEST = 3
_LEFT_OUT_IN_OUTCOME = 2


def _key_of(check: Check, found: Assessment) -> str:
    """Its key among the words. The check of the switch-overs has others where it lowers a take-over too."""
    lowers_one = check.name == "switchover" and any(f.takeover > IEC_SWITCHOVER for f, _ in found.project.backed_up())
    return "takeover" if lowers_one else check.name


def condition_keys(found: Assessment) -> list[str]:
    return [*(_key_of(check, found) for check in found.conditions), *(["bare_backup"] * found.has_bare_backup)]


def outcome_words(
    met: bool, conditions: Sequence[str], left_out: Sequence[str], requirements: Sequence[str], most: int = 5
) -> str:
    """From the names of the checks that miss. At most so many of them are spelt out."""
    asked = "a requirement" if len(requirements) == 1 else "requirements"
    if not met:
        return f"missed, even on {asked} in place of data" if requirements else "missed"
    text = "met" + (f" without {_quoted(left_out, min(most, _LEFT_OUT_IN_OUTCOME) or 1)}" if left_out else "")
    text += f" on {asked}, not on data" if requirements else ""
    if list(conditions) == ["together"] and most:
        return f"{text}, but not under all checks together"
    words = [_CHECKS.get(name, ("", name))[1] for name in conditions]
    if len(words) <= most:
        return f"{text}, if {listed(words)}" if words else text
    if not most:
        return f"{text}, on {counted(len(words), 'condition')}"
    return f"{text}, if {', '.join(words[:most])} (and {counted(len(words) - most, 'more condition')})"


def outcome(found: Assessment, most: int = 5) -> Outcome:
    """Such as "missed", "met", "met without 'Slew'", or "met, if the switch-over is better than 0.98"."""
    text = outcome_words(found.verdict.meets_target, condition_keys(found), found.left_out, found.requirements, most)
    unchecked = found.verdict.meets_target and found.depth < Depth.CHECKS
    return Outcome(f"{text}, checking what that rests on…" if unchecked else text, found.state)


def outcome_with_draws(found: Assessment, most: int = 5) -> str:
    """The same, for where the share of draws does not stand beside it: a low one is told if nothing else is amiss."""
    share = found.share_of_draws_meeting
    if share is None or share >= FIRM_SHARE_OF_DRAWS or found.conditions or not found.verdict.meets_target:
        return outcome(found, most)
    return f"{outcome(found, most)}, but in only {format_percent(share, 0)} of draws"


def headline(found: Assessment) -> str:
    """Such as "Target MSIL 2 met, on 2 conditions". A lone condition is spelt out, and a low share of draws is told."""
    text, share = outcome(found, int(len(condition_keys(found)) == 1)), found.share_of_draws_meeting
    if found.state == "open" and found.depth >= Depth.CHECKS:
        rest = ", checking what that rests on…"
    elif found.verdict.meets_target and share is not None and share < FIRM_SHARE_OF_DRAWS:
        rest = f", {'and' if found.conditions else 'but'} in only {format_percent(share, 0)} of random draws"
    else:
        rest = ""
    return f"Target {msil_name(found.verdict.target_msil)} {text}{rest}"


def outcome_sentence(found: Assessment) -> str:
    """What a target that is met rests on; empty where it is missed."""
    if not found.verdict.meets_target:
        return ""
    if found.conditions:
        then = "then" if found.conditions[0].name == "together" else "otherwise"
        return f"The target is {outcome(found)}: {then} the figure is up to {format_figure(found.figure_under_checks)}."
    if found.depth < Depth.CHECKS:
        return f"The target is {outcome(found)}"
    dated = f" {_DATED}" if found.project.active_timeline else ""
    return f"The target is {outcome(found)}{',' if found.is_qualified else ''} under every check too.{dated}"


def _quoted(names: Sequence[str], most: int) -> str:
    return named((f"'{name[:60]}'" for name in names), most)


def left_out_sentence(found: Assessment) -> str:
    return f"Left out of the verdict: {_quoted(found.left_out, 8)}." if found.left_out else ""


def scope_sentence(found: Assessment) -> str:
    """The same, for beside `outcome_sentence`: empty where that has named them all."""
    return (
        "" if found.verdict.meets_target and len(found.left_out) <= _LEFT_OUT_IN_OUTCOME else left_out_sentence(found)
    )


def draws_sentence(found: Assessment) -> str:
    """Empty until the draws are made."""
    if not found.draws:
        return "The timeline is too long to try it with unsure rates." if found.depth == Depth.FULL else ""
    share, count = format_percent(found.draws.chance_of_target, 0), len(found.draws.figures)
    return f"Failure rates are unsure: the target is met in {share} of {count:,} random draws of them."


def data_sentence(found: Assessment) -> str:
    """Whose data the figure rests on. Empty until that is worked out, and where nothing can fail."""
    words = PROVENANCE_WORDS | {"maker": "makers' data", "estimate": "own estimates", "requirement": "requirements"}
    shares = {words[name]: share for name, share in found.data_shares.items() if share}
    if len(shares) == 1:
        return f"All of the figure rests on {next(iter(shares))}."
    # Whole percents, but never 0 or 100 beside another share.
    whole = {name: min(round(share, 2), 0.99) or share for name, share in shares.items()}
    parts = listed(f"{format_percent(share, 0)} on {name}" for name, share in whole.items())
    return parts and f"Of the continuous figure, {parts.replace(' on ', ' rests on ', 1)}."


def tightest_margins(found: Assessment) -> list[str]:
    """Empty where the target is missed, and until the margins are worked out."""
    if found.depth < Depth.FULL or not found.verdict.meets_target:
        return []
    return margin_sentences(found.margins[:TIGHTEST], found.project) or [
        "Any one input can be ten times worse, and it is still met."
    ]


def rests_on(found: Assessment) -> list[str]:
    """What goes with the checks that miss: the tightest margins, the draws, whose data it is, what is left out."""
    lines = (*tightest_margins(found), draws_sentence(found), data_sentence(found), scope_sentence(found))
    return list(filter(None, lines))


def message_parts(found: Assessment) -> list[tuple[str, list[str]]]:
    """Under a title each: what is assumed, what the backups buy, and the tightest margins with the share of draws."""
    assumed = outcome_sentence(found) if found.is_qualified else ""
    firm = "" if assumed else outcome_sentence(found)
    waiting = "Working out the margins and the draws…" if found.depth < Depth.FULL else ""
    return [
        ("Assumed", [assumed, scope_sentence(found), data_sentence(found), *sentences(found.assumed)]),
        ("Backups", backup_sentences(found)),
        ("Room for error", [firm, *tightest_margins(found), draws_sentence(found), waiting]),
    ]


def checks_table(found: Assessment, *, places: bool = False, only_missed: bool = False) -> Table:
    """With `places`, each names what it changed. `together` is not listed where it only repeats a lone check."""

    def is_listed(check: Check) -> bool:
        repeats = check.name == "together" and len(found.checks) == 2 and check.verdict == found.checks[0].verdict
        return not repeats and not (only_missed and check.verdict.meets_target)

    rows: list[list[Value]] = [
        [
            _CHECKS[_key_of(check, found)][0] + (f" ({named(check.places, 3)})" if places and check.places else ""),
            check.verdict.pfm_avg,
            Outcome("met", "met") if check.verdict.meets_target else Outcome("missed", "missed"),
        ]
        for check in filter(is_listed, found.checks)
    ]
    notes = [] if found.checks else ["No check makes the figure worse."]
    notes += [_DATED] if found.project.active_timeline and not only_missed else []
    note = " ".join(notes) if found.depth >= Depth.CHECKS else "Working out the checks…"
    return Table("What the verdict rests on", [Column("What if"), Column(PFM, "rated"), Column("Target")], rows, note)


def check_lines(found: Assessment, *, only_missed: bool = False) -> list[str]:
    """The table, for where there is room only for text."""
    table = checks_table(found, places=True, only_missed=only_missed)
    return [f"{what}: {figure}, target {met}" for what, figure, met in table.texts()]


def method_notes(found: Assessment) -> list[str]:
    return list(filter(None, (*sentences(found.method_notes), switchover_sentence(found.at_iec_switchover))))


def statement(found: Assessment) -> list[tuple[str, str]]:
    """All that goes with a verdict, as labelled lines. Any output that has no layout of its own prints these."""
    verdict = found.verdict
    lines = {"Draws": draws_sentence(found), "Data": data_sentence(found), "Scope": scope_sentence(found)}
    return [
        ("Verdict", f"{msil_name(verdict.msil)}, {PFM} = {format_figure(verdict.pfm_avg)}"),
        ("Target", f"{target_sentence(verdict)} {outcome_sentence(found)}".strip()),
        *(("What if", line) for line in check_lines(found)),
        *(("Margin", line) for line in tightest_margins(found)),
        *(("Backup", line) for line in backup_sentences(found)),
        *((label, text) for label, text in lines.items() if text),
        *(("Warning", text) for text in sentences(found.warnings)),
        *(("Note", text) for text in method_notes(found)),
    ]


def assessment_data(found: Assessment) -> dict[str, Any]:
    """The JSON fields that go with every verdict. A row in a list of candidates has no margins and no draws."""
    data = {
        "checks": [check.to_dict() for check in found.checks],
        "left_out": list(found.left_out),
        "requirements": list(found.requirements),
        "warnings": sentences(found.findings),
    }
    if found.depth < Depth.FULL:
        return data
    margins = [margin.to_dict() for margin in found.margins]
    backups = [gain.to_dict() for gain in found.gains]
    data_shares = dict.fromkeys(PROVENANCE_WORDS, 0.0) | found.data_shares
    shares = {"share_of_draws_meeting": found.share_of_draws_meeting, "data_shares": data_shares}
    return data | {"backups": backups, "margins": margins} | shares
