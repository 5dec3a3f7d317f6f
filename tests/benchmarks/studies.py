"""Planning, long timelines and the search for a design, on the inputs that are hardest for them."""

import json
import random
from functools import partial

import engine
from engine.studies.assessment import assess
from engine.studies.budgets import budget
from tests.benchmarks.files import COMMAND
from tests.benchmarks.measure import in_child, race, report, timed
from tests.support import case, case_data, case_path, random_chain, trap


def repair_in_the_mission(scratch):
    project = trap("thirty-2oo3")
    without = project.with_profile(repair_hours=None)
    (slow, _), (quick, _) = race(lambda: engine.plan(project), lambda: engine.plan(without), 4)
    report(
        "planning thirty 2oo3 stages, with repair against without", slow / quick, "×", most=2, detail=f"{slow:.2f} s"
    )
    seconds, _ = in_child(COMMAND, 0, "report", case_path("traps/thirty-2oo3"), "-o", scratch / "a.pdf")
    report("their report", seconds, "s", most=10)


def long_lives(scratch):
    seconds, _ = in_child(COMMAND, 0, "export", case_path("traps/fifty-years"), "-o", scratch / "a.xlsx", repeats=3)
    report("msil export of fifty years' storage", seconds, "s", most=3)
    data = case_data("traps/fifty-years")
    data["profile"]["repair_hours"] = 8
    phases = [{"kind": "test" if n % 2 else "storage", "hours": 1 + n / 1000} for n in range(20_000)]
    data["timeline"] = {"phases": [*phases, {"kind": "mission", "hours": 24}]}
    (path := scratch / "phases.msil").write_text(json.dumps(data), encoding="utf-8")
    seconds, megabytes = in_child("import engine, sys; engine.analyse(engine.load_project(sys.argv[1]))", path)
    report(
        "20,001 unlike phases, 2oo3 of unlike channels, repair", megabytes, "MB", most=500, detail=f"{seconds:.0f} s"
    )


def searching(scratch):
    found = f"{COMMAND}; import engine; assert engine.analyse(engine.load_project(sys.argv[-1])).verdict.meets_target"
    seconds, _ = in_child(found, 0, "improve", case_path("priced-crane"), "-o", scratch / "best.msil", repeats=3)
    report("msil improve on the priced crane", seconds, "s", most=5)
    data, rng = random_chain(3, 0.004, 200, ["1oo1", "1oo1", "1oo2D"]), random.Random(1)
    data |= {"profile": case_data("crane")["profile"], "planning": case_data("priced-crane")["planning"]}
    for component in list(data["components"]):
        component |= {"cost": rng.uniform(50, 3000), "alternatives": [f"{component['id']}+"]}
        fit = {kind: rate / 4 for kind, rate in component["fit"].items()}
        data["components"].append(
            {"id": f"{component['id']}+", "name": "Better", "fit": fit, "cost": 2.3 * component["cost"]}
        )
    (path := scratch / "long.msil").write_text(json.dumps(data), encoding="utf-8")
    seconds, megabytes = in_child(found, 0, "improve", path, "-o", scratch / "best.msil")
    report("msil improve on 200 stages", seconds, "s", most=60)
    report("the same, in memory", megabytes, "MB", most=1000)


def assessing():
    crane = case("crane")
    for name, project in (("the crane", crane), ("a crane that meets its target", crane.replace(target_msil=1))):
        report(f"the whole assessment of {name}", timed(partial(assess, project), 3)[0], "s", most=1)


def budgeting():
    crane = case("crane")
    report("a budget for the crane", timed(partial(budget, crane), 3)[0], "s", most=1)
    report("the same under the checks", timed(partial(budget, crane, None, True), 3)[0], "s", most=1)


def run(scratch):
    assessing()
    budgeting()
    repair_in_the_mission(scratch)
    long_lives(scratch)
    searching(scratch)
