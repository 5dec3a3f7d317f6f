"""One stage under each voting rule."""

from engine.editing.edits import set_voting
from engine.model import InputError, Project
from engine.model.errors import Progress, in_turn, no_progress
from engine.model.voting import RULES, Voting
from engine.studies.assessment import Assessment, Depth, assess


def compare_architectures(
    project: Project, stage_id: str, progress: Progress = no_progress
) -> dict[Voting, Assessment]:
    """The whole project, as it would be after choosing each rule."""
    if stage_id not in {stage.id for stage in project.counted_stages()}:
        raise InputError(f"Stage '{stage_id}' is in no included function, so its voting changes nothing.")
    steps = in_turn(progress, len(RULES))
    return {voting: assess(set_voting(project, stage_id, voting), next(steps), Depth.CHECKS) for voting in RULES}
