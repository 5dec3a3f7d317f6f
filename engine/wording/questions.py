"""What the editor asks before an edit of the chain that may not do what the user thinks."""

from engine.editing.symbols import unlike_parts
from engine.model import Project
from engine.wording.labels import voting_text


def questions_about(before: Project, after: Project) -> list[str]:
    """For an edit that adds or replaces parts, or makes a backup. One that sets the voting says what it wants."""
    earlier, questions = before.stages_by_id(), list[str]()
    needed = {function.name for function in before.functions if function.backs_up is None}
    questions += [
        f"'{function.name}' will no longer have to work, unless '{function.backs_up}' has stopped. Is it only a "
        "backup? If so, share with it every stage that both need, such as the cylinder."
        for function in after.functions
        if function.backs_up is not None and function.name in needed
    ]
    for stage in after.stages:
        if (old := earlier.get(stage.id)) is None or old is stage:
            continue
        if stage.rule.shares_the_work and not old.rule.shares_the_work:
            questions.append(
                f"Stage '{stage.id}' becomes \"{voting_text(stage.voting)}\": all {stage.rule.channels} run, and any "
                "one of them is enough. If the job takes more than one, say how many under Voting."
            )
        if (names := unlike_parts(stage, after.components_by_id())) and not unlike_parts(
            old, before.components_by_id()
        ):
            questions.append(
                f"'{names[0]}' and '{names[1]}' look like different kinds of part. As channels of stage '{stage.id}', "
                "each is taken to do the whole job without the other. If both are needed, put them in series."
            )
    return questions
