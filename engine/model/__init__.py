"""Immutable, validated data. This package imports nothing else of ours."""

from engine.model.chain import Device, Function, Stage
from engine.model.component import Component, EnvironmentRates, FieldData, Origin, Revised
from engine.model.errors import Cancelled, InputError, UnfinishedChainError
from engine.model.machinery import Machinery
from engine.model.profile import Aggregate, Profile
from engine.model.project import Project, new_project
from engine.model.rates import FailHighLow, Rates, Split
from engine.model.settings import CoverageCost, Planning, Pool, ReportDetails, SilSettings
from engine.model.timeline import Phase, Timeline

__all__ = [
    "Aggregate",
    "Cancelled",
    "Component",
    "CoverageCost",
    "Device",
    "EnvironmentRates",
    "FailHighLow",
    "FieldData",
    "Function",
    "InputError",
    "Machinery",
    "Origin",
    "Phase",
    "Planning",
    "Pool",
    "Profile",
    "Project",
    "Rates",
    "ReportDetails",
    "Revised",
    "SilSettings",
    "Split",
    "Stage",
    "Timeline",
    "UnfinishedChainError",
    "new_project",
]
