"""One stage under other voting rules."""

from engine.editing.channels import can_have
from engine.editing.edits import set_voting
from engine.model import InputError, Project, Stage
from engine.model.chain import STANDBY_ROLES
from engine.model.errors import Progress, in_turn, no_progress
from engine.model.voting import RULES, USUAL_VOTINGS, Voting
from engine.service.factors import with_factors_kept
from engine.studies.assessment import Assessment, Depth, assess


def votings_to_compare(stage: Stage) -> list[Voting]:
    """Where several units must work, a rule with fewer would not do the job, so only the number of spares varies."""
    if stage.rule.shares_the_work and stage.rule.needed > 1:
        votings = [name for name, rule in RULES.items() if rule.shares_the_work and rule.needed == stage.rule.needed]
    else:
        votings = [*USUAL_VOTINGS, "1of3" if stage.role in STANDBY_ROLES else "2oo4", stage.voting]
    return [voting for voting in dict.fromkeys(votings) if can_have(stage, voting)]


def compare_architectures(
    project: Project, stage_id: str, progress: Progress = no_progress
) -> dict[Voting, Assessment]:
    """The whole project, as it would be after choosing each rule."""
    if stage_id not in {stage.id for stage in project.counted_stages()}:
        raise InputError(f"Stage '{stage_id}' is in no included function, so its voting changes nothing.")
    votings = votings_to_compare(project.stages_by_id()[stage_id])
    steps, project = in_turn(progress, len(votings)), with_factors_kept(project)
    return {voting: assess(set_voting(project, stage_id, voting), next(steps), Depth.CHECKS) for voting in votings}
