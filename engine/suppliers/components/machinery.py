"""From an entry's MTTFd, B10 value or PFH to the model's machinery figures, which give the rates."""

from collections.abc import Iterator
from typing import Any

from engine.model import InputError, Machinery
from engine.model.machinery import LEAST_OPERATIONS_PER_HOUR
from engine.suppliers.choices import Choices
from engine.suppliers.components.draft import Draft, Lacking
from engine.suppliers.reading import Entry
from engine.suppliers.remarks import Refusal
from engine.suppliers.vocabulary import MEANINGS
from engine.wording.provenance import WHAT_TO_ASK, sff_doubt

_BASES = {"mttfd": "mttfd_years", "b10d": "b10d", "b10": "b10", "mttf": "mttf_years", "pfh": "pfh"}
"""In the model's order of preference."""
_FURTHER = {"dangerous_share": "dangerous_share", "dc": "dc", "sff": "sff", "mtbf": "mtbf_years", "mttf": "mttf_years"}
_ONLY_A_PFH = (
    "holds PFH alone, which is only what is left after a device's own redundancy and diagnostics. "
    f"{WHAT_TO_ASK}. An MTBF that you know can be given here (--mtbf-years)"
)
_NEEDS_OPERATIONS = (
    "a B10 value gives a rate only with the number of operations in an hour of running. "
    "Give that number (--operations-per-hour)"
)


def basis_of(entry: Entry) -> str | None:
    """The figure that its rates would come from. One that cannot be read yields to one that can, but not to a PFH."""
    stated = [name for name in _BASES if _is_stated(entry, name)]
    readable = (name for name in stated if not entry.figures[name].fault and name != "pfh")
    return next(readable, next(iter(stated), None))


def from_machinery(draft: Draft, basis: str, choices: Choices) -> dict[str, Any]:
    """The component's fields."""
    entry, figure = draft.entry, draft.entry.figures[basis]
    if basis == "pfh" and not _is_stated(entry, "mtbf"):
        draft.asks = ("mtbf_years",)
        if not choices.mtbf_years:
            raise Lacking(_ONLY_A_PFH, figure.position)
    if not draft.use(basis).value:
        raise Refusal(f"the {MEANINGS[basis]} must be more than 0", figure.position)
    stated: dict[str, Any] = {_BASES[basis]: figure.value}
    stated |= _with_pfh(draft, choices) if basis == "pfh" else _with_life(draft, basis, choices)
    for name in ("sil", "pfh"):  # kept with the component, though the rates may not come from them
        if name in entry.figures and entry.figures[name].value:
            stated[name] = entry.figures[name].value
    try:
        machinery = Machinery.checked(stated)
    except InputError as error:
        raise Refusal(error.cause, figure.position) from None
    if doubt := sff_doubt(machinery):
        draft.doubt(entry.figures["sff"].position, doubt[0].lower() + doubt[1:-1])
    return {"fit": machinery.rates(), "machinery": machinery}


def _is_stated(entry: Entry, meaning: str) -> bool:
    return meaning in entry.figures and not entry.figures[meaning].states_nothing


def _with_pfh(draft: Draft, choices: Choices) -> dict[str, Any]:
    if _is_stated(draft.entry, "mtbf"):
        return {"mtbf_years": draft.use("mtbf").value}
    draft.assumptions["The MTBF was given at import, and is not from the supplier's file."] = None
    return {"mtbf_years": choices.mtbf_years}


def _with_life(draft: Draft, basis: str, choices: Choices) -> dict[str, Any]:
    """What goes with an MTTFd, an MTTF or a B10 value."""
    entry, position = draft.entry, draft.entry.figures[basis].position
    stated: dict[str, Any] = {}
    if basis in ("b10d", "b10"):
        draft.asks = ("operations_per_hour",)
        if not choices.operations_per_hour:
            raise Refusal(_NEEDS_OPERATIONS, position)
        if choices.operations_per_hour < LEAST_OPERATIONS_PER_HOUR:
            draft.doubt(position, "fewer than one operation an hour was taken as one, since idle parts seize")
        stated["operations_per_hour"] = choices.operations_per_hour
    else:
        for other in (name for name in ("b10d", "b10") if _is_stated(entry, name) and basis == "mttfd"):
            cause = "the rates come from the MTTFd, so the wear that this B10 value stands for is not in them"
            draft.doubt(entry.figures[other].position, cause, f"The stated {MEANINGS[other]} was not used.")
    stated |= dict(_further_figures(draft, basis))
    if basis == "b10d" and "dangerous_share" not in stated and _is_stated(entry, "b10"):
        b10, b10d = entry.figures["b10"].value, entry.figures["b10d"].value
        stated |= {"b10": b10, "dangerous_share": b10 / b10d} if 0 < b10 <= b10d else {}
    return stated | {"two_channels": _has_two_channels(draft)}


def _further_figures(draft: Draft, basis: str) -> Iterator[tuple[str, float]]:
    """By the model's names. One that cannot be read is left out, with a warning."""
    for meaning in (name for name in _FURTHER if name != basis and _is_stated(draft.entry, name)):
        figure = draft.entry.figures[meaning]
        if figure.fault:
            draft.doubt(figure.position, f"{figure.fault.cause}; this figure was not used", kind="unused")
        else:
            yield _FURTHER[meaning], draft.use(meaning).value


def _has_two_channels(draft: Draft) -> bool:
    levels = [(draft.entry.figures.get(meaning), least) for meaning, least in (("category", 3), ("hft", 1))]
    if double := next((level for level, least in levels if level and level.value >= least), None):
        cause = "the device has two channels, and a fault in either stops it: the stated dangerous rate was doubled"
        draft.doubt(double.position, cause)
        return True
    for unread in (level for level, _ in levels if level and level.fault):
        cause = "this could not be read, so the device was taken to have one channel. With two, its rates are double"
        draft.doubt(unread.position, cause)
    return False
