"""Where a component's rates come from, in words."""

from collections.abc import Iterable

from engine.editing.provenance import is_public
from engine.model import Component, Machinery
from engine.model.machinery import USUAL_DANGEROUS_SHARE
from engine.model.rates import KINDS
from engine.wording.notation import counted, format_factor, format_figure, format_number, format_value, named
from engine.wording.table import Column, Table, Value

WHAT_TO_ASK = "Ask its maker for λSD, λSU, λDD and λDU, or for the MTTFd or the MTBF"
"""Where a part states only a PFH."""
_NAMED_START_FAILURES = {
    5.88e-4: "standby motor pump",
    4.83e-4: "solenoid valve",
    1.23e-3: "hydraulically operated valve",
    1.12e-5: "check valve",
    2.22e-3: "diesel generator",
}
"""Release 1.1.0 offered these by name, and its projects keep only the number."""


def start_failure_text(component: Component) -> str:
    """With its source, where it is a named value and the component has no other record of that."""
    chance, is_recorded = component.start_failure, is_public(component) or "failure to start" in component.assumption
    if is_recorded or chance not in _NAMED_START_FAILURES:
        return format_figure(chance)
    source = "NUREG/CR-6928, 2020 update, second-hand; nuclear plant equipment"
    return f"{format_figure(chance)} ({_NAMED_START_FAILURES[chance]}: {source})"


def assumptions_of(component: Component) -> str:
    """What was assumed to get a component's four rates; empty if nothing."""
    sentences = [*conversion_steps(component), component.assumption]
    if seen := component.field_data:
        sentences.append(
            f"The total is from field data: {counted(seen.failures, 'failure')} in {format_number(seen.hours)} h, "
            f"at {_percent(seen.confidence)} confidence"
            + (", which flatters it: IEC 61508 asks for at least 70 %." if seen.confidence < 0.7 else ".")
        )
    if split := component.assumed_split:
        dangerous, detected = map(_percent, (split.dangerous_share, split.detected_share))
        sentences.append(f"Assumed split of a total rate: {dangerous} dangerous, {detected} detected.")
    if (before := component.before_record) and component.factor_taken != 1:
        sentences.append(
            f"Scaled by {format_factor(before.factor)} from the service record on {before.date or 'an unknown day'}, "
            f"with {counted(before.found, 'fault')} found and {format_number(before.expected, 2)} expected. "
            f"Before that its total was {_fit(before.fit.total)}"
            + (f", and its failure to start {format_figure(before.start_failure)}." if before.start_failure else ".")
        )
    return " ".join(filter(None, sentences))


def high_low_sentence(component: Component) -> str:
    if not (sides := component.fail_high_low):
        return ""
    watched = {"both": "both sides", "none": "neither side"}.get(sides.detects, f"the {sides.detects} side")
    rates = f"Fail high {format_number(sides.high)} FIT and fail low {format_number(sides.low)} FIT"
    return f"{rates} are assigned for a {sides.trip} trip, with {watched} watched."


def conditions_of(component: Component) -> list[str]:
    """What its rates hold for, a line each."""
    life = component.useful_life_years
    return [*component.conditions.splitlines(), *([f"Useful life: {_years(life)}"] if life else [])]


def conversion_steps(component: Component) -> list[str]:
    """How its machinery figures became rates, with every gap that had to be filled."""
    if not (figures := component.machinery):
        return []
    steps = [*_steps(figures), sff_doubt(figures)]
    if not component.follows_its_machinery:
        steps.append("The rates that are entered do not follow from this.")
    return list(filter(None, steps))


def sff_doubt(figures: Machinery) -> str:
    """Empty unless the stated SFF is at odds with the other figures."""
    if not (implied := figures.doubtful_total_by_sff):
        return ""
    if "sff" in figures.totals:
        return f"The stated SFF makes the total {_fit(implied)}, over ten times λD: ask the maker for the MTBF."
    return (
        f"The stated SFF implies a total of {_fit(implied)}, over twice the {_fit(figures.total_fit)} that is used, so "
        "spurious stops may be understated."
    )


def _steps(figures: Machinery) -> list[str]:
    dangerous, total = _fit(figures.dangerous_fit), _fit(figures.total_fit)
    if figures.basis == "pfh":
        return [
            f"λDU = PFH = {format_number(figures.pfh or 0)} per hour = {dangerous}.",
            f"The total is 1 / MTBF = 1 / {_years(figures.mtbf_years or 0)} = {total}, and the rest is taken as λDD.",
            "That split is no evidence of diagnostics, so the component has no SFF."
            + (f" Its maker states SIL {figures.sil}." if figures.sil else ""),
        ]
    steps = [f"λD = {_formula(figures)} = {_fit(figures.channel_fit)}."]
    if figures.counts_operations and figures.counted_operations != figures.operations_per_hour:
        steps.append("Fewer than one operation an hour is taken as one, since idle parts seize.")
    if figures.is_doubled:
        steps.append(f"A fault in either of its two channels stops it, so λD is doubled to {dangerous}.")
    steps.append(
        "No DC is stated, so all of λD is taken as λDU."
        if figures.dc is None
        else f"With a DC of {_percent(figures.dc)}, that share of λD is λDD and the rest λDU."
    )
    rest = "What exceeds λD is taken as λSU. That is assumed, so the SFF is only what the stated figures vouch for."
    return [*steps, f"The total is {_total_formula(figures)} = {total}.", rest]


def _formula(figures: Machinery) -> str:
    figure, operations = getattr(figures, figures.basis), f"0.1 × {format_number(figures.counted_operations)} per hour"
    share = f"{_percent(figures.dangerous_share or USUAL_DANGEROUS_SHARE)} dangerous"
    share += "" if figures.dangerous_share else " (assumed)"
    return {
        "mttfd_years": f"1 / MTTFd = 1 / {_years(figure)}",
        "mttf_years": f"RDF / MTTF = {share} / {_years(figure)}",
        "b10d": f"0.1 C / B10d = {operations} / {figure:,.0f} operations",
        "b10": f"0.1 C × RDF / B10 = {operations} × {share} / {figure:,.0f} operations",
    }[figures.basis]


def _total_formula(figures: Machinery) -> str:
    life = "MTBF" if figures.mtbf_years else "MTTF"
    return {
        "dangerous_share": f"λD / RDF = λD / {_percent(figures.dangerous_share or 0)}",
        "usual_share": "assumed to be 2 λD",
        "mtbf_years": f"1 / {life} = 1 / {_years(figures.mtbf_years or figures.mttf_years or 0)}",
        "sff": f"λDU / (1 − SFF) = λDU / (1 − {_percent(figures.sff or 0)})",
    }[max(figures.totals, key=figures.totals.__getitem__)]


def _fit(rate: float) -> str:
    return f"{format_value(rate)} FIT"


def _years(years: float) -> str:
    return f"{format_number(years)} {'year' if years == 1 else 'years'}"


def _percent(share: float) -> str:
    return f"{format_number(100 * share)} %"


def updates_sentence(entries: Iterable[Component]) -> str:
    """For library entries whose rates the project has neither taken nor recorded; empty where there are none."""
    names = named(f"'{entry.name}'" for entry in entries)
    return names and f"The library has other rates for {names}. The verdict rests on the project's own."


def revised_table(part: Component) -> Table:
    """Its own figures beside the revised ones that were not taken."""
    assert part.revised
    new, revised = part.as_revised(), part.revised
    rows: list[list[Value]] = [[f"λ{k.upper()} [FIT]", getattr(part.fit, k), getattr(new.fit, k)] for k in KINDS]
    rows += [["Failure to start", part.start_failure, new.start_failure]] if revised.start_failure else []
    notes = (
        f"Source: {revised.source}." if revised.source else "",
        f"Reason: {revised.reason}" if revised.reason.strip() else "No reason is given.",
        "They rest on assumptions, so to take them, import their file again." if revised.assumed else "",
    )
    columns = [Column(""), Column("In use", "number"), Column("Revised", "number")]
    return Table(f"Revised rates of {part.name[:100]}, not taken", columns, rows, "\n".join(filter(None, notes)))
