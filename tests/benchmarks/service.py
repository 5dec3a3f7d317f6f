"""A long service record, from its file to the printed answer."""

import json
from datetime import date

from engine.model.service import Event, Unit
from engine.storage.project_file import project_from_data
from engine.studies.assessment import Depth, assess
from engine.studies.review import review
from tests.benchmarks.measure import in_child, report, timed
from tests.fleets import weekly_fleet

_COMMAND = "import sys, main; main.main(['service', sys.argv[1], '--json'])"


def _worked_out(units):
    """Seconds for the record alone. It is not validated, since 1,000 units' ten years are past the limit."""
    data = weekly_fleet(units, 10)
    record, project = data.pop("service"), project_from_data(data | {"service": {}})
    lists = {"units": tuple(map(Unit.checked, record["units"])), "events": tuple(map(Event.checked, record["events"]))}
    found = assess(
        project.model_copy(update={"service": project.service.model_copy(update=lists)}), depth=Depth.VERDICT
    )
    return timed(lambda: review(found, date(2026, 1, 1)), 1)[0]


def run(scratch):
    for name, units, goal in (("pump-fleet", 100, 1), ("crane", 100, 1), ("pump-fleet", 360, 3.6)):
        (path := scratch / "fleet.msil").write_text(json.dumps(data := weekly_fleet(units, 10, name)))
        seconds, megabytes = in_child(_COMMAND, path, repeats=2)
        what = f"msil service, {name}, {units} units, {len(data['service']['events']):,} events"
        report(what, seconds, "s", most=5 * goal)
        report("  its peak memory", megabytes, "MB", most=500 * goal)
    small, large = _worked_out(100), _worked_out(1000)
    report("working out 1,000 units' ten years, against 100", large / small, "×", most=10, detail=f"{large:.1f} s")
