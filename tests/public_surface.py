"""Lists all that a program can rely on: names, arguments, attributes, flags and JSON fields, one fact to a line.

To pin a release, run this with that release's folder as the working directory, and keep what it prints in
tests/fixtures/released. It imports nothing of the tests, so that it runs under any release.
"""

import argparse
import contextlib
import dataclasses
import inspect
import io
import json
import os
import sys
from pathlib import Path

import pydantic

FIXTURES = Path(__file__).absolute().parent / "fixtures"
AXIS, STAGE = (FIXTURES / "cases" / f"{name}.msil" for name in ("single-axis", "stage-1oo2D"))
COMMANDS = {
    "analyse": [[AXIS], [STAGE], [FIXTURES / "version-1" / "every-field.msil"]],
    "plan": [[AXIS]],
    "sil": [[AXIS]],
    "improve": [[STAGE]],
    "compare": [[STAGE, FIXTURES / "cases" / "stage-1oo2.msil"]],
    "budget": [[AXIS]],
    "service": [[FIXTURES / "cases" / "pump-fleet.msil", "--on", "2026-12-07"]],
    "import": [[FIXTURES / "sheets" / "rows.csv"]],
    "hidden-faults": [["--failure-rate", 1e-4, "--detection-rate", 1e-3, "--repair-hours", 8, "--hours", 8760]],
}
DEEPEST = 4


def arguments_of(name, function):
    """Each by name, by position, and whether it may be left out; and all that may not."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except ValueError:
        return
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    for place, parameter in enumerate(named):
        yield f"{name}() takes {parameter.name}" + ("" if parameter.kind is parameter.KEYWORD_ONLY else f" at {place}")
    yield f"{name}() needs {json.dumps([p.name for p in named if p.default is p.empty])}"


def attributes_of(path, value, depth=0):
    """Of a result and of the results within it."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple) and not hasattr(value, "_fields"):
        for item in value[:1]:
            yield from attributes_of(f"{path}[]", item, depth)
        return
    if not type(value).__module__.startswith("engine") or isinstance(value, int) or depth > DEEPEST:
        return
    if dataclasses.is_dataclass(value):
        yield from (f"{path} has the field {field.name}" for field in dataclasses.fields(value))
    for name in sorted(name for name in dir(value) if not name.startswith("_") and name not in dir(pydantic.BaseModel)):
        yield f"{path}.{name}"
        if callable(inner := getattr(value, name)):
            yield from arguments_of(f"{path}.{name}", inner)
        elif not isinstance(inner, pydantic.BaseModel) or (path.startswith("project") and name != "designs"):
            yield from attributes_of(f"{path}.{name}", inner, depth + 1)


def python_facts():
    import engine

    for name in engine.__all__:
        yield f"engine.{name}"
        if callable(public := getattr(engine, name)):
            yield from arguments_of(f"engine.{name}", public)
    project, every = engine.load_project(AXIS), engine.load_project(FIXTURES / "version-1" / "every-field.msil")
    analysis = engine.analyse(project)
    results = {
        "project": project,
        "analyse()": analysis,
        "analyse(timeline).missions": engine.analyse(every).missions,
        "plan()": engine.plan(project),
        "sil_check()": engine.sil_check(project),
        "sweep()": engine.sweep(project, {"coverage": [0.5, 0.9]}),
        "contributions()": engine.contributions(analysis),
        "trajectories()": engine.trajectories(project),
        "hidden_faults()": engine.hidden_faults(engine.Pool()),
    }
    for path, result in results.items():
        yield from attributes_of(path, result)
        if hasattr(result, "to_dict"):
            yield from json_fields(f"{path}.to_dict()", result.to_dict())
    yield from (f"dict(project) has {name}" for name in dict(project))


def json_fields(path, value):
    if isinstance(value, dict):
        for name, inner in value.items():
            yield from json_fields(f"{path}/{name}", inner)
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from json_fields(f"{path}[]", inner)
    kinds = {dict: "an object", list: "a list", tuple: "a list", str: "a text", bool: "true or false"}
    yield path if value is None else f"{path} is {kinds.get(type(value), 'a number')}"
    yield path


def command_facts():
    import main
    from engine.cli.arguments import build_parser

    parser = build_parser(*[None] * len(inspect.signature(build_parser).parameters))
    (commands,) = (action.choices for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    for name, command in commands.items():
        for action in command._actions:
            for flag in action.option_strings or [f"<{action.dest}>"]:
                yield from (f"msil {name} {flag} {choice}".strip() for choice in ("", *(action.choices or ())))
        needed = [max(action.option_strings, default=action.dest) for action in command._actions if action.required]
        yield f"msil {name} needs {json.dumps(needed)}"
        for arguments in COMMANDS.get(name, ()):
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                main.main([name, *map(str, arguments), "--json"])
            yield from json_fields(f"msil {name} --json: ", json.loads(printed.getvalue()))


def facts():
    return sorted({*python_facts(), *command_facts()})


if __name__ == "__main__":
    sys.path[0] = os.getcwd()
    print("\n".join(facts()))
