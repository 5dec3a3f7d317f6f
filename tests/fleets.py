"""Service records: random ones, long ones, and the method's section on them written out on plain data."""

import math
import random
from datetime import date, timedelta

from scipy import stats

from tests.benchmarks import baselines
from tests.plain_rules import KINDS, devices_of
from tests.support import case_data

START = date(2024, 1, 1)


def on(days):
    return (START + timedelta(days=days)).isoformat()


def with_random_record(data, seed):
    """Events come in no order, share days and overlap. Some faults have no device, or one that is gone."""
    rng, tags = random.Random(seed), [device["tag"] for device in devices_of(data)]
    units, events = [{"name": f"U{number}", "since": on(20 * number)} for number in range(4)], []
    for number in (rng.randrange(3) for _ in range(45)):
        kind = rng.choice(["test"] * 5 + ["mission", "mission", "fault", "fault", "overhaul"])
        event = {"date": on(20 * number + 3 * rng.randrange(40)), "unit": f"U{number}", "kind": kind}
        if kind == "fault":
            event |= {"device": rng.choice([*tags[:3], None, "gone"]), "open": rng.random() < 0.1}
        elif kind != "overhaul" and rng.random() < 0.6:
            event["hours"] = rng.uniform(0.5, 200 if kind == "mission" else 9)
        events.append(event)
    return data | {"version": 3, "service": {"needed": 2, "units": units, "events": events}}


def weekly_fleet(units, years, name="pump-fleet"):
    """Each unit is tested about weekly, works twice a year, and has a fault every other year."""
    data, rng, events = case_data(name), random.Random(1), []
    tags = [device["tag"] for device in devices_of(data)]
    for week in range(1, round(years * 52.18)):
        for unit in range(units):
            event = {"date": on(7 * week + rng.randrange(3) - 3660), "unit": f"Unit {unit}"}
            events.append(event | {"kind": "test", "hours": round(rng.uniform(0.5, 2), 2)})
            events += [event | {"kind": "mission", "hours": rng.randrange(5, 99)}] if rng.random() < 0.04 else []
            events += [event | {"kind": "fault", "device": rng.choice(tags)}] if rng.random() < 0.01 else []
    fleet = [{"name": f"Unit {unit}", "since": on(-3660)} for unit in range(units)]
    return data | {"version": 3, "service": {"needed": units // 2, "units": fleet, "events": events}}


def _days(unit, day):
    return (date.fromisoformat(day) - date.fromisoformat(unit["since"])).days


def _events_of(data, unit, day):
    own = [e for e in data["service"]["events"] if e["unit"] == unit["name"] and e["date"] <= day]
    return sorted(own, key=lambda event: event["date"])


def plain_phases(data, unit, day):
    """A unit's life as a timeline, up to the end of its last event that is no fault."""
    phases, now = [], 0
    for event in (event for event in _events_of(data, unit, day) if event["kind"] != "fault"):
        wait = max(0, 24 * _days(unit, event["date"]) - now)
        hours = event.get("hours", data["profile"].get(f"{event['kind']}_hours", 0))
        phases += [{"kind": "storage", "hours": wait}, {"kind": event["kind"], "hours": hours}]
        now += wait + hours
    return phases


def plain_life(data, unit, day):
    phases = plain_phases(data, unit, day)
    wait = max(0, 24 * _days(unit, day) - sum(phase["hours"] for phase in phases))
    return [*phases, {"kind": "storage", "hours": wait}, {"kind": "mission", "hours": data["profile"]["mission_hours"]}]


def _plain_faults(data, stage, channel, device, phase):
    """Those that arise in one phase, each kind with the share of them that is seen."""
    profile, kind = data["profile"], phase["kind"]
    part = next(part for part in data["components"] if part["id"] == device["component"])
    factor = 1 if kind == "test" else device.get("storage_factor", profile["storage_factor"])
    if kind == "mission" and not (stage["voting"] == "standby" and channel):
        factor = device.get("environment_factor", profile["environment_factor"]) * profile["crew_factor"]
    coverage, latent = baselines.device_coverages(device, profile)
    for fault in KINDS:
        count = part["fit"].get(fault, 0) * 1e-9 * factor * phase["hours"]
        count -= math.log(1 - part.get("start_failure", 0)) if fault == "du" and kind != "storage" else 0
        if baselines.stop_side(stage["voting"], [fault]):
            share = 1 if kind == "mission" else coverage
        else:
            share = coverage if fault in ("sd", "dd") else latent
        yield count * device.get("quantity", 1) * device.get("quality_factor", 1), share


def plain_evidence(data, day="9999"):
    """By component id, the fields of `msil service`."""
    phases, found = [], {}
    for unit in data["service"]["units"]:
        own = plain_phases(data, unit, day)
        last = max((at for at, phase in enumerate(own) if phase["kind"] in ("test", "mission")), default=-1)
        phases += [phase for phase in own[: last + 1] if phase["kind"] != "overhaul"]
    tags = [event.get("device") for event in data["service"]["events"] if event["date"] <= day]
    for stage in baselines.counted_stages(data):
        for channel, device in ((at, device) for at, own in enumerate(stage["channels"]) for device in own):
            sums = found.setdefault(device["component"], {"arising": 0, "expected": 0, "found": 0})
            faults = [pair for phase in phases for pair in _plain_faults(data, stage, channel, device, phase)]
            sums["arising"] += sum(count for count, _ in faults)
            sums["expected"] += sum(count * share for count, share in faults)
            sums["found"] += tags.count(device["tag"])
    for sums in found.values():
        posterior = stats.gamma(0.5 + sums["found"], scale=1 / (0.5 + sums["expected"]))
        tail = stats.poisson.sf(sums["found"] - 1, sums["expected"])
        floor = stats.chi2.ppf(0.05, 2 * sums["found"]) / 2 / sums["arising"] if tail < 0.05 and sums["arising"] else 0
        sums |= {"factor": max(posterior.mean(), floor), "factor_70": max(posterior.ppf(0.7), floor), "tail": tail}
    return found


def plain_trend(data, day):
    pairs = [
        (_days(unit, event["date"]), _days(unit, events[-1]["date"]))
        for unit, events in ((unit, _events_of(data, unit, day)) for unit in data["service"]["units"])
        for event in events
        if event["kind"] == "fault"
    ]
    return (
        sum(t - last / 2 for t, last in pairs) / math.sqrt(sum(last**2 / 12 for _, last in pairs))
        if pairs[3:]
        else None
    )
