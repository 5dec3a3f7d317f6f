"""The sentence for each finding. A format such as `{figure:figure}` names one of `_FORMATS`,
and `{days:count=day}` gives "1 day" or "2 days".
"""

import string
from collections.abc import Callable, Iterable, Sequence
from textwrap import shorten
from typing import Any

from engine.markov.published import Obstacle
from engine.model.classes import msil_name
from engine.studies.findings import Finding
from engine.wording.labels import PROFILE_LABELS, with_unit
from engine.wording.notation import (
    counted,
    format_duration,
    format_factor,
    format_figure,
    format_number,
    format_percent,
    listed,
    named,
)
from engine.wording.sil import sil_name

OBSTACLES = {
    Obstacle.ENTRY_VECTOR: "scaling the state at the start of the mission takes a probability outside [0, 1]",
    Obstacle.TEST_VECTOR: "scaling the state for a test takes a probability outside [0, 1]",
    Obstacle.MISSION_MATRIX: "the rates are so high that the hourly mission matrix leaves [0, 1]",
    Obstacle.TEST_MATRIX: "the rates are so high that the hourly test matrix leaves [0, 1]",
    Obstacle.STORAGE_MATRIX: "the rates are so high that the storage matrix leaves [0, 1] at this time step",
    Obstacle.NO_STEP: "it divides by the storage factor, which is 0 or too near it",
}


_TIMES = {
    "test_interval_days": "test interval",
    "standby_days": "wait since the last test",
    "mission_hours": "mission",
    "test_hours": "test's running time",
}

_ONE_CHANGE = {
    "test_interval_days": "another test interval",
    "coverage": "a higher test coverage",
    "mission_hours": "a shorter mission",
    "storage_days": "a shorter storage between overhauls",
}

FIGURE_WORDS = {
    "fit": "failure rates",
    "cost": "price",
    "start_failure": "failure to start",
    "useful_life_years": "useful life",
}

SENTENCES = {
    # The inputs
    "problem": "{problem.message}",
    "more-problems": "The same holds in {count:count=more place}.",
    "assumed-rates": "The rates of {names:quoted} rest on assumptions, such as the split of a total rate.",
    "requirement": "The figures of {names:quoted} are what a supplier must reach, not data.",
    "long-wait": "The failure to start of {tags:named} stands for a wait of up to {most} days, but it is "
    "{days:short} days here, which flatters the figure. Test sooner, or enter a storage factor above 0.",
    "revised-rates": "Revised rates for '{name}'{source:source} were not taken: {new.total:short} FIT with a λDU of "
    "{new.du:short}, against {own.total:short} with {own.du:short}. {reason:reason}",
    "kind-quality": "The quality factor of {tags:named} is under the {best:g} of a fully screened part, which "
    "flatters it.",
    "kind-crew": "A crew factor of {factor:g} makes the equipment fail less for being handled, which flatters it.",
    "kind-environment": "An environment factor is under the {best:g} of benign conditions, which flatters the mission.",
    "kind-spread": "The draws take failure rates as known within a factor of {factor:g}, which few are. That flatters "
    "the share of draws that meet the target.",
    "conversion-differs": "The rates of {names:quoted} are not those that the maker's figures give. Import or enter "
    "those figures again.",
    "doubtful-sff": "The stated SFF of {names:quoted} is at odds with the other figures, so the total rate is unsure.",
    "no-start-failure": "No failure to start is entered for {names:quoted}. For a stored pump or engine it can "
    "outweigh everything else.",
    "past-useful-life": "The equipment serves {hours:duration} since new or overhauled, which is past the useful life "
    "of {parts:findings}. The rates hold only with replacement in time.",
    "part-life": "'{name}' ({years:count=year})",
    "unlike-parts": "In stage '{stage}', '{first}' and '{second}' are taken to do the same job, though they look like "
    "different kinds of part.",
    "missions-in-a-row": "Missions that follow each other each start the equipment anew: every start failure counts "
    "again, and the later one's figure counts the earlier one's stops twice. For one run, enter one mission.",
    # The verdict
    "timeline-one-method": "The published method does not apply to a timeline, so the continuous method decides "
    "alone. The published figure of a simple profile can be the worse one.",
    "published-obstacle": "The published method does not apply: {obstacle:obstacle}. The continuous method decides.",
    "methods-disagree": "The methods disagree on the class: {published:msil} by the published method, "
    "{continuous:msil} by the continuous one.",
    "perfect-switchover": "The continuous method's {msil:msil} rests on a perfect switch-over, which is optimistic: "
    "0.98 gives {checked:msil}.",
    "zero-figure": "The figure is 0: with these rates nothing can ever stop. Check the rates.",
    "loss-over-bound": "The class goes by an average over time. The chance of being blocked by the end of the "
    "mission, {chance:figure}, is itself over the target's bound.",
    "overstored": "Storage is counted in whole test intervals: {tests} × {interval:number} = {stored:count=day}, "
    "{over:.0%} longer than the {asked:count=day} asked for.",
    "own-factor-in-timeline": "The own {field:field} of {tags:named} replaces the factors of the timeline's {kind} "
    "phases.",
    "published-ignores": "The published method ignores {inputs:findings}.",
    "input": "the {field:field}",
    "input-switchover": "the switch-over of {stages:named}",
    "input-start": "the start failure of {names:quoted}",
    "input-own": "the own {field:field} of {tags:named}",
    "input-untested": "that the test does not exercise {tags:named}",
    "standby-as-1oo2d": "The published method takes duty and spare ({stages:named}) as 1oo2D.",
    "no-third-fault": "The published method sees no third fault in a stage, which flatters {stages:named}.",
    "backups-ignored": "The published method leaves out {names:quoted}, as it does every backup.",
    "backups-get-no-credit": "The verdict's figure is the published method's, which gives no credit for a backup. "
    "The continuous method counts it, and gives {figure:figure} ({msil:msil}).",
    "backups-stand-in": "Each backup ({names:quoted}) is taken to stand in after any stop, for the rest of the "
    "mission, if the take-over succeeds (a chance of {chances:numbers}). It makes no dangerous stop safe.",
    "rounded": "The published method rounds the {field:time} to whole steps: {used:short} {field:unit} in place of "
    "{asked:short}.",
    # The service record
    "worse-than-claimed": "The service record shows {names:quoted} to be worse than claimed, or else the test "
    "coverage is higher than was entered.",
    "least-factor": "The record's factor for {names:quoted} is the least that the faults allow. The true one is "
    "probably higher, and after only a few faults far higher.",
    "too-many-faults": "The service record has {count:count=fault} where the claimed rates predict {expected:short}. "
    "Those that are on no part do not raise the figures, so say which devices had them.",
    "rising-trend": "Faults are getting more frequent in service, so the figures are likely to be too low.",
    "lost-missions": "{lost:,} of {of:count=mission} in service were lost, where the figures predict "
    "{predicted:short}. That is too many to be bad luck.",
    "stray-faults": "The service record has {count:count=fault} on {tags:named}, which are not the tags of devices "
    "that the verdict counts. No part is blamed for those.",
    "unplaced-faults": "The service record has {count:count=fault} with no device. Those count for the trend alone, "
    "which flatters the parts.",
    "kept-factors": "The service record is of an earlier design, in which {names:quoted} failed more often than "
    "claimed. The check keeps those factors, and new parts have no record.",
    "kept-no-factors": "The service record is of an earlier design, and new parts have no record.",
    "lowered-by-record": "The rates of {names:quoted} were lowered on the strength of the service record, which is "
    "taken to hold every fault that was found.",
    # Planning
    "no-interval": "No whole-day interval within the storage time can hold the test.",
    "shorter-miss": "Not every shorter interval meets the target. These miss it: {days:numbers} days.",
    "settles": "At a longer one, the peaks would not settle in storage ({method} method).",
    "never-settles": "At no interval does the peak before each test settle within the storage time, by the {method} "
    "method.",
    "end-of-range": "That is the end of the range, so this input does not limit the class.",
    "lapses-beyond": "Beyond that the published method stops applying, so no verdict of both methods can be given.",
    "always-lapses": "The published method stops applying at these values, so none can be vouched for.",
    "best-value": "Even {setting:setting} gives {figure:figure}: {over:factor} times the bound of {target:msil}.",
    "one-change-will-do": "The design can stay as it is: one change is enough, namely {fields:changes}.",
    "new-misses": "Equipment that starts the mission as new already gives {figure:figure}, so no test plan can help: "
    "the mission or the design must change.",
    "coverage-limits": "No one change is enough, but a higher test coverage at a suitable interval would meet the "
    "target.",
    "latent-limits": "No one change is enough, but tests that also run each redundant channel alone (hidden-fault "
    "coverage) would meet the target, at a suitable interval and coverage.",
    "overhaul-limits": "No test plan is enough by itself, but better tests together with a shorter storage between "
    "overhauls would meet the target.",
    "design-limits": "Even frequent, perfect tests of newly overhauled equipment miss the target, so the design or "
    "the mission must change.",
    "largest-stage": "Today the largest contributor is stage {stage}, with {share:percent}.",
    "largest-component": "Of the components it is '{name}', with {share:percent}.",
    "largest-assumed-component": "Of the components it is '{name}', with {share:percent}, on assumed rates: its "
    "maker's own figures may change the picture.",
    # The search for a design
    "lowest-design": "The safest design found still gives {figure:figure} ({msil:msil}). It is limited most by "
    "stage {stage}, with {share:percent}, and by '{name}', with {part:percent}.",
    "tests-unpriced": "The tests have no prices, so the test plan stays as it is.",
    "tests-by-timeline": "Under a timeline the tests stay as they are, and their cost is not counted.",
    "coverage-unpriced": "Today's test coverage, {coverage:g}, has no price, so no design keeps it. Give it "
    "one under Prices and choices.",
    "intervals-tried": "The test intervals tried were {days:every-number} days.",
    "alternative-not-tried": "'{name}' was not tried in place of '{part}': enter its {fields:figures}.",
    "offers-not-tried": "The offers {names:quoted} were not tried. Under Offers, let the search try them.",
    "sil-kept": "Designs that would lower a function's SIL were left out.",
    "sil-may-fall": "The project lets a design lower a function's SIL.",
    "changeover-free": "The change-over hardware of 1oo2D stages and of spare units was taken as free.",
    "all-unpriced": "With no prices given, each device costs 1.",
    "components-unpriced": "No price is given for {names:quoted}, so each costs 1.",
    # The SIL check
    "sil-switchover": "The switch-over of {stages:named} is above the 0.98 that IEC 61508-6 uses, which is "
    "optimistic. The figures at 0.98 are given too.",
    "sil-switchover-level": "At a switch-over of 0.98, '{name}' reaches only {low:sil} in low demand and {high:sil} "
    "in high demand.",
    "unlike-channels": "Stage '{stage}' has unlike channels. Its figures are the worst of each channel standing for "
    "all, and of a channel with the highest of each rate.",
    "sil-standby": "Stage '{stage}' is duty and spare, so it counts as its worse channel alone.",
    "sil-units": "The spare units of stage '{stage}' get no credit: it counts as {needed} × its worst unit.",
    "sil-backups": "A backup is no safety function, so it is not rated and raises no SIL: {names:quoted}.",
    "long-exposure": "Stage '{stage}': one channel alone has a PFDavg of {exposure:.3g}, over 0.05, where the "
    "simplified equations fail.",
    "public-rates": "The rates of {names:quoted} are averages from public reports, and support no SIL claim.",
    "no-sff": "No SFF follows from the rates of {names:quoted}, since no source says how much of them is detected. "
    "The cap is that of the lowest SFF, or the SIL that the maker states beside a PFH.",
    "claimed-sff": "The safe failures of {names:quoted} are assumed, so the cap goes by the SFF that the maker's own "
    "figures give.",
    "sil-service": "In service, {names:quoted} failed more often than the rates that these figures use.",
    "sil-start": "The start failure of {names:quoted} counts in PFDavg, and not in PFH.",
    "sil-past-useful-life": "The lifetime, {hours:duration}, is past the useful life of {names:quoted}.",
    "perfect-proof-test": "The proof test is taken to find every undetected fault (a coverage of 1), which is "
    "optimistic.",
    "unfinished-function": "Function '{name}' is unfinished and is not rated.",
}


def _numbers(values: Sequence[float]) -> str:
    texts = [format_number(value) for value in values]
    return ", ".join(texts if len(texts) <= 6 else [*texts[:3], "…", *texts[-2:]])


_FORMATS: dict[str, Callable[[Any], str]] = {
    "figure": format_figure,
    "factor": format_factor,
    "number": format_number,
    "short": lambda value: format_number(value, 3),
    "percent": lambda share: format_percent(share, 0),
    "numbers": _numbers,
    "every-number": lambda values: listed(map(format_number, values)),
    "figures": lambda fields: listed(FIGURE_WORDS[field] for field in fields),
    "duration": format_duration,
    "msil": msil_name,
    "sil": sil_name,
    "field": lambda field: PROFILE_LABELS[field].words.lower(),
    "changes": lambda fields: ", or ".join(_ONE_CHANGE[field] for field in fields),
    "reason": lambda text: f"The reason given: {text}" if text else "No reason is given.",
    "source": lambda source: f" ({shorten(source, 100, placeholder=' …')})" if source.strip() else "",
    "named": named,
    "quoted": lambda names: named(f"'{name}'" for name in names),
    "obstacle": OBSTACLES.__getitem__,
    "time": _TIMES.__getitem__,
    "unit": lambda field: PROFILE_LABELS[field].unit,
    "setting": lambda pair: ("a coverage of " if pair[0] == "coverage" else "") + with_unit(*pair),
    "findings": lambda findings: "; ".join(sentences(findings)),
}


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec.startswith("count="):
            return counted(value, format_spec.removeprefix("count="))
        return _FORMATS[format_spec](value) if format_spec in _FORMATS else format(value, format_spec)


def sentences(findings: Iterable[Finding]) -> list[str]:
    return [_Formatter().format(SENTENCES[finding.code], **dict(finding.facts)) for finding in findings]
