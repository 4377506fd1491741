"""The tables of doc/paper.md: the paper's claims beside what was measured."""

import platform
import re
from collections.abc import Iterable
from itertools import product
from pathlib import Path
from statistics import fmean

from results import METHODS, OBSTACLES, ROBOTS, SETTINGS, Results

BASELINES = ("farthest_first", "random_order")
PAIRS = list(product(SETTINGS, BASELINES))


def table(rows: list[list[str]]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in rows]
    return "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def span(values: Iterable[float], form: str) -> str:
    ordered = sorted(values)
    return f"{form.format(ordered[0])} to {form.format(ordered[-1])}"


def processor() -> str:
    info = Path("/proc/cpuinfo")
    name = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    return name[1] if name else platform.machine()


def claims(results: Results) -> str:
    def mean_saving(density: int) -> float:
        pairs = product(ROBOTS, BASELINES)
        return fmean(results.saving((robots, density), rival, "ms", False) for robots, rival in pairs)

    rivals = (*BASELINES, "hill_climb")
    gap = max(abs(results.saving(at, rival, "length", False)) for at, rival in product(SETTINGS, rivals))
    saved = [results.saving(setting, rival, "ms", False) for setting, rival in PAIRS]
    trend = [mean_saving(density) for density in OBSTACLES]
    wins = []
    for density, rival in product(OBSTACLES, BASELINES):
        times = zip(*(results.values((20, density), method, "ms") for method in ("pdstar", rival)))
        wins.append(100 * fmean(ours < theirs for ours, theirs in times))
    climbing = [results.mean(at, "hill_climb", "ms") / results.mean(at, "pdstar", "ms") for at in SETTINGS]
    rows = [
        ("Paths as long as the baselines'", f"within {gap:.2f}% in every setting", gap < 1),
        ("5 to 25% less time", span(saved, "{:+.0f}%") + " saved", min(saved) >= 5),
        (
            "The saving grows with the density",
            ", ".join(f"{saving:+.0f}%" for saving in trend) + " at 10 to 40% obstacles",
            trend == sorted(trend) and trend[-1] > 0,
        ),
        ("Faster in 80 to 100% of worlds with 20 robots", "in " + span(wins, "{:.0f}%"), min(wins) >= 80),
        ("Hill Climb takes ten times as long", span(climbing, "{:.1f}") + " times", min(climbing) >= 10),
    ]
    heading = ["The paper's claim", "Measured, with a search for each robot", "Holds here"]
    return table([heading, *([claim, found, "yes" if holds else "no"] for claim, found, holds in rows)])


def effects(results: Results) -> str:
    rows = [["What PD* saves, over the 12 settings", "Time", "Expansions"]]
    columns = ("ms", "expansions")
    for shared, rival in product((False, True), (*BASELINES, "pdstar_static")):
        rows.append([f"against {METHODS[rival]}, {'both' if shared else 'neither'} sharing"])
        for column in columns:
            rows[-1].append(span((results.saving(at, rival, column, shared) for at in SETTINGS), "{:+.1f}%"))
    rows.append(["by sharing one search"])
    for column in columns:
        means = ([results.mean(at, "pdstar", column, shared) for shared in (False, True)] for at in SETTINGS)
        rows[-1].append(span((100 * (1 - shared / apart) for apart, shared in means), "{:+.1f}%"))
    return table(rows)


def plans(results: Results) -> str:
    rows = [["Method", "Length above the shortest, over the 12 settings", "Worlds with a forced wait"]]
    for method, name in METHODS.items():
        lengths = span((results.excess_length(setting, method) for setting in SETTINGS), "{:.2f}%")
        rows.append([name, lengths, str(sum(results.worlds_with_waits(at, method) for at in SETTINGS))])
    return table(rows)


def measured(results: Results) -> str:
    worlds = sum(len(results.values(setting, "pdstar", "ms")) for setting in SETTINGS)
    opening = f"Every method finishes all {worlds:,} worlds with no collision. Processor: {processor()}."
    return "\n\n".join([opening, claims(results), effects(results), plans(results)])
