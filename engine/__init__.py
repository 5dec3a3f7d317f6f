"""The MSIL engine. It never imports Qt. The names here are its public API; see docs/python-api.md.

>>> import engine, resources
>>> project = engine.load_project(resources.example("published-case").path)
>>> engine.analyse(project).verdict.msil
1
"""

from engine.api import analyse, load_project, plan, sil_check, sweep
from engine.markov.trajectory import Trajectory, trajectories
from engine.model import Cancelled, InputError, Pool, Profile, Project, UnfinishedChainError
from engine.released import Analysis
from engine.storage.project_file import fingerprint, save_project
from engine.studies.contributions import contributions
from engine.studies.hidden_faults import hidden_faults
from engine.studies.results import Verdict
from engine.version import __version__

__all__ = [
    "Analysis",
    "Cancelled",
    "InputError",
    "Pool",
    "Profile",
    "Project",
    "Trajectory",
    "UnfinishedChainError",
    "Verdict",
    "__version__",
    "analyse",
    "contributions",
    "fingerprint",
    "hidden_faults",
    "load_project",
    "plan",
    "save_project",
    "sil_check",
    "sweep",
    "trajectories",
]
