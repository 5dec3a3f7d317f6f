"""What things cost and what the search may change, as rows of an item, its price and its choices."""

from typing import Any

from engine.model import Component, Project, Stage
from engine.studies.improving.choices import lacking_figures, other_votings
from engine.wording.findings import FIGURE_WORDS
from engine.wording.labels import voting_name
from engine.wording.notation import listed
from engine.wording.typed import shown_number

RowKey = tuple[str, Any]
"""What a row stands for: "test" and its index, "intervals", "changeover", or "component" or "stage" and its id."""
Rows = dict[RowKey, list[str]]


def usual_votings_text(stage: Stage) -> str:
    """What the search tries where the user has not said."""
    return "one more spare" if stage.rule.shares_the_work else "those with no less fault tolerance"


def price_rows(project: Project) -> tuple[Rows, Rows, Rows]:
    """Those of the tests, of the components and of the stages."""
    components, planning = project.components_by_id(), project.planning

    def alternative(part: Component, key: str) -> str:
        lacks = listed(FIGURE_WORDS[field] for field in lacking_figures(part, components[key]))
        return components[key].name + (f" (⚠ not tried: enter its {lacks})" if lacks else "")

    def votings(stage: Stage) -> str:
        others = ", ".join(map(voting_name, other_votings(stage, components))) or "none"
        return (
            "–"
            if stage.locked
            else others + (f"  ({usual_votings_text(stage)})" if stage.allowed_votings is None else "")
        )

    tests: Rows = {
        ("test", index): ["One test", shown_number(price.cost), shown_number(price.coverage)]
        for index, price in enumerate(planning.test_costs)
    }
    intervals = "; ".join(map(shown_number, planning.intervals))
    tests["intervals", 0] = ["Intervals to try [days], once a test is priced", "", intervals]
    parts: Rows = {
        ("component", c.id): [
            c.name,
            shown_number(c.cost),
            "; ".join(alternative(c, a) for a in c.alternatives) or "none",
        ]
        for c in (components[key] for used in project.counted_components() for key in (used.id, *used.alternatives))
    }
    changeover = "Change-over hardware, for each stage that is 1oo2D or has a spare"
    stages: Rows = {("changeover", 0): [changeover, shown_number(planning.changeover_cost), ""]}
    stages |= {("stage", s.id): [f"{s.id}, {voting_name(s.voting)}", "", votings(s)] for s in project.counted_stages()}
    return tests, parts, stages
