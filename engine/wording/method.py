"""The method as a report states it: terms, assumptions, limits and the seven-state matrices."""

import math

import numpy as np

from engine.markov.linalg import Array
from engine.model import Project
from engine.studies.markov_view import MarkovView
from engine.wording.notation import format_duration, format_number
from engine.wording.table import Column, Table, Value

SPELT_OUT = (
    "MSIL: Military Safety Integrity Level. "
    "PFM_Bavg, the blocking figure: average probability of a failure in a mission that blocks operation."
)

DEFINITIONS = (
    ("Blocked", "A stage of an included function has stopped, dangerously or spuriously, and no backup stands in."),
    (
        "PFM_Bavg",
        "The blocking figure, or average probability of a failure in a mission that blocks operation: the average "
        "chance of being blocked in the wait since the last test, plus that during the mission. It is an index.",
    ),
    (
        "MSIL",
        "Military Safety Integrity Level, the class of PFM_Bavg: "
        "1 below 1e-3, 2 below 1e-4, 3 below 1e-5, 4 below 1e-6.",
    ),
    ("Wait", 'The storage between the last test and the mission. The dissertation calls it "standby".'),
    (
        "λSD, λSU, λDD, λDU",
        "Failure rates: safe or dangerous, detected or undetected. 1 FIT is 1e-9 per hour, and a year is 8760 h.",
    ),
    (
        "Device, channel, stage",
        "A device's rates are its component's × quantity × quality factor. A channel is devices in series. A stage "
        "is one or more channels with a voting rule, and counts once however many functions share it.",
    ),
    ("MooN", "M safe faults stop the stage spuriously; N − M + 1 dangerous faults stop it dangerously."),
    (
        "1oo2D",
        "Two channels that ride through one fault of any kind. The second fault stops the stage, on its own side.",
    ),
    ("Duty and spare", "Channel A is on duty, and B takes over when A fails. Until then B ages as in storage."),
    ("K of N", "N units run, and K must work. A fault of any kind loses one unit."),
    (
        "Backup, take-over",
        "A backup is a function that stands in after any stop of another, if the crew's take-over succeeds. That is "
        "drawn once for all the backups of a function. A stage that both use stops both.",
    ),
    ("Start failure", "The chance that a device fails when a mission starts. It is dangerous and undetected."),
    ("Checks", "The verdict worked out again with one kind assumption taken back, and then with all of them."),
    ("Margin", "The value at which one input, made worse while the rest stay, misses a target that is met."),
    ("Draws", "The verdict worked out many times, with each component's rates drawn at random around those entered."),
    ("β", "The share of faults with a common cause, which stop a redundant stage at once."),
    (
        "Switch-over",
        "The chance that a 1oo2D stage rides through a first detected fault, or that a spare unit takes over.",
    ),
    (
        "Test coverage",
        "The chance that a test can find a stop or a detected fault. Hidden-fault coverage is the same for an "
        "undetected fault of a working stage.",
    ),
    (
        "SFF",
        "1 − λDU / total. The 2010 form leaves out no-effect and annunciation failures; the 2000 form counts them "
        "as safe.",
    ),
    (
        "Fingerprint",
        "The start of a SHA-256 digest of the project's inputs, without this report's own details. Equal inputs "
        "give equal fingerprints.",
    ),
)


METHODS = (
    "Published method (J. Neszveda, PhD dissertation, ZMNE, 2011). One seven-state chain with the rates Q below. "
    "Storage "
    "advances by I + hQ, where h = storage factor × time step. Each test runs I + Q for its hours, then moves "
    "coverage / 4 of the visible faults, less one step's worth, back to state 1. The waiting part is the mean of the "
    "two "
    "stop states over the wait, divided by h. The state's distance from healthy is then scaled by f / h, where f is "
    "the environment factor (the crew factor for a gradual entry), and the mission advances hourly by the "
    "mission matrix.",
    "For a chain, Q is the sum over the stages. A fault that stops its stage leads from state 1 to a stop; any other "
    "leads to the state of its kind, which is left at the rate of the second faults that would stop the stage. A "
    "redundant stage adds β × its channels' rates, from state 1 straight to a stop.",
    "Continuous method. Each stage is a Markov chain in continuous time, and P(blocked) = 1 − Π(1 − P(stage stopped)). "
    "With backups it is the exact chance that a function has stopped and none stands in, a shared stage counting once. "
    "Rates are multiplied by the storage factor in storage, by 1 in a test, and by environment factor × crew factor in "
    "the mission. A fault is marked findable or not when it arises. A test clears findable faults, and renews a stage "
    "whose stop is findable.",
)


ASSUMPTIONS = (
    "Failure rates are constant. There is no ageing, no damage done by a test, no repair downtime, and no "
    "start failure but those entered.",
    "A test works the equipment, so it finds a stop at the stated coverage even where diagnostics missed the "
    "fault. The repair renews the stage.",
    "Stages share no common cause, and either channel of one stage can feed either channel of the next. Parts that "
    "work only with their own channel must be drawn in series in that channel, within one stage.",
    "A channel holds one fault at a time.",
    "Whether a 1oo2D stop is called dangerous or spurious goes by the later fault. This does not affect the chance "
    "of being blocked.",
)


LIMITS = (
    "The published figure depends on its time step, and hardly on the storage factor. It compares designs at one "
    "step, and is not a probability.",
    "The published method ignores hidden-fault coverage, repair in the mission, the switch-over, start failures, and "
    "a device's own factors and coverages or that it is not tested. It takes duty and spare as 1oo2D, sees no third "
    "fault in a stage, and leaves out backups.",
    "The chance of losing a mission is the continuous method's 'blocked at mission end', which can exceed PFM_Bavg.",
    "The figures are no better than the failure rates that were entered. Systematic faults and software are not "
    "covered.",
    "MSIL is not a class of IEC 61508. Neither this report nor the program is a certification.",
)


_SHORT_NAMES = ("1 healthy", "2 SD", "3 DD", "4 SU", "5 DU", "6 dang.", "7 spur.")


def _table(title: str, matrix: Array, note: str) -> Table:
    columns = [Column("From \\ to"), *(Column(name, "entry") for name in _SHORT_NAMES)]
    rows = [[name, *row] for name, row in zip(_SHORT_NAMES, (matrix + 0.0).tolist(), strict=True)]
    return Table(title, columns, rows, note)


def matrix_tables(view: MarkovView) -> list[Table]:
    """Q, then the storage, test and mission matrices."""
    q, profile = view.q, view.profile
    h, running = profile.storage_factor * profile.step_hours, profile.environment_factor * profile.crew_factor
    factors = f"{format_number(profile.environment_factor)} × {format_number(profile.crew_factor)}"
    return [
        _table("Rates Q [1/h]", q, "At reference conditions. Each row sums to 0."),
        _table("Storage matrix", np.eye(7) + h * q, f"I + hQ for one step, with h = {format_number(h)}."),
        _table("Test matrix", np.eye(7) + q, "I + Q for one hour of testing."),
        _table("Mission matrix", np.eye(7) + running * q, f"I + {factors} × Q for one hour of mission."),
    ]


def stop_figures_table(view: MarkovView) -> Table:
    mean = view.mean_hours_to_stop
    note = "With no tests. A chain's figures are by the continuous method, since the seven states would flatter it."
    rows: list[list[Value]] = [
        ["Mean time to a stop", f"{mean:,.0f} h" if mean < 1e12 else format_duration(mean)],
        ["That is", format_duration(mean) if math.isfinite(mean) else "–"],
        ["Dangerous, average", view.dangerous_avg],
        ["Spurious, average", view.spurious_avg],
    ]
    return Table("With no tests", [Column("Figure"), Column("Value", "figure")], rows, note)


def graph_remark(project: Project) -> str:
    """What the seven states leave out that the mean time has. Empty where there is nothing."""
    return "The seven states leave out the backups, which the mean time counts." if project.backed_up() else ""


def mean_time_sentence(mean_hours: float) -> str:
    return f"Mean time to a stop at reference conditions, with no tests: {format_duration(mean_hours)}."
