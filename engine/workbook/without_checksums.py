"""Finds changed rates in a workbook that has no checksums, from what else it holds."""

import math

from engine.model import Component, InputError, Project, Rates, Stage
from engine.model.project import stage_channels
from engine.model.rates import KINDS
from engine.sheets.grid import Cell, Sheet, text_of
from engine.storage.builtin_library import builtin_components
from engine.storage.project_file import fingerprint
from engine.workbook.row_checksum import retyped

PERHAPS_CHANGED = "Its stage was changed in a workbook, so the rates may no longer be the source's."
_STAGE_RESULTS = ("Stage", "Channel λ [FIT]", "SFF")


def with_changes_marked(project: Project, summary: Sheet | None, results: Sheet | None) -> Project:
    if summary and any(fingerprint(project) in row for row in summary.rows):
        return project
    library = {entry.id: entry.fit for entry in builtin_components()}
    suspects = _in_changed_stages_only(project, results) if results else set()
    components = []
    for component in project.components:
        if before := _rates_by_its_basis(component) or library.get(component.library_id):
            component = retyped(component, before)
        elif component.id in suspects and component.origin and PERHAPS_CHANGED not in component.assumption:
            component = component.replace(assumption=f"{component.assumption} {PERHAPS_CHANGED}".strip())
        components.append(component)
    return project.replace(components=components)


def _rates_by_its_basis(component: Component) -> Rates | None:
    if not component.assumed_split:
        return None
    try:
        four = component.assumed_split.of(component.fit.total).four
    except InputError:
        return None
    return component.fit.replace(**dict(zip(KINDS, four, strict=True)))


def _in_changed_stages_only(project: Project, results: Sheet) -> set[str]:
    """The components of stages whose channels no longer have the rates that Results shows."""
    top = next((n for n, row in enumerate(results.rows) if all(header in row for header in _STAGE_RESULTS)), None)
    if top is None:
        return set()
    columns = [results.rows[top].index(header) for header in _STAGE_RESULTS]
    stages, components = project.stages_by_id(), project.components_by_id()
    used: dict[bool, set[str]] = {True: set(), False: set()}
    for row in range(top + 1, len(results.rows)):
        name, totals, sff = (results.cell(row, column) for column in columns)
        if totals is None:
            break
        if stage := stages.get(text_of(name)):
            used[_is_as_shown(stage, components, totals, sff)].update(device.component for device in stage.devices)
    return used[False] - used[True]


def _is_as_shown(stage: Stage, components: dict[str, Component], totals: Cell, sff: Cell) -> bool:
    channels = stage_channels(stage, components)
    try:
        shown = [float(total) for total in text_of(totals).split(" / ")]
    except ValueError:
        return True
    weakest = min((rates.sff for rates in channels if rates.sff is not None), default=0.0)
    known = all(any(math.isclose(rates.total, total, rel_tol=1e-5) for total in shown) for rates in channels)
    return known and (not isinstance(sff, float) or math.isclose(weakest, sff))
