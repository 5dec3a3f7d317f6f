"""From the rates that an entry states to the four that the model needs."""

from typing import Any

from engine.model import FailHighLow, InputError, Rates, Split
from engine.model.limits import HOURS_PER_YEAR
from engine.model.rates import FIT, KINDS, tidy
from engine.suppliers.choices import Choices
from engine.suppliers.components.checks import check_stated
from engine.suppliers.components.draft import Draft, Lacking
from engine.suppliers.reading import Figure
from engine.suppliers.reading.entries import NOT_SPLIT
from engine.suppliers.remarks import Refusal, as_cause
from engine.suppliers.vocabulary import FOUR, MEANINGS, SIDES
from engine.wording.notation import format_number

_LEAST_USUAL_FIT = 1e-3
_STORED = tuple(Rates.model_fields)
_APPLICATION = (
    "fail-high and fail-low rates depend on the application. Say which side trips (--trip low or high) "
    "and which sides the PLC detects (--detects both, low, high or none)"
)
_ONLY_A_TOTAL = (
    "states {} alone, and no failure rates by class. "
    "Ask its maker for those, or split the total by assumed shares (--split-totals)"
)
_NO_SAFE = "No safe rate is given, so it is taken as 0. Safe failures stop a mission too."
_REST_IS_SAFE = "No safe rate is given, so the rest of the total is taken as λSU. It may hold failures of no effect."


def from_rates(draft: Draft, choices: Choices) -> dict[str, Any]:
    """The component's fields."""
    figures, position = draft.entry.figures, draft.entry.key
    rates = {name: draft.use(name) for name in _STORED if name in figures}
    fields: dict[str, Any] = {}
    if figures.keys() != FOUR or draft.entry.empty:  # else there is nothing to add or to check
        fields = _completed(draft, rates, choices)
    fit = {name: figure.value for name, figure in rates.items()}
    total = sum(fit.get(kind, 0.0) for kind in KINDS)
    if not total:
        draft.doubt(position, "all four rates are 0, so this device would never fail")
    elif total < _LEAST_USUAL_FIT:
        cause = f"the rates sum to {format_number(total)} FIT, which is unusual; check the unit"
        draft.doubt(position, cause, kind="unusual")
    return {"fit": fit, **fields}


def from_total(draft: Draft, name: str, split: Split | None) -> dict[str, Any]:
    """`name` is that of a total rate or of the MTBF."""
    draft.asks, stated = ("split",), "an MTBF" if name == "mtbf" else "a total rate"
    if not split:
        raise Lacking(_ONLY_A_TOTAL.format(stated), draft.entry.key)
    total = draft.use(name)
    draft.doubt(total.position, f"only {stated} is given; it was split by assumed shares")
    fit = total.value
    if name == "mtbf":
        if not total.value:
            raise Refusal("the MTBF must be more than 0", total.position)
        fit = tidy(1 / (HOURS_PER_YEAR * total.value) / FIT)
        draft.assumptions[f"The total is 1 / MTBF = 1 / {format_number(total.value)} years."] = None
    return {"fit": split.of(fit), "assumed_split": split}


def _completed(draft: Draft, rates: dict[str, Figure], choices: Choices) -> dict[str, Any]:
    """Fills in `rates`."""
    entry = draft.entry
    outside = _out_of_range(draft, rates)
    followed = {side for side in SIDES if _fill_from_sum(draft, rates, side)}
    if "du" not in rates and "du" not in entry.empty:
        raise Refusal("no dangerous undetected rate (λDU) was found. Point it out in the import preview", entry.key)
    if not outside and _safe_from_total(draft, rates):
        followed |= {"total", "rate"}
    _say_what_is_zero(draft, rates, () if outside else KINDS)
    fields = {"fail_high_low": _assign(draft, outside, rates, choices)} if outside else {}
    check_stated(draft, rates, followed)
    return fields


def _say_what_is_zero(draft: Draft, rates: dict[str, Figure], expected: tuple[str, ...]) -> None:
    """A rate whose cell is empty, or one of those expected that has no cell."""
    entry = draft.entry
    for name in (name for name in (*_STORED, "high", "low") if name in entry.empty and name not in entry.figures):
        if name not in rates:
            said = f"{draft.places.subject(entry.empty[name])} was empty, and was taken as 0."
            draft.doubt(entry.empty[name], "the rate is empty; it was taken as 0", said)
    absent = [kind for kind in expected if kind not in rates and kind not in entry.empty]
    if {"sd", "su"} <= set(absent):
        draft.doubt(entry.key, as_cause(_NO_SAFE), _NO_SAFE)
        absent = [kind for kind in absent if kind not in SIDES["safe"]]
    for kind in absent:
        said = f"No rate was given for '{MEANINGS[kind]}', so it is taken as 0."
        draft.doubt(entry.key, f"no rate was found for '{MEANINGS[kind]}'; it was taken as 0", said)


def _safe_from_total(draft: Draft, rates: dict[str, Figure]) -> bool:
    """Where a table has both dangerous rates and no place for a safe one, that is the rest of its total."""
    entry = draft.entry
    name = next((name for name in ("total", "rate") if name in entry.figures), None)
    has_safe = not {"safe", *SIDES["safe"]}.isdisjoint({*entry.figures, *entry.empty})
    if not name or has_safe or not rates.keys() >= {"dd", "du"}:
        return False
    total = entry.figures[name]
    parts = [*rates.values(), *(entry.figures[each] for each in ("no_part",) if each in entry.figures)]
    rest = float(f"{total.value - sum(part.value for part in parts):.12g}")
    if total.bound or any(each.fault for each in (total, *parts)) or rest <= 0 or total.is_sum_of(parts):
        return False
    rates["sd"], rates["su"] = draft.use(name)._replace(value=0.0), total._replace(value=rest)
    draft.doubt(total.position, as_cause(_REST_IS_SAFE), _REST_IS_SAFE)
    return True


def _out_of_range(draft: Draft, rates: dict[str, Figure]) -> dict[str, Figure]:
    """Fail high and fail low, unless they are only the parts of a stated λDD."""
    sides: dict[str, Figure] = {name: draft.use(name) for name in ("high", "low") if name in draft.entry.figures}
    detected = [draft.use("detected")] if "detected" in draft.entry.figures else []
    parts, whole = [*sides.values(), *detected], rates.get("dd")
    fits_within = whole and detected and sum(part.value for part in parts) <= whole.value  # beside a further part
    if parts and whole and whole.value and (fits_within or whole.is_sum_of(parts)):
        for figure in list(sides.values())[:1]:
            cause = "fail high and fail low were taken as parts of the stated λDD, and not added to it"
            draft.doubt(figure.position, cause)
        return {}
    for figure in detected:
        _add(rates, "dd", figure)
        draft.doubt(figure.position, "detected failures of no side were put in λDD")
    return sides


def _add(rates: dict[str, Figure], kind: str, figure: Figure) -> None:
    before = rates.get(kind, figure._replace(value=0.0))
    rates[kind] = figure._replace(
        value=tidy(before.value + figure.value), scale=1.0, step=before.last_digit + figure.last_digit
    )


def _assign(draft: Draft, sides: dict[str, Figure], rates: dict[str, Figure], choices: Choices) -> FailHighLow:
    first, draft.asks = next(iter(sides.values())), ("trip", "detects")
    if not (choices.trip and choices.detects):
        raise Refusal(_APPLICATION, first.position)
    stated = {name: figure.value for name, figure in sides.items()}
    try:
        assigned = FailHighLow.checked(stated | {"trip": choices.trip, "detects": choices.detects})
    except InputError as error:
        raise Refusal(error.cause, first.position) from None
    for kind, rate in zip(KINDS, assigned.rates().four, strict=True):
        _add(rates, kind, first._replace(value=rate))
    return assigned


def _fill_from_sum(draft: Draft, rates: dict[str, Figure], side: str) -> bool:
    """Works out what is missing of one side from that side's sum. Returns whether it did."""
    entry, known = draft.entry, [kind for kind in SIDES[side] if kind in rates]
    if side not in entry.figures or len(known) == 2 or (known and entry.figures[side].is_dash):
        return False
    if known:
        _fill_the_rest(draft, rates, side, known[0])
    else:
        _split_by_coverage(draft, rates, side)
    return True


def _fill_the_rest(draft: Draft, rates: dict[str, Figure], side: str, known: str) -> None:
    whole, part, missing = draft.use(side), rates[known], next(kind for kind in SIDES[side] if kind != known)
    if part.value > whole.value and not whole.is_sum_of([part]):
        raise Refusal(f"this sum is less than its part, λ{known.upper()}", whole.position)
    rates[missing] = whole._replace(value=max(0.0, float(f"{whole.value - part.value:.12g}")))
    if missing in draft.entry.empty:
        cause = f"the rate is empty; {format_number(rates[missing].value)} FIT was worked out from the {side} rate"
        draft.doubt(draft.entry.empty[missing], cause, kind="worked out")


def _split_by_coverage(draft: Draft, rates: dict[str, Figure], side: str) -> None:
    whole, name = draft.use(side), "dc" if side == "dangerous" else "dc_safe"
    is_stated = name in draft.entry.figures and not draft.entry.figures[name].is_dash
    if whole.value and not is_stated:
        draft.doubt(whole.position, as_cause(NOT_SPLIT[side]), NOT_SPLIT[side])
    share = draft.use(name).value if is_stated else 0.0
    for kind, part in zip(SIDES[side], (share, 1 - share), strict=True):
        rates[kind] = whole._replace(value=tidy(whole.value * part))
