"""Plants: lanes in millimetres, for vehicles with bodies and speeds."""

import ctypes
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Optional, Union

from . import native
from .fleet import Fleet, Step, read_heading
from .floor import Floor
from .handle import array, call, message_of
from .native import State

# The name of a node, or the number of a cut.
Spot = Union[str, int]

MOST_WARNINGS = 32


class Node(NamedTuple):
    x: int
    y: int
    level: str = ""
    no_waiting: bool = False


class Lane(NamedTuple):
    """One way. As in pdstar_lane, 0 is each number's default."""

    source: Spot
    target: Spot
    length: int = 0
    speed_limit: int = 0
    milliseconds: int = 0
    no_waiting: bool = False
    uncut: bool = False
    gated: bool = False

    def back(self) -> "Lane":
        return self._replace(source=self.target, target=self.source)


class Piece(NamedTuple):
    lane: Lane
    start: int  # from the start of the lane
    end: int


class Vehicle(NamedTuple):
    spot: Spot
    heading: Optional[int]
    state: State


def names(texts: Sequence[str]) -> object:
    return array(ctypes.c_char_p, [text.encode() for text in texts])


def node_record(node: Node, levels: Sequence[str]) -> native.PlantNode:
    return native.PlantNode(node.x, node.y, levels.index(node.level), native.NO_WAITING * node.no_waiting)


def lane_record(lane: Lane, numbers: Mapping[Spot, int]) -> native.Lane:
    for end in lane.source, lane.target:
        if end not in numbers:
            raise ValueError(f"a lane ends at {end!r}, which is no node")
    flags = native.NO_WAITING * lane.no_waiting | native.UNCUT * lane.uncut | native.GATED * lane.gated
    source, target = numbers[lane.source], numbers[lane.target]
    return native.Lane(source, target, lane.length, lane.speed_limit, lane.milliseconds, flags)


class Plant(Floor[Spot]):
    """Named nodes, and the lanes between them."""

    warnings: Sequence[str] = ()  # what from_layout() ignored

    def __init__(self, nodes: Mapping[str, Node], lanes: Sequence[Lane], *, piece_length: int = 0) -> None:
        super().__init__()
        levels = sorted({node.level for node in nodes.values()})
        numbers: dict[Spot, int] = {name: number for number, name in enumerate(nodes)}
        plant = native.Plant(
            size=ctypes.sizeof(native.Plant),
            piece_length=piece_length,
            node_count=len(nodes),
            node_stride=ctypes.sizeof(native.PlantNode),
            lane_count=len(lanes),
            lane_stride=ctypes.sizeof(native.Lane),
            level_count=len(levels),
            nodes=array(native.PlantNode, [node_record(node, levels) for node in nodes.values()]),
            lanes=array(native.Lane, [lane_record(lane, numbers) for lane in lanes]),
            node_names=names(list(nodes)),
            level_names=names(levels),
        )
        call(native.world_create_plant, plant, self._pointer)

    @classmethod
    def from_layout(cls, text: bytes, *, piece_length: int = 0, lift_milliseconds: int = 0) -> "Plant":
        """Reads the contents of a LIF 1.0 file."""
        plant = cls.__new__(cls)
        Floor.__init__(plant)
        source = native.Text(ctypes.sizeof(native.Text), length=len(text), bytes=text)
        options = native.LayoutOptions(ctypes.sizeof(native.LayoutOptions), piece_length, lift_milliseconds)
        warnings, count = (native.Error * MOST_WARNINGS)(), ctypes.c_uint32()
        call(native.parse_layout, source, options, plant._pointer, warnings, len(warnings), count)
        plant.warnings = [message_of(warning) for warning in warnings[:count.value]]
        return plant

    def node(self, spot: Spot) -> int:
        if isinstance(spot, int):
            return spot
        node: int = native.world_find_node(self._pointer, spot.encode())
        if node == native.NO_NODE:
            raise ValueError(f"the plant has no node {spot!r}")
        return node

    def place(self, node: int) -> Spot:
        name: Optional[bytes] = native.world_node_name(self._pointer, node)
        return node if name is None else name.decode()

    def locate(self, spot: Spot) -> Node:
        """Where a node or a cut lies."""
        info = native.NodeInfo(ctypes.sizeof(native.NodeInfo))
        call(native.world_get_node, self._pointer, self.node(spot), info)
        level = native.world_level_name(self._pointer, info.level).decode()
        return Node(info.point.x, info.point.y, level, bool(info.flags & native.NO_WAITING))

    def piece(self, source: Spot, target: Spot) -> Piece:
        """Maps a step back to its lane."""
        piece = native.Piece(ctypes.sizeof(native.Piece))
        call(native.world_get_piece, self._pointer, self.node(source), self.node(target), piece)
        whole = piece.whole
        lane = Lane(
            self.place(getattr(whole, "from")),
            self.place(whole.to),
            whole.length,
            whole.speed_limit,
            whole.milliseconds,
            no_waiting=bool(whole.flags & native.NO_WAITING),
            uncut=bool(whole.flags & native.UNCUT),
            gated=bool(whole.flags & native.GATED),
        )
        return Piece(lane, piece.start, piece.end)

    def set_speed_limit(self, source: Spot, target: Spot, limit: int) -> None:
        """Of a lane, in millimetres a second; 0 for none."""
        self._change_edge(native.SET_SPEED_LIMIT, source, target, limit)


class PlantPlanner(Fleet[Spot]):
    """A fleet on a plant."""

    def step(self) -> list[Step[Spot]]:
        """Plans one tick, and returns the moves that it starts. Most last many ticks."""
        self._call(native.planner_step)
        return [self._step_of(move) for move in self._list(native.planner_get_moves, native.Move)]

    def robots(self) -> dict[int, Vehicle]:
        return {
            info.robot: Vehicle(self._world.place(info.node), read_heading(info.heading), State(info.state))
            for info in self._list(native.planner_get_robots, native.RobotInfo)
        }

    def open_gate(self, robot: int, spot: Spot) -> None:
        """The door or lift of that robot's last GATE_NEEDED event is ready."""
        self._call(native.planner_open_gate, robot, self._world.node(spot))
