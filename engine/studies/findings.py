"""What a study has to say beside its numbers. `engine.wording.findings` has the sentence for each code."""

from dataclasses import dataclass
from typing import Literal

from engine.editing.edits import Place, users_of
from engine.model import Project
from engine.model.problems import Problem

_FIELD_OF_PROBLEM = {
    "zero-beta": "beta",
    "beta-below-score": "beta",
    "idle-beta": "beta",
    "idle-switchover": "switchover",
    "no-diagnostics": "voting",
    "voting-units": "voting",
    "duplicate-tag": "tag",
}


@dataclass(frozen=True)
class Link:
    """Where an input is entered."""

    area: Literal["chain", "library", "profile", "timeline", "service", "method"]
    """The area "method" is no place: following it makes the method that `key` names decide the verdict."""
    key: str = ""
    """In the library a component's id; elsewhere the name of a field, if there is one."""
    place: Place | None = None

    @classmethod
    def to_stage(
        cls, project: Project, stage: str, field: str = "", channel: int | None = None, device: int | None = None
    ) -> "Link":
        """In the first function that uses it."""
        return cls("chain", field, Place(next(iter(users_of(project, stage)), None), stage, channel, device))

    @classmethod
    def to_problem(cls, project: Project, problem: Problem) -> "Link":
        if problem.stage:
            field = _FIELD_OF_PROBLEM.get(problem.code, "")
            return cls.to_stage(project, problem.stage, field, problem.channel, problem.device)
        return cls("timeline") if problem.code == "no-mission" else cls("chain", place=Place(problem.function))


@dataclass(frozen=True, init=False)
class Finding:
    code: str
    facts: tuple[tuple[str, object], ...]
    link: Link | None
    """Only what the user can put right has one. It leads to the place for that."""

    def __init__(self, code: str, link: Link | None = None, **facts: object) -> None:
        object.__setattr__(self, "code", code)
        object.__setattr__(self, "facts", tuple(facts.items()))
        object.__setattr__(self, "link", link)
