"""The public functions whose results carry sentences, and the one that opens either kind of project file."""

from collections.abc import Mapping, Sequence

from engine.markov.linalg import Array
from engine.model import InputError, Project
from engine.model.errors import Progress, no_progress
from engine.released import Analysis, SilCheck, Solution, Sweep
from engine.storage.files import OLE_MARK, ZIP_MARK, PathLike, collector_paused, read_bytes
from engine.storage.project_file import parse_project
from engine.studies import analysis, planning, sil
from engine.studies import sweep as sweeping
from engine.studies.batch import Basis


def analyse(project: Project, progress: Progress = no_progress) -> Analysis:
    """Both methods, the verdict and the warnings. Raises `UnfinishedChainError` where there can be no verdict."""
    return Analysis(**vars(analysis.analyse(project, progress)))


def plan(project: Project, progress: Progress = no_progress) -> Solution:
    """The longest whole-day test interval, up to the storage time, whose verdict meets the target."""
    return Solution.of(project, planning.limits(project, progress))


def sil_check(project: Project) -> SilCheck:
    """The conventional SIL check of each function."""
    return SilCheck.of(sil.sil_check(project))


def sweep(
    project: Project,
    vary: Mapping[str, Sequence[sweeping.Setting] | Array],
    method: Basis = "verdict",
    progress: Progress = no_progress,
) -> Sweep:
    """The figures at every combination of some profile fields' values."""
    return Sweep(**vars(sweeping.sweep(project, vary, method, progress)))


@collector_paused()
def load_project(path: PathLike, progress: Progress = no_progress) -> Project:
    """Read a `.msil` file, or a workbook that `msil export` wrote."""
    data = read_bytes(path)
    try:
        if data.startswith((ZIP_MARK, OLE_MARK)):
            from engine.workbook.reading import read_project  # the spreadsheet readers are slow to import

            return read_project(path, progress)
        return parse_project(data)
    except InputError as error:
        raise error.in_file(path) from None
