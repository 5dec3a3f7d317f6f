"""The input sheets' names and headers. They are a file format: add to them, but never reword one."""

from engine.model.chain import channel_letter
from engine.model.voting import RULES

PROFILE, COMPONENTS, CHAIN, FUNCTIONS, TIMELINE, SETTINGS = (
    "Profile",
    "Components",
    "Chain",
    "Functions",
    "Timeline",
    "Settings",
)

DIAGRAM, DESIGNS = "Diagram", "Designs"

RECORD_SHEETS = {"units": "Units", "events": "Log", "mapping": "Mapping"}
"""The lists of the service record, by their fields. A sheet's headers are the names of its records' fields."""

LAYOUT_FIELD, NEWEST_LAYOUT = "workbook_layout", 2
"""A row of Settings. Layout 1 has no such row, and gives the components on Chain by their ids."""

NOT_SETTINGS = ("profile", "aggregate", "components", "stages", "functions", "designs")
"""The project's fields that other sheets hold."""

PROFILE_HEADERS = ("Input", "Value", "Unit", "Field", "What it means")
SETTINGS_HEADERS = ("Field", "Value")

STAGE_HEADERS = {
    "Stage": "id",
    "Role": "role",
    "Voting": "voting",
    "Common cause β": "beta",
    "Detected β": "beta_detected",
    "Switch-over": "switchover",
    "Stage notes": "notes",
}
CHANNEL_HEADER = "Channel"
CHANNEL_LETTERS = [channel_letter(index) for index in range(max(rule.channels for rule in RULES.values()))]
DEVICE_HEADERS = {
    "Tag": "tag",
    "Component": "component",
    "Quantity": "quantity",
    "Quality factor": "quality_factor",
    "Own storage factor": "storage_factor",
    "Own environment factor": "environment_factor",
    "Exercised by test": "tested",
    "Device notes": "notes",
}
LATER_DEVICE_HEADERS = {"Own test coverage": "coverage", "Own latent coverage": "latent_coverage"}
LATER_STAGE_HEADERS = {
    "β score": "beta_score.score",
    "Reasons for β score": "beta_score.reasons",
    "Allowed votings": "allowed_votings",
    "Locked": "locked",
}
NO_CHOICES = "none"
"""In a cell that lists choices, where an empty cell means the default."""

ALTERNATIVE_STEM, CHECKSUM_HEADER = "Alternative", "Export check"
LABEL_HEADER = "Offered in lists as"
"""On Components, where two share a name: what the drop-down lists offer in place of the names. It is not read back."""

FUNCTION_HEADERS = {"Function": "name", "Included": "included", "Collapsed": "collapsed", "Notes": "notes"}
LATER_FUNCTION_HEADERS = {"Backs up": "backs_up", "Take-over": "takeover"}
STAGE_STEM = "Stage"
"""A function's stages stand in the columns "Stage 1", "Stage 2" and so on."""

LEVEL_HEADER = "Level"
PHASE_HEADERS = {
    "Kind": "kind",
    "Name": "name",
    "Length [h]": "hours",
    "Repeats": "repeat",
    "Factor": "factor",
    "Crew factor": "crew_factor",
    "Repair [h]": "repair_hours",
}

CHARACTERS_A_CELL = 30_000  # a cell holds 32,767


def numbered(stem: str, longest: int) -> list[str]:
    """The headers of a list that runs to the right, with one to spare."""
    return [f"{stem} {number}" for number in range(1, longest + 2)]


def pieces(text: str) -> list[str]:
    """A long text, cut to fit cells."""
    return [text[start : start + CHARACTERS_A_CELL] for start in range(0, len(text), CHARACTERS_A_CELL)]
