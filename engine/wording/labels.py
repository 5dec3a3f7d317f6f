"""The words, symbols and units of the inputs, shared by the window, the report and the workbook."""

import re
from dataclasses import dataclass, replace

from engine.model.component import Provenance
from engine.model.voting import RULES
from engine.wording.notation import format_number


@dataclass(frozen=True)
class Label:
    words: str
    unit: str
    help: str
    symbol: str = ""

    @property
    def title(self) -> str:
        """Plain words first and the symbol second."""
        return f"{self.words}, {self.symbol}" if self.symbol else self.words

    @property
    def heading(self) -> str:
        """The title with its unit, for an axis or a column."""
        return f"{self.title} [{self.unit}]" if self.unit else self.title


PROFILE_LABELS = {
    "storage_days": Label(
        "Storage time", "days", "Time since the equipment was new or overhauled. It is rounded up to whole intervals."
    ),
    "test_interval_days": Label("Test interval", "days", "Time from one periodic test to the next."),
    "standby_days": Label("Wait since the last test", "days", "Time from the last test to the start of the mission."),
    "mission_hours": Label("Mission length", "h", "How long the equipment must work once it is called out."),
    "test_hours": Label("Test running time", "h", "How long each test runs the equipment. Faults arise then too."),
    "coverage": Label("Test coverage", "", "The share, 0 to 1, of stops and detected faults that a test finds."),
    "latent_coverage": Label(
        "Hidden-fault coverage",
        "",
        "The share, 0 to 1, of undetected faults in a working redundant stage that a test finds. "
        "It is 0 unless the test exercises each channel alone. Continuous method only.",
    ),
    "storage_factor": Label("Storage factor", "×", "Failure rates in storage, relative to reference conditions."),
    "environment_factor": Label(
        "Environment factor", "×", "Failure rates in the mission, relative to reference conditions."
    ),
    "crew_factor": Label("Crew factor", "×", "How much the crew's handling raises the mission's failure rates."),
    "repair_hours": Label(
        "Repair in mission",
        "h",
        "Mean time to mend a detected fault of a working stage during the mission. "
        "Leave it empty unless the crew carries spares. Continuous method only.",
    ),
    "step_hours": Label(
        "Time step", "h", "The step of the published method. Its figure depends on it: compare designs at one step."
    ),
    "mission_entry": Label(
        "Mission entry",
        "",
        "The published method scales the state at the start of the mission by the environment factor (immediate) "
        "or by the crew factor (gradual).",
    ),
}

_OWN = " This one is the device's own, in place of the project's. Continuous method only."
DEVICE_LABELS = {
    "tag": Label("Tag", "", "The device's own name on the drawings. No two devices may share one."),
    "quantity": Label("Quantity", "", "How many there are in series. Any one failing counts."),
    "quality_factor": Label("Quality", "×", "A factor on the component's rates for how it was bought and screened."),
    "tested": Label("The test exercises it", "", "If not, no test finds its faults. Continuous method only."),
    **{
        name: replace(
            PROFILE_LABELS[name], help=PROFILE_LABELS[name].help.removesuffix(" Continuous method only.") + _OWN
        )
        for name in ("coverage", "latent_coverage", "storage_factor", "environment_factor")
    },
}

AGGREGATE_LABELS = {
    "rate_per_hour": Label("Total failure rate", "1/h", "All failures of the equipment, at reference conditions.", "λ"),
    "dangerous_share": Label("Dangerous share", "", "Of the faults that leave it working, the dangerous share."),
    "detected_share": Label("Detected share", "", "Of the faults that leave it working, the share that is detected."),
    "stop_share": Label("Immediate-stop share", "", "The share of all failures that stop the equipment at once."),
    "spurious_share": Label("Spurious share of those stops", "", "Of the immediate stops, the spurious share."),
    "degraded_spurious_share": Label(
        "Spurious share of later stops", "", "Of the stops that follow an earlier fault, the spurious share."
    ),
}

KIND_WORDS = ("Safe detected", "Safe undetected", "Dangerous detected", "Dangerous undetected")

STATE_NAMES = (
    "Healthy",
    "Safe detected fault",
    "Dangerous detected fault",
    "Safe undetected fault",
    "Dangerous undetected fault",
    "Dangerous stop",
    "Spurious stop",
)
"""States 1 to 7 of the published method."""

POOL_LABELS = {
    "failure_rate": Label("Failure rate of a unit", "1/h", "How often a healthy unit gets a hidden fault.", "λ"),
    "detection_rate": Label("Detection rate", "1/h", "1 over the mean time that a fault stays hidden.", "λ′"),
    "repair_hours": Label("Repair time", "h", "Mean time from finding a fault to a healthy unit.", "1/μ"),
    "hours": Label("Period", "h", "How long to follow the pool, from new."),
    "stages": Label("Stages", "", "Stages in series. A request must get through each.", "S"),
    "width": Label("Units in each stage", "", "Parallel units. Any one that is healthy and free will do.", "W"),
    "load": Label("Load", "", "The chance, 0 to 1, that a unit is busy.", "A"),
    "efficiency_floor": Label("Efficiency floor", "", "The least share, 0 to 1, of requests that must get through."),
    "campaign_share": Label("Share cleared", "", "The share, 0 to 1, of hidden faults that a campaign clears.", "η"),
}

UNCERTAINTY_LABELS = {
    "error_factor": Label(
        "Error factor", "×", "The 95th percentile of a rate over its median, for parts with none of their own."
    ),
    "draws": Label("Draws", "", "More draws give steadier figures."),
    "seed": Label("Seed", "", "The same seed gives the same draws."),
}

SIL_LABELS = {
    "proof_test_hours": Label("Proof-test interval", "h", "Time between proof tests.", "T"),
    "repair_hours": Label("Repair time", "h", "Mean time to restore a channel once its fault is known.", "R"),
    "proof_coverage": Label("Proof-test coverage", "", "The share, 0 to 1, of undetected faults that it finds.", "P"),
    "lifetime_hours": Label(
        "Lifetime", "h", "How long the faults that no proof test finds stay: until replacement or overhaul.", "TL"
    ),
}


PFM = "PFM_Bavg"
FIGURE = f"Blocking figure, {PFM}"
"""Wherever there is room for plain words before the symbol."""
TERMS = {
    PFM: "The blocking figure: the average chance of being blocked while waiting since the last test, plus that in "
    "the mission. Lower is better.",
    "Published": "The method of the dissertation. Its figure is an index that compares designs.",
    "Continuous": "The same life in continuous time. Its curves are true probabilities.",
    "PFDavg": "The average chance that the function fails dangerously when it is needed.",
    "PFH [1/h]": "Dangerous failures of the function in an hour.",
    "SIL at most": "What the fault tolerance and the weakest device's safe failure fraction allow.",
    "Low demand": "The SIL where the function is needed at most once a year.",
    "High demand": "The SIL where the function is needed more often, or all the time.",
    "Found": "The faults that the record has on its devices.",
    "Expected": "The faults that the tests and missions should have shown, if the claimed rates hold.",
    "Unseen": "Further faults that the claimed rates predict, but that no test could have shown.",
    "Taken": "The factor by which the project's rates have been scaled from the record.",
    "Chance of loss": "That this unit is blocked by the end of the mission, from its own history.",
    "At the record's rates": "The same, if the parts go on failing as often as they have in service.",
    "β": "The share of faults with a common cause, which hit all channels at once.",
}
"""What a short heading of a column means."""


def with_unit(field: str, value: float) -> str:
    unit = PROFILE_LABELS[field].unit
    return f"{format_number(value)} {'day' if unit == 'days' and value == 1 else unit}".strip()


_NUMBER_WORDS = ("no", "one", "two", "three", "four")
_OWN_WORDS = {
    "1oo1": "one channel",
    "1oo2": "either channel trips",
    "1oo2D": "rides through any one fault",
    "2oo2": "both channels must trip",
    "standby": "B takes over when A fails",
}


def voting_name(voting: str) -> str:
    """To a reader, the project file's "standby" is "duty and spare", and its "3of4" is "3 of 4"."""
    return "duty and spare" if voting == "standby" else re.sub(r"(?<=\d)of", " of ", voting)


def voting_text(voting: str) -> str:
    """The name with what it means."""
    rule = RULES[voting]
    if rule.shares_the_work:
        return f"{voting_name(voting)} must work"
    needed, channels = _NUMBER_WORDS[rule.needed], _NUMBER_WORDS[rule.channels]
    words = f"any of {channels} trips" if rule.needed == 1 else f"{needed} of {channels} must trip"
    return f"{voting_name(voting)}: {_OWN_WORDS.get(voting, words)}"


TAKEOVER = Label(
    "Take-over chance",
    "",
    "The chance, 0 to 1, that the crew notices the stop and gets a backup going in time. Continuous method only.",
)
START_FAILURE = Label(
    "Failure to start", "", "The chance, under 1, that it fails when a mission starts. Continuous method only."
)
USEFUL_LIFE = Label("Useful life", "years", "How long its rates hold. It changes no figure, but you are told when.")
PROVENANCE_WORDS: dict[Provenance, str] = {
    "maker": "maker's data",
    "generic": "generic data",
    "estimate": "own estimate",
    "requirement": "a requirement, not data",
}
