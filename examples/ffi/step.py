#!/usr/bin/env python3
"""Steps a fleet from Python, with a search that is written in Python too."""

import heapq
import sys
from collections.abc import Sequence
from typing import Optional

import pdstar

FLOOR = [
    ".......",
    ".@@.@@.",
    ".......",
]


class Dijkstra:
    """Searches backwards from the goal, only as far as it is asked."""

    def __init__(self, graph: pdstar.Graph, goals: Sequence[int]) -> None:
        self.graph = graph
        self.settled: dict[int, int] = {}
        self.frontier = sorted((0, goal) for goal in goals)

    def cost(self, state: int) -> Optional[int]:
        while self.frontier and state not in self.settled:
            cost, nearest = heapq.heappop(self.frontier)
            if nearest not in self.settled:
                self.settled[nearest] = cost
                for source, step in self.graph.predecessors(nearest):
                    heapq.heappush(self.frontier, (cost + step, source))
        return self.settled.get(state)


def main() -> int:
    with pdstar.World(FLOOR) as world, pdstar.Planner(world, search=Dijkstra) as planner:
        first, second = planner.add_robots([(0, 0), (6, 0)])
        planner.set_goals({first: (6, 0), second: (0, 0)})
        for tick in range(1, 51):
            print(f"tick {tick:2}:", *(f"{move.source} -> {move.target};" for move in planner.step()))
            if all(robot.state == pdstar.State.ARRIVED for robot in planner.robots().values()):
                return 0
    return 1


if __name__ == "__main__":
    sys.exit(main())
