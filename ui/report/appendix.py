"""The appendix: what an assessor needs in order to check the report without the program."""

from engine.studies.dossier import Dossier
from engine.studies.markov_view import markov_view
from engine.wording.method import (
    ASSUMPTIONS,
    DEFINITIONS,
    LIMITS,
    METHODS,
    graph_remark,
    matrix_tables,
    mean_time_sentence,
)
from engine.wording.table import Column, Table
from engine.wording.verdict import difference_sentence
from ui.drawing.markov_graph import GRAPH_SIZE, draw_graph
from ui.report.flow import Block, Flow
from ui.text import tr
from ui.theme import LIGHT, SMALL


def appendix(flow: Flow, dossier: Dossier) -> list[Block]:
    terms = [(tr(term), tr(meaning)) for term, meaning in DEFINITIONS]
    blocks = flow.table(Table("Definitions", [Column("Term"), Column("Meaning")], terms), SMALL)
    methods = [*map(tr, METHODS), difference_sentence(dossier.analysis)]
    for title, items in (
        ("The two methods", methods),
        ("Assumptions", map(tr, ASSUMPTIONS)),
        ("Limits", map(tr, LIMITS)),
    ):
        blocks += flow.title(tr(title))
        blocks += [block for item in items for block in flow.text(item, bullet="•", after=3)]

    view, height = markov_view(dossier.project), GRAPH_SIZE.height() * flow.width / GRAPH_SIZE.width() + 6
    blocks += flow.title(tr("The seven states, with rates per hour"))
    blocks.append(Block(height, lambda painter, box: draw_graph(view.q, painter, box, LIGHT)))
    blocks += flow.text(f"{mean_time_sentence(view.mean_hours_to_stop)} {graph_remark(dossier.project)}".strip())
    return blocks + [block for table in matrix_tables(view) for block in flow.table(table, SMALL)]
