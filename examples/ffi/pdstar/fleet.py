"""What the planners of grids and plants share."""

import ctypes
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, Optional

from . import native
from .floor import Floor, Place
from .handle import Handle, array, call
from .native import EventKind, Resolver
from .search import SearchFactory, SearchTable

EVENTS_AT_ONCE = 256
KNOWN_EVENTS = set(EventKind)


@dataclass(frozen=True)
class Step(Generic[Place]):
    robot: int
    sequence: int
    source: Place
    target: Place
    heading: Optional[int]  # after the step
    ticks: int


@dataclass(frozen=True)
class Event(Generic[Place]):
    kind: EventKind
    robot: int
    place: Optional[Place]
    other: Optional[int]


@dataclass(frozen=True)
class Waypoint(Generic[Place]):
    place: Place
    arrival_tick: int
    sequence: Optional[int]  # of the decided step that leads here
    goal: Optional[int]  # the index of the goal that it reaches here


class Counters(NamedTuple):
    ticks: int
    moves: int
    arrivals: int
    vetoes: int


def write_heading(milliradians: Optional[int]) -> int:
    if milliradians is None:
        return native.HEADING_ANY
    if not 0 <= milliradians < native.FULL_TURN:
        raise ValueError(f"a heading is from 0 to {native.FULL_TURN - 1} milliradians, not {milliradians}")
    return milliradians + 1


def read_heading(heading: int) -> Optional[int]:
    return None if heading == native.HEADING_ANY else heading - 1


class Fleet(Handle, Generic[Place]):
    """`search` replaces D* Lite. The other options are those of pdstar_options, and 0 is the default.

    Headings are for plants: milliradians from +x toward +y, or None for any.
    """

    def __init__(
        self,
        world: Floor[Place],
        *,
        seed: int = 0,
        search: Optional[SearchFactory] = None,
        resolver: Resolver = Resolver.AUTO,
        reports: bool = False,
        bodies: bool = False,
        overdue_ticks: int = 0,
        tick_milliseconds: int = 0,
        base_milliseconds: int = 0,
        base_millimetres: int = 0,
        gate_milliseconds: int = 0,
    ) -> None:
        super().__init__(native.planner_destroy)
        self._world = world
        self._robot_count = 0
        self._search = SearchTable(search) if search else None
        options = native.Options(
            size=ctypes.sizeof(native.Options),
            flags=native.REPORTS * reports | native.BODIES * bodies,
            seed=seed,
            overdue_ticks=overdue_ticks,
            resolver=resolver,
            tick_milliseconds=tick_milliseconds,
            base_milliseconds=base_milliseconds,
            base_millimetres=base_millimetres,
            gate_milliseconds=gate_milliseconds,
        )
        if self._search:
            options.search = ctypes.pointer(self._search.vtable)
        call(native.planner_create, world._pointer, options, self._pointer)

    def define_class(
        self,
        robot_class: int,
        *,
        ticks_per_move: int = 0,
        speed: int = 0,
        turn_rate: int = 0,
        radius: int = 0,
        length: int = 0,
        width: int = 0,
        margin: int = 0,
        reverses: bool = True,
    ) -> None:
        """As in pdstar_class_spec: millimetres on a plant, and on a grid a length and a width in cells."""
        flags = 0 if reverses else native.NO_REVERSING
        size = ctypes.sizeof(native.ClassSpec)
        spec = native.ClassSpec(size, ticks_per_move, speed, turn_rate, radius, length, width, margin, flags)
        self._call(native.planner_define_class, robot_class, spec)

    def add_robots(
        self, cells: Sequence[Place], *, robot_class: int = 0, heading: Optional[int] = None
    ) -> list[int]:
        """Puts a robot on each place, and returns their ids."""
        nodes = [self._world.node(place) for place in cells]
        facing = write_heading(heading)
        specs = array(native.RobotSpec, [native.RobotSpec(node, facing, robot_class) for node in nodes])
        robots = (ctypes.c_uint64 * len(cells))()
        self._call(native.planner_add_robots, specs, len(specs), ctypes.sizeof(native.RobotSpec), robots)
        self._robot_count += len(robots)
        return list(robots)

    def remove_robots(self, robots: Sequence[int]) -> None:
        self._call(native.planner_remove_robots, array(ctypes.c_uint64, robots), len(robots))
        self._robot_count -= len(set(robots))

    def set_goals(self, goals: Mapping[int, Optional[Place]], *, heading: Optional[int] = None) -> None:
        """Gives each robot named a new goal, or none."""
        nodes = [native.NO_NODE if place is None else self._world.node(place) for place in goals.values()]
        facing = write_heading(heading)
        records = array(native.Goal, [native.Goal(robot, node, facing) for robot, node in zip(goals, nodes)])
        self._call(native.planner_set_goals, records, len(records), ctypes.sizeof(native.Goal))

    def steps(self, robot: int) -> list[Step[Place]]:
        """A robot's unfinished steps: its base, if the planner has one."""
        moves = self._read(native.planner_get_steps, native.Move, native.MAX_COMMIT_STEPS + 1, robot)
        return [self._step_of(move) for move in moves]

    def forecast(self, robot: int) -> list[Waypoint[Place]]:
        """A robot's expected way: its unfinished steps, and then on through all its goals."""
        count = ctypes.c_uint32()
        self._call(native.planner_get_forecast, robot, None, 0, 0, count)
        points = self._read(native.planner_get_forecast, native.Waypoint, count.value, robot)
        return [self._waypoint_of(point) for point in points]

    def recall_steps(self, robot: int) -> None:
        """Takes back the steps that a robot has not started."""
        self._call(native.planner_recall_steps, robot)

    def report_reached(self, sequences: Mapping[int, int]) -> None:
        """Each robot named has finished its steps up to that sequence."""
        self._report([
            native.Report(robot, native.REPORT_REACHED, sequence=sequence)
            for robot, sequence in sequences.items()
        ])

    def report_found(self, robot: int, place: Place, *, heading: Optional[int] = None) -> None:
        """The robot stands there, whatever was planned."""
        node = self._world.node(place)
        self._report([native.Report(robot, native.REPORT_FOUND, node, write_heading(heading))])

    def take_events(self) -> list[Event[Place]]:
        """Call it after each step, since the next drops them. Kinds from a later library are skipped."""
        events = []
        while batch := self._read(native.planner_take_events, native.Event, EVENTS_AT_ONCE):
            events += [self._event_of(event) for event in batch if event.kind in KNOWN_EVENTS]
        return events

    def counters(self) -> Counters:
        record = native.Counters(ctypes.sizeof(native.Counters))
        self._call(native.planner_get_counters, record)
        return Counters(record.ticks, record.moves, record.arrivals, record.vetoes)

    def _step_of(self, move: native.Move) -> Step[Place]:
        source, target = self._world.place(getattr(move, "from")), self._world.place(move.to)
        return Step(move.robot, move.sequence, source, target, read_heading(move.heading), move.ticks)

    def _waypoint_of(self, point: native.Waypoint) -> Waypoint[Place]:
        goal = point.goal - 1 if point.goal else None
        return Waypoint(self._world.place(point.node), point.arrival_tick, point.sequence or None, goal)

    def _event_of(self, event: native.Event) -> Event[Place]:
        place = None if event.node == native.NO_NODE else self._world.place(event.node)
        return Event(EventKind(event.kind), event.robot, place, event.other or None)

    def _report(self, reports: Sequence[native.Report]) -> None:
        records = array(native.Report, reports)
        self._call(native.planner_report, records, len(records), ctypes.sizeof(native.Report))

    def _list(self, function: Any, record: type[ctypes.Structure]) -> Any:
        """For lists with at most one record for each robot."""
        return self._read(function, record, self._robot_count)

    def _read(self, function: Any, record: type[ctypes.Structure], capacity: int, *subject: int) -> Any:
        records = (record * capacity)()
        count = ctypes.c_uint32()
        self._call(function, *subject, records, capacity, ctypes.sizeof(record), count)
        return records[:count.value]

    def _call(self, function: Any, *arguments: Any) -> None:
        try:
            call(function, self._pointer, *arguments)
        finally:
            if self._search:
                self._search.raise_failure()
