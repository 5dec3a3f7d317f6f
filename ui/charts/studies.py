"""Charts of the planning studies."""

from collections.abc import Sequence

import numpy as np

from engine.markov.linalg import Array, Indices
from engine.model import Profile
from engine.model.classes import MSIL_BOUNDS, msil_name
from engine.studies.improving.answer import Improvement, Proposal
from engine.studies.sensitivity import Tornado
from engine.studies.sweep import Sweep
from engine.studies.uncertainty import Uncertainty
from engine.studies.what_if import WhatIfAnswer
from engine.wording.improving import front_table
from engine.wording.labels import FIGURE, PFM, PROFILE_LABELS, with_unit
from engine.wording.planning import BASIS_WORDS, sweep_table, swing_words, tornado_table
from ui.charts.chart import INK, Axis, Bars, Chart, Curve, Guideline, HeatMap, Note
from ui.charts.life import compared_lives
from ui.text import tr


def _bounds(*, vertical: bool = False) -> list[Guideline]:
    text = tr("{} to the left") if vertical else tr("{} below this line")
    return [Guideline(text.format(msil_name(msil)), bound, vertical) for msil, bound in MSIL_BOUNDS.items()]


def _span_with_target(figures: Array, target: int) -> tuple[float, float]:
    """Wide enough to show the target's bound."""
    known = np.append(figures[figures > 0], MSIL_BOUNDS[target])
    room = max(1.25, float(known.max() / known.min()) ** 0.12)
    return float(known.min()) / room, float(known.max()) * room**0.5


def what_if_chart(answer: WhatIfAnswer) -> Chart:
    question, profile = answer.question, answer.project.profile
    first = PROFILE_LABELS[question.first]
    if not (result := answer.sweep):
        method = next(iter(answer.lives.values())).method
        lives = {with_unit(question.first, value): life for value, life in answer.lives.items()}
        title = tr("Blocked, by {} ({} method)").format(tr(first.words).lower(), tr(method))
        return compared_lives(title, lives, question.view == "log time")
    if question.view == "map":
        return _heat_chart(result, profile)
    values, *others = (np.array(each, dtype=float) for each in result.axes.values())
    figures = np.where(result.outcomes.lapsed, np.nan, result.outcomes.pfm_avg).reshape(len(values), -1).T
    names = [tr(f"By {BASIS_WORDS[result.method]}")]
    if question.second:
        names = [f"{tr(PROFILE_LABELS[question.second].words)} {with_unit(question.second, v)}" for v in others[0]]
    lines = enumerate(zip(names, figures, strict=True))
    curves = [Curve(name, values, y, i, i, points=len(values) < 40) for i, (name, y) in lines]
    if (own := getattr(profile, question.first)) is not None:
        curves.append(
            Curve(tr("This project"), np.array([own]), np.array([answer.own_figure]), INK, width=0, points=True)
        )
    span = _span_with_target(np.concatenate([curve.y for curve in curves]), answer.project.target_msil)
    title = tr("Blocking figure against {}").format(tr(first.words).lower())
    return Chart(
        title,
        Axis(tr(first.heading), log=0 < 100 * values[0] < values[-1]),
        Axis(FIGURE, True, span),
        curves,
        rules=_bounds(),
        data=sweep_table(result),
    )


def _borders(x: Array, y: Array, classes: Indices) -> Curve:
    """The edges between cells of different class, so a border is exactly where the computed class changes."""
    half_x, half_y = (x[1] - x[0]) / 2, (y[1] - y[0]) / 2
    i, j = np.nonzero(np.diff(classes, axis=0))
    upright = np.stack([x[i] + half_x, x[i] + half_x, x[i], y[j] - half_y, y[j] + half_y, y[j] * np.nan])
    i, j = np.nonzero(np.diff(classes, axis=1))
    level = np.stack([x[i] - half_x, x[i] + half_x, x[i], y[j] + half_y, y[j] + half_y, y[j] * np.nan])
    segments = np.concatenate([upright, level], axis=1)
    return Curve(tr("Class boundary") if segments.size else "", segments[:3].T.ravel(), segments[3:].T.ravel(), INK)


def _heat_chart(result: Sweep, profile: Profile) -> Chart:
    (across, xs), (up, ys) = result.axes.items()
    x, y = np.array(xs, dtype=float), np.array(ys, dtype=float)
    lapsed = result.outcomes.lapsed.reshape(result.grid.shape)
    classes, grid = (
        np.where(lapsed, -1, result.outcomes.msil.reshape(lapsed.shape)),
        np.where(lapsed, np.nan, result.grid),
    )
    notes = []
    for msil in np.unique(classes).tolist():
        cells = np.argwhere(classes == msil)
        i, j = cells[np.abs(cells - cells.mean(0)).sum(1).argmin()]
        anchor = (float(i / (len(x) - 1)), float(j / (len(y) - 1)))
        notes.append(
            Note(
                msil_name(msil) if msil >= 0 else tr("Published method does not apply"),
                x[i],
                y[j],
                (anchor[0], 1 - anchor[1]),
            )
        )
    curves = [_borders(x, y, classes)]
    if None not in (now := [getattr(profile, across), getattr(profile, up)]):
        curves.append(Curve(tr("This project"), np.array(now[:1]), np.array(now[1:]), INK, width=0, points=True))

    def axis(field: str, values: Array) -> Axis:
        half = (values[1] - values[0]) / 2
        return Axis(tr(PROFILE_LABELS[field].heading), span=(values[0] - half, values[-1] + half))

    title = tr("Blocking figure by {} and {}").format(*(tr(PROFILE_LABELS[name].words).lower() for name in result.axes))
    data = sweep_table(result)
    return Chart(title, axis(across, x), axis(up, y), curves, notes=notes, heat=HeatMap(x, y, grid, PFM), data=data)


def tornado_chart(tornado: Tornado) -> Chart:
    swings = tornado.swings[::-1]
    lows = [
        (tornado.base, swing.at_low, place - 0.02, place + 0.38)
        for place, swing in enumerate(swings)
        if swing.at_low >= 0
    ]
    highs = [
        (tornado.base, swing.at_high, place - 0.38, place + 0.02)
        for place, swing in enumerate(swings)
        if swing.at_high >= 0
    ]
    names = [
        f"{name if len(name) < 54 else name[:52] + '…'}  ({low} / {high})"
        for name, low, high in map(swing_words, swings)
    ]
    return Chart(
        tr("Sensitivity of the verdict's figure"),
        Axis(FIGURE),
        Axis("", span=(-0.6, len(swings) + 0.5), names=names),
        bars=[
            Bars(tr("Input at its low value (upper bar)"), lows, 0),
            Bars(tr("At its high value (lower bar)"), highs, 1),
        ],
        rules=[Guideline(tr("Now"), tornado.base, vertical=True)],
        data=tornado_table(tornado),
    )


def uncertainty_chart(result: Uncertainty) -> Chart:
    figures = np.sort(result.figures)
    shares = np.arange(1, len(figures) + 1) / len(figures)
    return Chart(
        tr("Share of draws with a figure below each value"),
        Axis(FIGURE, True, _span_with_target(figures, result.target_msil)),
        Axis(tr("Share of draws"), span=(0, 1.08)),
        [Curve(tr("Share of draws"), figures, shares)],
        rules=_bounds(vertical=True),
    )


def front_chart(found: Improvement, picked: Proposal | None) -> Chart:
    def marked(name: str, proposals: Sequence[Proposal], colour: int, width: float) -> Curve:
        costs, figures = np.array([(p.cost, p.judged) for p in proposals]).reshape(-1, 2).T
        return Curve(name, costs, figures, colour, width=width, points=True)

    curves = [marked(tr("Designs: click one"), found.front, 0, 1.4), marked(tr("Today"), [found.today], INK, 0)]
    curves += [marked(tr("Picked"), [picked], 1, 0)] if picked else []
    figures = np.concatenate([curve.y for curve in curves])
    y_axis = Axis(
        tr("Blocking figure under the checks") if found.under_checks else FIGURE,
        True,
        _span_with_target(figures[np.isfinite(figures)], found.today.verdict.target_msil),
    )
    return Chart(tr("What the money buys"), Axis(tr("Cost")), y_axis, curves, rules=_bounds(), data=front_table(found))
