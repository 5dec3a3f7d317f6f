"""Both methods written plainly, straight from their description, and sharing no code with the engine.

The benchmarks time the engine against these, and the tests use them as an independent check. They work on the
project file's plain data. Whatever does not depend on the scenario is prepared once, so that the timing is fair.
"""

import itertools
import math

import numpy as np
import scipy.linalg

KINDS = ("sd", "su", "dd", "du")
PROFILE = {
    "storage_days": 336,
    "test_interval_days": 28,
    "standby_days": 20,
    "mission_hours": 24,
    "test_hours": 0,
    "coverage": 0.9,
    "latent_coverage": 0,
    "storage_factor": 0.1,
    "environment_factor": 3,
    "crew_factor": 1.224,
    "repair_hours": None,
    "step_hours": 48,
    "mission_entry": "immediate",
}
STATE = {"sd": 1, "dd": 2, "su": 3, "du": 4, "d": 5, "s": 6}


def stop_side(voting, faults):
    """ "d", "s" or None, for the faults of a stage with the latest last."""
    if voting in ("1oo2D", "standby"):
        return faults[-1][0] if len(faults) == 2 else None
    m, n = int(voting[0]), int(voting[3])
    if "of" in voting:
        return faults[-1][0] if len(faults) > n - m else None
    if sum(kind[0] == "s" for kind in faults) >= m:
        return "s"
    return "d" if sum(kind[0] == "d" for kind in faults) >= n - m + 1 else None


def needs_switchover(voting, channel, kind):
    return "of" in voting or (voting == "1oo2D" and kind[1] == "d") or (voting == "standby" and channel == 0)


def counted_functions(data):
    """Each one that is no backup, with its backups."""
    included = [function for function in data["functions"] if function.get("included", True)]
    return [(f, [b for b in included if b.get("backs_up") == f["name"]]) for f in included if not f.get("backs_up")]


def counted_stages(data, *, backups=True):
    paths = [path for function, others in counted_functions(data) for path in (function, *(others if backups else ()))]
    return [stage for stage in data["stages"] if any(stage["id"] in path["stages"] for path in paths)]


def chance_if_stopped(functions, stopped):
    """Of being blocked when just these stages have stopped. `functions` are the `counted_functions`."""
    survives = 1.0
    for function, backups in functions:
        if stopped & set(function["stages"]):
            has_backup = any(not stopped & set(backup["stages"]) for backup in backups)
            survives *= function.get("takeover", 0.9) if has_backup else 0.0
    return 1 - survives


def by_every_combination(data, chances):
    """P(blocked) from each stage's chance of having stopped, by its id."""
    functions, total = counted_functions(data), 0.0
    for combination in itertools.product((False, True), repeat=len(chances)):
        if blocked := chance_if_stopped(functions, set(itertools.compress(chances, combination))):
            factors = (
                p if has_stopped else 1 - p for p, has_stopped in zip(chances.values(), combination, strict=True)
            )
            total = total + blocked * math.prod(factors)
    return total


def devices_of(stage):
    return [(i, device) for i, channel in enumerate(stage["channels"]) for device in channel]


def device_rates(data, stage, own=None, factor=1.0):
    """(device, kind) per hour. `own` names the device's field that replaces `factor`, or is "start"."""
    components, rows = {component["id"]: component for component in data["components"]}, []
    for _, device in devices_of(stage):
        component = components[device["component"]]
        rates = np.array([component["fit"].get(kind, 0) * 1e-9 for kind in KINDS])
        if own == "start":
            rates = -math.log1p(-component.get("start_failure", 0)) * np.array([0, 0, 0, 1])
        rows.append(rates * device.get("quantity", 1) * device.get("quality_factor", 1) * device.get(own, factor))
    return np.array(rows)


def device_coverages(device, p):
    return [device.get(name, p[name]) * device.get("tested", True) for name in ("coverage", "latent_coverage")]


def channel_rates(data, stage):
    """(channel, kind) per hour."""
    rates = np.zeros((len(stage["channels"]), 4))
    np.add.at(rates, [i for i, _ in devices_of(stage)], device_rates(data, stage))
    return rates


def seven_state_q(data):
    q = np.zeros((7, 7))
    if a := data.get("aggregate"):
        q[0, 6] = a["rate_per_hour"] * a["stop_share"] * a["spurious_share"]
        q[0, 5] = a["rate_per_hour"] * a["stop_share"] * (1 - a["spurious_share"])
        for kind in KINDS:
            side = a["dangerous_share"] if kind[0] == "d" else 1 - a["dangerous_share"]
            seen = a["detected_share"] if kind[1] == "d" else 1 - a["detected_share"]
            rate = q[0, STATE[kind]] = a["rate_per_hour"] * (1 - a["stop_share"]) * side * seen
            q[STATE[kind], 6] = rate / 2 * a["degraded_spurious_share"]
            q[STATE[kind], 5] = rate / 2 * (1 - a["degraded_spurious_share"])
    for stage in [] if a else counted_stages(data, backups=False):
        rates, voting = channel_rates(data, stage), stage["voting"]
        for i, (k, kind) in itertools.product(range(len(rates)), enumerate(KINDS)):
            if len(rates) > 1:
                q[0, STATE[kind[0]]] += stage.get("beta", 0) * rates[i, k]
            alone = stop_side(voting, [kind])
            q[0, STATE[alone or kind]] += rates[i, k]
            for j, (k2, second) in itertools.product(range(len(rates)), enumerate(KINDS)):
                if not alone and j != i and rates[i, k] and (side := stop_side(voting, [kind, second])):
                    q[STATE[kind], STATE[side]] += rates[i, k] / rates[:, k].sum() * rates[j, k2]
    return q - np.diag(q.sum(1))


def published(q, profile, curve=None):
    """(standby_avg, mission_avg), one step at a time. `q` may hold mpmath numbers. `curve` collects blocked."""
    p = PROFILE | profile
    h, eye = p["storage_factor"] * p["step_hours"], np.eye(7)
    e, seen = eye[0], [1, 2, 5, 6]

    def rounded(x, least):
        return max(least, math.floor(x + 0.5 + 1e-9))

    def scale(s, f):
        return e + f * (s - e)

    storage, test = eye + h * q, eye + q
    s = e
    for _ in range(math.ceil(p["storage_days"] / p["test_interval_days"] - 1e-9)):
        for _ in range(rounded(p["test_interval_days"] * 24 / p["step_hours"], 1)):
            s = s @ storage
            if curve is not None:
                curve.append((s[5] + s[6]) / h)
        s = scale(s, 1 / h)
        for _ in range(rounded(p["test_hours"], 0)):
            s = s @ test
        s = scale(s, h)
        if visible := s[seen].sum():
            v = p["coverage"] / 4 * (visible - storage[0, seen].sum())
            s[seen] *= 1 - v / visible
            s[0] += v
    waiting = []
    for _ in range(rounded(p["standby_days"] * 24 / p["step_hours"], 2)):
        s = s @ storage
        waiting.append((s[5] + s[6]) / h)
    s = scale(s, p["environment_factor" if p["mission_entry"] == "immediate" else "crew_factor"] / h)
    running, mission = eye + p["environment_factor"] * p["crew_factor"] * q, [s[5] + s[6]]
    for _ in range(rounded(p["mission_hours"], 1)):
        s = s @ running
        mission.append(s[5] + s[6])
    if curve is not None:
        curve += waiting + mission
    return float(sum(waiting[:-1]) / (len(waiting) - 1)), float(sum(mission) / len(mission))


class PlainStage:
    """One stage's whole chain: 5 states for 1oo1, 21 for 1oo2D, 125 for 2oo3. `stage` is None for an aggregate.

    Over three channels, which are alike, the faults are sorted.
    """

    def __init__(self, data, stage):
        self.data, self.stage = data, stage
        n = len(stage["channels"]) if stage else 1
        faults = [None, *itertools.product(KINDS, (True, False))]
        every = itertools.product(faults, repeat=n) if n < 4 else itertools.combinations_with_replacement(faults, n)
        working = [state for state in every if self._works(state)]

        def changed(state, i, fault):
            state = (*state[:i], fault, *state[i + 1 :])
            return state if n < 4 else tuple(sorted(state, key=faults.index))

        self.states = working + list(itertools.product("ds", (True, False)))
        index = {state: i for i, state in enumerate(self.states)}
        self.size, first_stop = len(index), len(working)
        self.stopped = np.arange(self.size) >= first_stop
        self.dangerous = self.stopped & (np.arange(self.size) < first_stop + 2)
        self.repair, self.mending = np.zeros((self.size, self.size)), np.zeros((self.size, self.size))
        for state in self.states[first_stop:]:
            self.repair[index[state], 0 if state[1] else index[state]] = 1
        moves = []  # from, to, rate's index, constant, mark's index, whether the device is idle
        for state in working:
            tested = tuple(None if fault and fault[1] else fault for fault in state)
            self.repair[index[state], index[changed(tested, 0, tested[0])]] = 1
            for i, fault in enumerate(state):
                if fault and fault[0][1] == "d":
                    self.mending[index[state], index[changed(state, i, None)]] += 1
            for rate, constant, outcome, idle in self._events(state):
                for missed in (0, 1):
                    if outcome in ("d", "s"):
                        moves.append((index[state], index[outcome, not missed], rate, constant, missed, idle))
                    else:
                        i, kind = outcome
                        target = changed(state, i, (kind, not missed))
                        moves.append((index[state], index[target], rate, constant, missed + 2 * (kind[1] == "u"), idle))
        self.moves = [np.array(column) for column in zip(*moves, strict=True)]
        self.q = None if stage else seven_state_q(data)

    def _works(self, state):
        return not self.stage or not stop_side(self.stage["voting"], [fault[0] for fault in state if fault])

    def _events(self, state):
        present = [fault[0] for fault in state if fault]
        if not self.stage:
            row = STATE[present[0]] if present else 0
            yield from ((7 * row + STATE[side], 1.0, side, False) for side in "ds")
            yield from ((STATE[kind], 1.0, (0, kind), False) for kind in KINDS if not present)
            return
        voting, beta = self.stage["voting"], self.stage.get("beta", 0) if len(state) > 1 else 0
        for (d, (i, _)), (k, kind) in itertools.product(enumerate(devices_of(self.stage)), enumerate(KINDS)):
            yield 4 * d + k, beta / len(state), kind[0], False
            if state[i] is None and (side := stop_side(voting, [*present, kind])):
                yield 4 * d + k, 1 - beta, side, False
            elif state[i] is None:
                rides = self.stage.get("switchover", 1) if needs_switchover(voting, i, kind) else 1
                yield 4 * d + k, (1 - beta) * rides, (i, kind), voting == "standby" and i == 1
                yield 4 * d + k, (1 - beta) * (1 - rides), kind[0], False

    def generator(self, p, own, factor, crew=1.0, repair_hours=None):
        source, target, rate, constant, mark, idle = self.moves
        if self.stage:
            rates = device_rates(self.data, self.stage, own, factor).ravel()[rate] * crew
            coverages = [device_coverages(device, p) for _, device in devices_of(self.stage)]
            marks = np.array([(found, 1 - found, latent, 1 - latent) for found, latent in coverages])[rate // 4, mark]
        else:
            rates = self.q.ravel()[rate] * factor * crew * (own != "start")
            marks = np.array([p["coverage"], 1 - p["coverage"], p["latent_coverage"], 1 - p["latent_coverage"]])[mark]
        if own == "environment_factor" and idle.any():
            waiting = device_rates(self.data, self.stage, "storage_factor", p["storage_factor"]).ravel()[rate]
            rates = np.where(idle, waiting, rates)
        q = self.mending / repair_hours if repair_hours else np.zeros((self.size, self.size))
        np.add.at(q, (source, target), rates * constant * marks)
        return q - np.diag(q.sum(1))


def plain_stages(data):
    return [PlainStage(data, stage) for stage in ([None] if data.get("aggregate") else counted_stages(data))]


def _walk(state, step, count, stopped):
    values = [state[stopped].sum()]
    for _ in range(count):
        state = state @ step
        values.append(state[stopped].sum())
    return state, values


def _simpson(values):
    return (values[0] + values[-1] + 4 * values[1::2].sum() + 2 * values[2:-1:2].sum()) / (3 * (len(values) - 1))


def continuous(stages, profile, *, steps=(16, 32), expm=scipy.linalg.expm, curve=None):
    """The figures, with one `expm` for each stage and phase. `steps` divide a storage phase and the mission.

    `curve` collects P(blocked) over the whole life.
    """
    p = PROFILE | profile
    tests = math.ceil(p["storage_days"] / p["test_interval_days"] - 1e-9)
    data, lives, dangerous = stages[0].data, [], 0.0
    primary = counted_stages(data, backups=False) if stages[0].stage else [None]
    for stage in stages:
        storage = stage.generator(p, "storage_factor", p["storage_factor"])
        stored_hours = p["test_interval_days"] * 24 - p["test_hours"]
        test = expm(stage.generator(p, None, 1.0) * p["test_hours"])
        state, values = np.eye(stage.size)[0], []
        stored = expm(storage * stored_hours / (1 if curve is None else steps[0]))
        for _ in range(tests):
            if curve is None:
                state = state @ stored @ test @ stage.repair
            else:
                state, in_store = _walk(state, stored, steps[0], stage.stopped)
                state, in_test = _walk(state, test, 1, stage.stopped)
                state, values = state @ stage.repair, values + in_store + in_test
        state, waiting = _walk(state, expm(storage * p["standby_days"] * 24 / steps[0]), steps[0], stage.stopped)
        if any(component.get("start_failure") for component in stage.data.get("components", ())):
            state = state @ expm(stage.generator(p, "start", 1.0))
        mission = stage.generator(p, "environment_factor", p["environment_factor"], p["crew_factor"], p["repair_hours"])
        state, running = _walk(state, expm(mission * p["mission_hours"] / steps[1]), steps[1], stage.stopped)
        lives.append(np.array(values + waiting + running))
        dangerous += math.log1p(-state[stage.dangerous].sum()) if stage.stage in primary else 0
    if stages[0].stage and any(backups for _, backups in counted_functions(data)):
        blocked = by_every_combination(data, {s.stage["id"]: life for s, life in zip(stages, lives, strict=True)})
    else:
        blocked = -np.expm1(np.log1p(-np.array(lives)).sum(0))
    if curve is not None:
        curve += blocked.tolist()
    mission, standby = blocked[-steps[1] - 1 :], blocked[-sum(steps) - 2 : -steps[1] - 1]
    return {
        "standby_avg": _simpson(standby),
        "mission_avg": _simpson(mission),
        "blocked_at_start": mission[0],
        "blocked_at_end": mission[-1],
        "dangerous_at_end": -math.expm1(dangerous),
    }
