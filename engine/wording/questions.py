"""What the editor asks before an edit of the chain that may not do what the user thinks."""

from collections.abc import Container

from engine.editing.symbols import unlike_parts
from engine.model import Project
from engine.model.problems import find_problems
from engine.wording.labels import voting_text
from engine.wording.notation import named


def questions_about_voting(before: Project, after: Project) -> list[str]:
    """Where pumps or supplies that share a load are made to vote as signals do."""
    earlier = find_problems(before)
    return [each.message for each in find_problems(after) if each.code == "voting-units" and each not in earlier]


def questions_about_deleting(project: Project, functions: Container[int | None]) -> list[str]:
    """Where backups that are not selected would go with their function."""
    names = {function.name for at, function in enumerate(project.functions) if at in functions}
    backups = [f"'{each.name}'" for each in project.functions if each.backs_up in names and each.name not in names]
    return [f"A function's backups are deleted with it: {named(backups)}."] if backups else []


def questions_about(before: Project, after: Project) -> list[str]:
    """For an edit that adds or replaces parts, or makes a backup."""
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
