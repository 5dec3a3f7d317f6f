"""What is unfinished or doubtful in a project that is valid enough to save."""

from collections.abc import Iterator
from dataclasses import dataclass

from engine.model.chain import STANDBY_ROLES, USUAL_TAKEOVER, Stage, channel_letter
from engine.model.errors import UnfinishedChainError
from engine.model.project import LEAST_DETECTED, Project, has_diagnostics


@dataclass(frozen=True)
class Problem:
    """A `blocking` problem withholds the verdict. The last four fields say where it is, as far as they apply."""

    code: str
    message: str
    blocking: bool = False
    function: int | None = None
    stage: str | None = None
    channel: int | None = None
    device: int | None = None


def find_problems(project: Project) -> list[Problem]:
    """Every problem, the blocking ones first."""
    kinds = () if project.aggregate else (_of_functions, _of_backups, _of_stages, _of_tags)
    found = [problem for of_kind in kinds for problem in of_kind(project)]
    if project.active_timeline and not project.active_timeline.mission_count:
        found.append(Problem("no-mission", "The timeline has no mission.", blocking=True))
    return sorted(found, key=lambda problem: not problem.blocking)


def require_finished(project: Project) -> list[Problem]:
    """Raise if the project cannot be given a verdict; otherwise return its lesser problems."""
    problems = find_problems(project)
    blocking = [problem.message for problem in problems if problem.blocking]
    if blocking:
        more = f" ({len(blocking) - 3} more problems follow.)" if len(blocking) > 3 else ""
        raise UnfinishedChainError(" ".join(blocking[:3]) + more)
    return problems


def _of_functions(project: Project) -> Iterator[Problem]:
    counted = set(map(id, project.counted_functions()))
    if not project.functions:
        yield Problem("no-function", "The chain has no functions yet.", blocking=True)
    elif not counted:
        yield Problem("no-function", "All functions are left out of the analysis.", blocking=True, function=0)
    for index, function in enumerate(project.functions):
        if not function.stages:
            yield Problem(
                "empty-function", f"Function '{function.name}' has no stages.", id(function) in counted, index
            )


def _of_backups(project: Project) -> Iterator[Problem]:
    if not (backed_up := project.backed_up()):
        return
    stages, components = project.stages_by_id(), project.components_by_id()
    index_of = {id(function): index for index, function in enumerate(project.functions)}
    for function, backups in backed_up:
        users = {device.component: function.name for key in function.stages for device in stages[key].devices}
        known = set(function.stages)
        for backup in backups:
            index, own = index_of[id(backup)], [stages[key] for key in backup.stages if key not in function.stages]
            name = f"The backup '{backup.name}'"
            if backup.stages and not own:
                message = f"{name} has no stage of its own, so nothing that it needs can fail. Add its parts."
                yield Problem("bare-backup", message, function=index)
            if same := next(
                ((s, d) for s in own if s.id not in known for d in s.devices if d.component in users), None
            ):
                part = same[1].component
                message = (
                    f"{name} uses '{components[part].name}' as '{users[part]}' does, but no common cause is counted "
                    "between them. Draw like parts as channels of one redundant stage, which has a β."
                )
                yield Problem("backup-common-cause", message, stage=same[0].id)
            users = {device.component: backup.name for stage in own for device in stage.devices} | users
            known.update(backup.stages)
            if backup.takeover not in (USUAL_TAKEOVER, function.takeover):
                message = f"{name} has a take-over of its own, which has no effect. That of '{function.name}' counts."
                yield Problem("idle-takeover", message, function=index)


def _of_stages(project: Project) -> Iterator[Problem]:
    counted = {stage.id for stage in project.counted_stages()}
    used = {stage_id for function in project.functions for stage_id in function.stages}
    components = project.components_by_id()
    for stage in project.stages:
        name = f"Stage '{stage.id}'"
        if stage.id not in used:
            yield Problem("unused-stage", f"{name} is in no function, so it does not count.", stage=stage.id)
        for index, channel in enumerate(stage.drawn_channels):
            where = f"{name}: channel {channel_letter(index)}"
            if not channel:
                yield Problem("empty-channel", f"{where} is empty.", stage.id in counted, None, stage.id, index)
            elif not any(c.fit.total or c.start_failure for c in (components[d.component] for d in channel)):
                message = f"{where} has failure rates of 0, so it counts as never failing."
                yield Problem("zero-rates", message, stage=stage.id, channel=index)
        if stage.rule.redundant and stage.beta == 0:
            channels = "identical" if _has_identical_channels(stage) else "redundant"
            message = f"{name} has {channels} channels and a common-cause share (beta) of β = 0, which flatters it."
            yield Problem("zero-beta", message, stage=stage.id)
        if (scored := stage.scored_beta) and stage.beta < scored:
            message = f"{name} has β = {stage.beta:g}, less than the {scored:g} that its recorded score gives."
            yield Problem("beta-below-score", message, stage=stage.id)
        if stage.rule.diagnostic and not has_diagnostics(stage, components):
            message = (
                f"{name} is 1oo2D, which needs diagnostics, but under {100 * LEAST_DETECTED:g} % of a channel's "
                "rate is "
                "detected. If one unit takes over from the other, choose duty and spare."
            )
            yield Problem("no-diagnostics", message, stage=stage.id)
        if (
            stage.role in STANDBY_ROLES
            and 1 < stage.rule.needed < stage.rule.channels
            and not stage.rule.shares_the_work
        ):
            needed, units = stage.rule.needed, stage.rule.channels
            message = (
                f"{name} is {stage.voting}, a vote among signals, which flatters units that share a load. If the job "
                f'takes {needed} of them, choose "{needed} of {units} must work".'
            )
            yield Problem("voting-units", message, stage=stage.id)
        if not stage.rule.redundant and stage.beta:
            yield Problem("idle-beta", f"{name} has one channel, so its β (beta) has no effect.", stage=stage.id)
        if not stage.rule.switches and stage.switchover != 1:
            message = f"{name} is not 1oo2D and has no spare unit, so its switch-over has no effect."
            yield Problem("idle-switchover", message, stage=stage.id)


def _has_identical_channels(stage: Stage) -> bool:
    contents = [tuple(sorted(device.component for device in channel)) for channel in stage.channels]
    return len(set(contents)) < len(contents)


def _of_tags(project: Project) -> Iterator[Problem]:
    """One device in two places would count as two that fail independently."""
    counted = {stage.id for stage in project.counted_stages()}
    first_use: dict[str, str] = {}
    for stage in sorted(project.stages, key=lambda stage: stage.id not in counted):
        for c, channel in enumerate(stage.channels):
            for d, device in enumerate(channel):
                if device.tag in first_use:
                    message = (
                        f"Duplicate tag '{device.tag}' in stage '{stage.id}': stage '{first_use[device.tag]}' "
                        "has it already. A device can be in one place only."
                    )
                    yield Problem("duplicate-tag", message, stage.id in counted, None, stage.id, c, d)
                first_use.setdefault(device.tag, stage.id)
