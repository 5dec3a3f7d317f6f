"""Timing and memory, and the line that each benchmark prints."""

import subprocess
import sys
import time

from tests.support import ROOT

missed = []


def timed(work, repeats=5):
    """The best time in seconds, which is the least disturbed by other processes; and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def race(first, second, rounds):
    """Each one's best time and result. They take turns, so that a busy spell of the machine hits both."""
    turns = [(timed(first, 1), timed(second, 1)) for _ in range(rounds)]
    return [(min(seconds for seconds, _ in side), side[-1][1]) for side in zip(*turns, strict=True)]


def in_child(code, *arguments, repeats=1):
    """Seconds and peak megabytes of a fresh interpreter. Memory is read from /proc, so only Linux has it."""
    peak = (
        "\nimport os\nif os.path.exists(p := '/proc/self/status'): "
        "print(open(p).read().split('VmHWM:')[1].split()[0])\nelse: print('nan')"
    )
    command = [
        sys.executable,
        "-c",
        code + peak + "\nimport sys; sys.stdout.flush(); os._exit(0)",
        *map(str, arguments),
    ]
    seconds, done = timed(
        lambda: subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True), repeats
    )
    return seconds, float(done.stdout.split()[-1]) * 1024 / 1e6


def report(name, value, unit, *, most=None, least=None, detail=""):
    fails = (most is not None and value > most) or (least is not None and value < least)
    goal = f"at most {most:g}" if most is not None else f"at least {least:g}"
    print(f"{'MISSED' if fails else 'ok':6} {name:58} {value:8.4g} {unit:5} ({goal}) {detail}", flush=True)
    if fails:
        missed.append(name)
