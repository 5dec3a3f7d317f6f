"""What the editor asks before an edit of the chain that may not do what the user thinks."""

from engine.editing.symbols import unlike_parts
from engine.model import Project


def questions_about(before: Project, after: Project) -> list[str]:
    """For an edit that adds or replaces parts. One that sets the voting says itself what it wants."""
    earlier, questions = before.stages_by_id(), []
    for stage in after.stages:
        if (old := earlier.get(stage.id)) is None or old is stage:
            continue
        if old.rule.standby and len(stage.channels) > len(old.channels):
            questions.append(
                f"With a third channel, stage '{stage.id}' is no longer duty and spare. It becomes {stage.voting}: all "
                "three run, and two must agree. Sensors and logic can vote in that way. Pumps and valves cannot."
            )
        if (names := unlike_parts(stage, after.components_by_id())) and not unlike_parts(
            old, before.components_by_id()
        ):
            questions.append(
                f"'{names[0]}' and '{names[1]}' look like different kinds of part. As channels of stage '{stage.id}', "
                "each is taken to do the whole job without the other. If both are needed, put them in series."
            )
    return questions
