"""The rows that paper-experiment prints, and the figures that are worked out from them."""

import csv
from collections.abc import Iterable
from statistics import fmean, quantiles

ROBOTS = (10, 20, 30)
OBSTACLES = (10, 20, 30, 40)
SETTINGS = [(robots, obstacles) for robots in ROBOTS for obstacles in OBSTACLES]
METHODS = {
    "pdstar": "PD*",
    "farthest_first": "Farthest First",
    "random_order": "Random Order",
    "hill_climb": "Hill Climb",
    "pdstar_static": "PD* in a static order",
}

Setting = tuple[int, int]


class Results:
    def __init__(self, lines: Iterable[str]) -> None:
        self.rows: dict[tuple[Setting, str, bool], list[dict[str, str]]] = {}
        for row in csv.DictReader(lines):
            setting = int(row["robots"]), int(row["obstacles"])
            self.rows.setdefault((setting, row["method"], row["shared"] == "1"), []).append(row)

    def values(self, setting: Setting, method: str, column: str, shared: bool = False) -> list[float]:
        """One for each world."""
        return [float(row[column]) for row in self.rows[setting, method, shared]]

    def mean(self, setting: Setting, method: str, column: str, shared: bool = False) -> float:
        return fmean(self.values(setting, method, column, shared))

    def quartiles(self, setting: Setting, method: str, column: str, shared: bool) -> tuple[float, float]:
        low, _, high = quantiles(self.values(setting, method, column, shared), method="inclusive")
        return low, high

    def excess_length(self, setting: Setting, method: str) -> float:
        """Percent above the sum of shortest paths."""
        return 100 * (self.mean(setting, method, "length") / self.mean(setting, method, "shortest") - 1)

    def saving(self, setting: Setting, rival: str, column: str, shared: bool) -> float:
        """How many percent less PD* needs than a rival."""
        ours, theirs = (self.mean(setting, method, column, shared) for method in ("pdstar", rival))
        return 100 * (1 - ours / theirs)

    def worlds_with_waits(self, setting: Setting, method: str) -> int:
        return sum(waits > 0 for waits in self.values(setting, method, "waits"))
