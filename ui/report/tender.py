"""The tender on paper."""

from engine.studies.budgets import Budget
from engine.wording.tender import HOW_TO_FILL_IN, WHAT_TO_SEND, duty_sentences, tender_tables
from ui.report.flow import Block, Flow
from ui.text import tr


def tender_blocks(flow: Flow, found: Budget) -> list[Block]:
    blocks = flow.tables(tender_tables(found))
    blocks += flow.title(tr("Duty")) + flow.bullets(duty_sentences(found.own.project))
    blocks += flow.heading(tr("What to send")) + flow.bullets(WHAT_TO_SEND)
    return blocks + flow.title(tr("How to give the rates")) + flow.bullets(HOW_TO_FILL_IN)
