"""Grids, whose places are cells."""

import ctypes
from collections.abc import Sequence
from typing import NamedTuple, Optional

from . import native
from .fleet import Fleet
from .floor import Floor
from .handle import call
from .native import State

Cell = tuple[int, int]


class Move(NamedTuple):
    robot: int
    source: Cell
    target: Cell
    after: Optional[int]  # the robot that must get clear of the target first


class Robot(NamedTuple):
    cell: Cell
    state: State


class World(Floor[Cell]):
    """A 4-connected grid, from rows in which "@" is blocked."""

    def __init__(self, rows: Sequence[str]) -> None:
        super().__init__()
        if len({len(row) for row in rows}) != 1:
            raise ValueError("a world needs rows of one length")
        self.width, self.height = len(rows[0]), len(rows)
        blocked = bytes(letter == "@" for row in rows for letter in row)
        grid = native.Grid(ctypes.sizeof(native.Grid), self.width, self.height, blocked=blocked)
        call(native.world_create_grid, grid, self._pointer)

    def node(self, cell: Cell) -> int:
        x, y = cell
        if not (0 <= x < self.width and 0 <= y < self.height):
            raise ValueError(f"{cell} is off the grid")
        return x + self.width * y

    def cell(self, node: int) -> Cell:
        return node % self.width, node // self.width

    def place(self, node: int) -> Cell:
        return self.cell(node)


class Planner(Fleet[Cell]):
    """A fleet on a grid."""

    def step(self) -> list[Move]:
        """Plans one tick, and returns its moves. A robot without a move stands still."""
        self._call(native.planner_step)
        cell = self._world.place
        return [
            Move(move.robot, cell(getattr(move, "from")), cell(move.to), move.after or None)
            for move in self._list(native.planner_get_moves, native.Move)
        ]

    def robots(self) -> dict[int, Robot]:
        return {
            info.robot: Robot(self._world.place(info.node), State(info.state))
            for info in self._list(native.planner_get_robots, native.RobotInfo)
        }
