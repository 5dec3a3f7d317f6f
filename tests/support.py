"""Helpers that the tests share."""

import json
import random
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import engine
import resources
from engine.storage.project_file import project_from_data

ROOT = Path(__file__).parent.parent
FIXTURES = ROOT / "tests" / "fixtures"
EXPECTED = json.loads((FIXTURES / "cases" / "expected.json").read_text(encoding="utf-8"))
EXPECTED = {name: figures for name, figures in EXPECTED.items() if (FIXTURES / "cases" / f"{name}.msil").exists()}
VOTINGS = {"1oo1": 1, "1oo2": 2, "1oo2D": 2, "2oo2": 2, "2oo3": 3, "1oo3": 3, "standby": 2}
LARGER_VOTINGS = (
    *("3oo3", "1oo4", "2oo4", "3oo4", "4oo4"),
    *(f"{n - spare}of{n}" for n in range(2, 9) for spare in (1, 2, 3) if spare < n),
)


def channels_of(voting):
    return VOTINGS.get(voting) or int(voting[3])


def like_channels(first, count):
    return [[device | {"tag": f"{device['tag']}{c}"} for device in first] for c in range(count)]


def near(expected, rel=1e-9):
    """Relative only: pytest's default absolute tolerance would pass any two tiny probabilities."""
    return pytest.approx(expected, rel=rel, abs=0)


def case_path(name):
    return FIXTURES / "cases" / f"{name}.msil"


def trap(name):
    return case(f"traps/{name}")


def case_data(name):
    return json.loads(case_path(name).read_text(encoding="utf-8"))


def case(name):
    return engine.load_project(case_path(name))


def example(name):
    return engine.load_project(resources.example(name).path)


def one_stage(voting="1oo1", profile=None, stage=None, **fit):
    """A project of one stage with like channels."""
    channels = [[{"tag": f"D{i}", "component": "c"}] for i in range(channels_of(voting))]
    return project_from_data(
        {
            "format": "msil-project",
            "version": 1,
            "profile": profile or {},
            "components": [{"id": "c", "name": "Component", "fit": fit}],
            "stages": [{"id": "S", "role": "logic", "voting": voting, "channels": channels, **(stage or {})}],
            "functions": [{"name": "F", "stages": ["S"]}],
        }
    )


def random_chain(seed, scale=1.0, stages=4, votings=tuple(VOTINGS)[:6]):
    """A project's plain data, with unlike channels, shared stages and every option."""
    rng = random.Random(seed)
    components = [
        {
            "id": f"c{i}",
            "name": f"Part {i}",
            "fit": {k: rng.choice([0, 1, 1, 1]) * rng.uniform(5, 3000) * scale for k in ("sd", "su", "dd")}
            | {"du": rng.uniform(5, 300) * scale},
        }
        for i in range(6)
    ]

    def device(tag):
        options = {"quantity": rng.randint(1, 4), "quality_factor": rng.choice([0.4, 2])}
        options |= {"storage_factor": rng.uniform(0, 0.5), "environment_factor": rng.uniform(1, 9)}
        return {"tag": tag, "component": f"c{rng.randrange(6)}"} | {
            k: v for k, v in options.items() if rng.random() < 0.3
        }

    def stage(name):
        voting = rng.choice(votings)
        channels = [[device(f"{name}-{c}{d}") for d in range(rng.randint(1, 2))] for c in range(channels_of(voting))]
        channels = like_channels(channels[0], len(channels)) if len(channels) > 3 else channels
        made = {"id": name, "role": "logic", "voting": voting, "channels": channels}
        made |= {"beta": rng.choice([0, rng.uniform(0, 0.1)])} if len(channels) > 1 else {}
        return made | ({"switchover": rng.choice([1, 0.9])} if "oo" not in voting or voting == "1oo2D" else {})

    names = [f"S{i}" for i in range(stages)]
    profile = {
        "storage_days": rng.uniform(100, 500),
        "test_interval_days": rng.uniform(20, 90),
        "standby_days": rng.choice([0, rng.uniform(1, 60)]),
        "mission_hours": rng.uniform(4, 200),
        "test_hours": rng.choice([0, rng.uniform(1, 9)]),
        "coverage": rng.choice([0, 1, rng.random(), rng.random()]),
        "latent_coverage": rng.choice([0, rng.random()]),
        "storage_factor": rng.uniform(0.05, 0.5),
        "environment_factor": rng.uniform(1, 5),
        "crew_factor": rng.uniform(1, 3),
        "repair_hours": rng.choice([None, rng.uniform(6, 30)]),
        "step_hours": rng.choice([24, 48]),
        "mission_entry": rng.choice(["immediate", "gradual"]),
    }
    functions = [{"name": "A", "stages": names}, {"name": "B", "stages": names[:2]}]
    chain = {"components": components, "stages": [stage(name) for name in names], "functions": functions}
    return {"format": "msil-project", "version": 1, "profile": profile} | chain


def hydraulic_chain(seed, scale=1.0, stages=4, votings=tuple(VOTINGS)):
    """A `random_chain` with start failures, own coverages and untested devices; some stages have like channels."""
    data, rng = random_chain(seed, scale, stages, votings), random.Random(-seed)
    for component in data["components"]:
        component["start_failure"] = rng.choice([0, 1, 1]) * rng.uniform(1e-5, 3e-3) * scale
    data["components"][0] |= {"fit": {}, "start_failure": 1e-3 * scale}
    for stage in data["stages"]:
        for device in (device for channel in stage["channels"] for device in channel):
            options = {"coverage": rng.random(), "latent_coverage": rng.random(), "tested": False}
            device |= {name: value for name, value in options.items() if rng.random() < 0.25}
        if rng.random() < 0.4 or len(stage["channels"]) > 3:
            stage["channels"] = like_channels(stage["channels"][0], len(stage["channels"]))
    return data | {"version": 2}


def with_backups(data, seed):
    """The same stages in up to three functions with up to two backups each, which share them at random."""
    rng, ids, functions = random.Random(seed + 0.25), [stage["id"] for stage in data["stages"]], []
    for number in range(rng.randint(1, 3)):
        own = rng.sample(ids, rng.randint(1, max(1, len(ids) // 2)))
        functions.append({"name": f"F{number}", "stages": own, "takeover": rng.choice([0.6, 0.9, 0.99, 1, 1])})
        for backup in range(rng.randint(0 if number else 1, 2)):
            others = [key for key in ids if key not in own or rng.random() < 0.2]
            stages = rng.sample(others, rng.randint(1, min(3, len(others))))
            functions.append({"name": f"F{number}.{backup}", "stages": stages, "backs_up": f"F{number}"})
    for function in functions[2:]:
        function["included"] = rng.random() < 0.85
    return data | {"version": 3, "functions": functions}


def crane_with_hand_backups():
    """Each axis can be worked by a hand pump that they all share, and a lever valve of its own."""
    data = case_data("crane")
    roles = {stage["id"]: stage["role"] for stage in data["stages"]}
    axes = [f for f in data["functions"] if any(roles[key] == "actuator" for key in f["stages"])][:6]
    assert len(axes) == 6
    data["components"] += [{"id": key, "name": key, "fit": {"su": 300, "du": 300}} for key in ("hand pump", "lever")]
    for key, part in (("HAND", "hand pump"), *((f"LEVER{n}", "lever") for n in range(6))):
        data["stages"].append(
            {"id": key, "role": "supply", "voting": "1oo1", "channels": [[{"tag": key, "component": part}]]}
        )
    for number, axis in enumerate(axes):
        moved = [key for key in axis["stages"] if roles[key] == "actuator"][-1]
        stages = ["HAND", f"LEVER{number}", moved]
        data["functions"].append({"name": f"{axis['name']} by hand", "stages": stages, "backs_up": axis["name"]})
    return data | {"version": 3}


def single_parts(functions, rates):
    """Plain data in which each stage is one part with a λDU. `rates` has those, by the stage's id."""
    return {
        "format": "msil-project",
        "version": 3,
        "verdict_method": "continuous",
        "components": [{"id": key, "name": key, "fit": {"du": rate}} for key, rate in rates.items()],
        "stages": [
            {"id": key, "role": "actuator", "voting": "1oo1", "channels": [[{"tag": key, "component": key}]]}
            for key in rates
        ],
        "functions": functions,
    }


def tangled_backups(count=60):
    """Each function and each backup uses four stages, picked at random."""
    rng, rates = random.Random(1), {f"S{number}": 100 for number in range(2 * count)}
    functions = [{"name": f"F{number}", "stages": rng.sample(list(rates), 4)} for number in range(count)]
    backups = [{"name": "Backup", "stages": rng.sample(list(rates), 4), "backs_up": f["name"]} for f in functions]
    return single_parts(functions + backups, rates)


def additions(components):
    """What `UserLibrary.make` takes to add these."""
    return [{component.id: (None, component) for component in components}]


def write_xlsx(path, rows, merges=(), title="FMEDA", then=None):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = title
    for row in rows:
        sheet.append(list(row))
    for span in merges:
        sheet.merge_cells(span)
    if then:
        then(sheet)
    book.save(path)
    return path


def run_python(*arguments, **options):
    return subprocess.run([sys.executable, *map(str, arguments)], cwd=ROOT, capture_output=True, timeout=120, **options)


def fill_in_tender(tender, name, *rows):
    """A supplier's reply, saved beside the tender. Each row goes by headers, and one that is new gets a column."""
    book = openpyxl.load_workbook(tender)
    sheet = book["Components"]
    for number, row in enumerate(rows, 2):
        for header, value in row.items():
            headers = [cell.value for cell in sheet[1]]
            column = headers.index(header) + 1 if header in headers else len(headers) + 1
            sheet.cell(1, column, header)
            sheet.cell(number, column, value)
    book.save(path := tender.with_name(name))
    return path
