"""A timeline's phase as a row of texts, and what typing in one of them changes."""

from typing import Any

from engine.markov.life import Conditions
from engine.model import InputError, Phase, Profile
from engine.model.base import storable_text
from engine.model.limits import HOURS_PER_DAY
from engine.model.rates import tidy
from engine.model.timeline import FIELDS_OF_KIND, total
from engine.wording.notation import format_number
from engine.wording.typed import typed_number

COLUMNS = {
    "kind": "Phase",
    "name": "Name",
    "days": "Length [days]",
    "hours": "or [h]",
    "repeat": "Repeats",
    "factor": "Factor",
    "crew_factor": "Crew factor",
    "repair_hours": "Repair [h]",
}


def parsed_change(field: str, text: str) -> dict[str, Any]:
    """What typing `text` in a column changes. A factor that is cleared goes back to the profile's."""
    if field == "name":
        return {"name": storable_text(text).strip()}
    if field in ("factor", "crew_factor", "repair_hours") and not text.strip():
        return {field: None}
    value = typed_number(text, "" if field.endswith("factor") else field)
    if value < 0:
        raise InputError(f"{text.strip()} is negative")
    return {"hours": tidy(value * HOURS_PER_DAY)} if field == "days" else {field: value}


def phase_texts(phase: Phase, profile: Profile) -> list[tuple[str, str | None]]:
    """For each column, what it shows and what an edit starts from. Brackets mark a value from elsewhere."""

    def own(value: float) -> tuple[str, str]:
        return format_number(value), format_number(value, 12)

    texts: list[tuple[str, str | None]] = [(phase.kind.capitalize(), None), (phase.name, phase.name)]
    if phase.kind == "group":
        texts += [(f"({format_number(total(phase.phases, lambda p: p.hours) / HOURS_PER_DAY)})", None), ("", None)]
    else:
        texts += [own(phase.hours / HOURS_PER_DAY), own(phase.hours)]
    texts.append(own(phase.repeat))
    for field, default in (
        ("factor", Conditions.of(phase, profile).factor),
        ("crew_factor", profile.crew_factor),
        ("repair_hours", profile.repair_hours),
    ):
        if field not in FIELDS_OF_KIND[phase.kind]:
            texts.append(("", None))
        elif (value := getattr(phase, field)) is None:
            texts.append((f"({'none' if default is None else format_number(default)})", ""))
        else:
            texts.append(own(value))
    return texts
