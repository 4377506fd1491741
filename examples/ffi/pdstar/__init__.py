"""pdstar from Python: grid worlds, and a planner that moves the whole fleet with one call a tick."""

import ctypes
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Optional, TypeVar

from . import native
from .native import State, Status
from .search import Graph, Search, SearchFactory, SearchTable

__all__ = ["Cell", "Error", "Graph", "Move", "Planner", "Robot", "Search", "State", "Status", "World"]

Cell = tuple[int, int]
SomeHandle = TypeVar("SomeHandle", bound="Handle")


class Error(Exception):
    """A call failed, and changed nothing."""

    def __init__(self, status: Status, message: str) -> None:
        super().__init__(message)
        self.status = status


class Move(NamedTuple):
    robot: int
    source: Cell
    target: Cell
    after: Optional[int]  # the robot that must get clear of the target first


class Robot(NamedTuple):
    cell: Cell
    state: State


def call(function: Any, *arguments: Any) -> None:
    error = native.Error()
    if function(*arguments, error) != Status.OK:
        raise Error(Status(error.status), error.message.decode(errors="replace"))


def array(kind: Any, items: Sequence[object]) -> Any:
    return (kind * len(items))(*items)


class Handle:
    """Owns a C object until close(), or the end of a `with` block. Calls after that raise Error."""

    def __init__(self, destroy: Any) -> None:
        self._pointer = ctypes.c_void_p()
        self._destroy = destroy

    def close(self) -> None:
        self._destroy(self._pointer)
        self._pointer = ctypes.c_void_p()

    def __enter__(self: SomeHandle) -> SomeHandle:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()


class World(Handle):
    """A 4-connected grid, from rows in which "@" is blocked."""

    def __init__(self, rows: Sequence[str]) -> None:
        super().__init__(native.world_destroy)
        if len({len(row) for row in rows}) != 1:
            raise ValueError("a world needs rows of one length")
        self.width, self.height = len(rows[0]), len(rows)
        blocked = bytes(letter == "@" for row in rows for letter in row)
        grid = native.Grid(ctypes.sizeof(native.Grid), self.width, self.height, blocked=blocked)
        call(native.world_create_grid, grid, self._pointer)

    def set_blocked(self, cell: Cell, blocked: bool = True) -> None:
        call(native.world_set_blocked, self._pointer, self.node(cell), blocked)

    def node(self, cell: Cell) -> int:
        x, y = cell
        if not (0 <= x < self.width and 0 <= y < self.height):
            raise ValueError(f"{cell} is off the grid")
        return x + self.width * y

    def cell(self, node: int) -> Cell:
        return node % self.width, node // self.width


class Planner(Handle):
    """A fleet on a world. `search` replaces D* Lite."""

    def __init__(self, world: World, *, seed: int = 0, search: Optional[SearchFactory] = None) -> None:
        super().__init__(native.planner_destroy)
        self._world = world
        self._robot_count = 0
        self._search = SearchTable(search) if search else None
        options = native.Options(size=ctypes.sizeof(native.Options), seed=seed)
        if self._search:
            options.search = ctypes.pointer(self._search.vtable)
        call(native.planner_create, world._pointer, options, self._pointer)

    def add_robots(self, cells: Sequence[Cell]) -> list[int]:
        """Puts a robot on each cell, and returns their ids."""
        specs = array(native.RobotSpec, [native.RobotSpec(self._world.node(cell)) for cell in cells])
        robots = (ctypes.c_uint64 * len(cells))()
        self._call(native.planner_add_robots, specs, len(specs), ctypes.sizeof(native.RobotSpec), robots)
        self._robot_count += len(robots)
        return list(robots)

    def remove_robots(self, robots: Sequence[int]) -> None:
        self._call(native.planner_remove_robots, array(ctypes.c_uint64, robots), len(robots))
        self._robot_count -= len(set(robots))

    def set_goals(self, goals: Mapping[int, Optional[Cell]]) -> None:
        """Gives each robot named a new goal, or none."""
        nodes = [native.NO_NODE if cell is None else self._world.node(cell) for cell in goals.values()]
        records = array(native.Goal, [native.Goal(robot, node) for robot, node in zip(goals, nodes)])
        self._call(native.planner_set_goals, records, len(records), ctypes.sizeof(native.Goal))

    def step(self) -> list[Move]:
        """Plans one tick, and returns its moves. A robot without a move stands still."""
        self._call(native.planner_step)
        cell = self._world.cell
        return [
            Move(move.robot, cell(getattr(move, "from")), cell(move.to), move.after or None)
            for move in self._list(native.planner_get_moves, native.Move)
        ]

    def robots(self) -> dict[int, Robot]:
        return {
            info.robot: Robot(self._world.cell(info.node), State(info.state))
            for info in self._list(native.planner_get_robots, native.RobotInfo)
        }

    def _list(self, function: Any, record: type[ctypes.Structure]) -> Any:
        records = (record * self._robot_count)()
        count = ctypes.c_uint32()
        self._call(function, records, len(records), ctypes.sizeof(record), count)
        return records[:count.value]

    def _call(self, function: Any, *arguments: Any) -> None:
        try:
            call(function, self._pointer, *arguments)
        finally:
            if self._search:
                self._search.raise_failure()
