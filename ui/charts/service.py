"""The chart of a service record's evidence."""

from collections.abc import Sequence

import numpy as np

from engine.service.evidence import Evidence
from engine.wording.service import evidence_table
from ui.charts.chart import INK, Axis, Bars, Chart, Curve, Guideline
from ui.text import tr

MOST_COMPONENTS = 12
_LOWEST_SHOWN = 0.01
_LONGEST_NAME = 36


def _shortened(name: str) -> str:
    """Like names differ at their end, so the first words go."""
    return name if len(name) <= _LONGEST_NAME else "…" + name[-_LONGEST_NAME:].split(" ", 1)[-1]


def evidence_chart(ranked: Sequence[Evidence]) -> Chart:
    """The first few components, from the top down: each one's factor within its interval."""
    shown = list(enumerate(ranked[:MOST_COMPONENTS][::-1]))
    names = [_shortened(each.component.name) for _, each in shown]

    def bars(name: str, is_worse: bool) -> Bars:
        ends = ((at, np.maximum(each.interval, _LOWEST_SHOWN)) for at, each in shown if each.is_worse == is_worse)
        return Bars(name, [(low, high, at - 0.25, at + 0.25) for at, (low, high) in ends], int(is_worse))

    factors = np.maximum([each.factor for _, each in shown], _LOWEST_SHOWN)
    highest = max((10.0, *(each.interval[1] for _, each in shown)))
    return Chart(
        tr("How often each part fails, against its claim")
        + (tr(" (the first {})").format(len(shown)) if len(ranked) > len(shown) else ""),
        Axis(tr("Times as often as claimed"), True, (_LOWEST_SHOWN, 1.5 * highest)),
        Axis("", span=(-0.6, len(shown) + 0.1), names=names),
        [Curve(tr("Factor"), factors, np.arange(float(len(shown))), INK, width=0, points=True)],
        bars=[
            each for each in (bars(tr("90 % interval"), False), bars(tr("Of a part that is worse"), True)) if each.boxes
        ],
        rules=[Guideline(tr("As claimed"), 1.0, vertical=True)],
        data=evidence_table(ranked),
    )
