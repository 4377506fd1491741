"""The C declarations that the package uses. Names are those of the headers, without the prefix."""

import ctypes
import ctypes.util
import enum
import os
from ctypes import CFUNCTYPE, POINTER, Structure, c_char, c_char_p, c_int32, c_uint32, c_uint64, c_void_p
from typing import Any

NO_NODE = 0xFFFFFFFF
UNREACHABLE = 0xFFFFFFFFFFFFFFFF
MAX_DEGREE = 64
MAX_COMMIT_STEPS = 64
HEADING_ANY = 0
FULL_TURN = 6284
REPORTS = 1 << 2
BODIES = 1 << 7
NO_REVERSING = 1 << 0
NO_WAITING = 1 << 0
UNCUT = 1 << 1
GATED = 1 << 2
ONE_DIRECTION = 1 << 0
SET_EDGE_TIME = 8
SET_SPEED_LIMIT = 9
REPORT_FOUND = 2
REPORT_REACHED = 3


class Status(enum.IntEnum):
    OK = 0
    INVALID_ARGUMENT = 1
    OUT_OF_MEMORY = 2
    UNKNOWN_ROBOT = 3
    CONFLICT = 4
    WRONG_STATE = 5
    LIMIT = 6
    PARSE_ERROR = 7
    UNSUPPORTED = 8
    SEARCH_FAILED = 9


class State(enum.IntEnum):
    IDLE = 0
    MOVING = 1
    WAITING = 2
    ARRIVED = 3
    DWELLING = 4
    QUEUED = 5
    GOAL_TAKEN = 6
    NO_ROUTE = 7
    ROUTE_PENDING = 8
    STUCK = 9
    PAUSED = 10
    LEFT = 11


class EventKind(enum.IntEnum):
    ARRIVED = 1
    LEFT = 2
    DWELL_OVER = 3
    NO_ROUTE = 4
    GOAL_TAKEN = 5
    FORCED_WAIT = 6
    HOLD = 7
    STEPS_BLOCKED = 8
    STEPS_RECALLED = 9
    JAM_UNSOLVABLE = 10
    JAM_OVER_BUDGET = 11
    OVERDUE = 12
    HELD_UP = 13
    GATE_NEEDED = 14
    GATE_CANCELLED = 15


class Resolver(enum.IntEnum):
    AUTO = 0
    TIMETABLE = 1
    CROWD = 2


def fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Error(Structure):
    _fields_ = [("status", c_int32), *fields(c_uint32, "line column"), ("message", c_char * 244)]


class Point(Structure):
    _fields_ = fields(c_int32, "x y z")


class Arc(Structure):
    _fields_ = [("cost", c_uint64), *fields(c_uint32, "state reserved")]


class Query(Structure):
    _fields_ = [
        *fields(c_uint32, "size count"),
        *fields(c_uint64, "budget expansions"),
        *fields(c_uint32, "focus reserved"),
        ("states", POINTER(c_uint32)),
        ("costs", POINTER(c_uint64)),
    ]


# The rest carry a size or a stride, so they may stop after the last field that the package uses.


class Grid(Structure):
    _fields_ = [
        *fields(c_uint32, "size width height depth connectivity reserved"),
        ("blocked", c_char_p),
    ]


class PlantNode(Structure):
    _fields_ = [*fields(c_int32, "x y"), *fields(c_uint32, "level flags")]


class Lane(Structure):
    _fields_ = fields(c_uint32, "from to length speed_limit milliseconds flags")


class Plant(Structure):
    _fields_ = [
        *fields(c_uint32, "size piece_length node_count node_stride lane_count lane_stride"),
        *fields(c_uint32, "level_count reserved"),
        ("nodes", POINTER(PlantNode)),
        ("lanes", POINTER(Lane)),
        *fields(POINTER(c_char_p), "node_names level_names"),
    ]


class Piece(Structure):
    _fields_ = [*fields(c_uint32, "size lane start end"), ("whole", Lane)]


class Text(Structure):
    _fields_ = [
        *fields(c_uint32, "size reserved"),
        ("length", c_uint64),
        ("bytes", c_char_p),
        ("allocator", c_void_p),
    ]


class LayoutOptions(Structure):
    _fields_ = fields(c_uint32, "size piece_length lift_milliseconds")


class Zone(Structure):
    _fields_ = [
        *fields(c_uint32, "capacity flags node_count edge_count"),
        *fields(POINTER(c_uint32), "nodes edges"),
    ]


class NodeInfo(Structure):
    _fields_ = [("size", c_uint32), ("point", Point), *fields(c_uint32, "blocked barred_classes level flags")]


class Change(Structure):
    _fields_ = fields(c_uint32, "kind node to value")


Create = CFUNCTYPE(c_int32, c_void_p, c_void_p, POINTER(c_uint32), c_uint32, POINTER(c_void_p))
Destroy = CFUNCTYPE(None, c_void_p)
Answer = CFUNCTYPE(c_int32, c_void_p, POINTER(Query))


class Search(Structure):
    _fields_ = [
        *fields(c_uint32, "size reserved"),
        ("context", c_void_p),
        ("create", Create),
        ("destroy", Destroy),
        ("answer", Answer),
    ]


class Options(Structure):
    _fields_ = [
        *fields(c_uint32, "size rules effort order flags commit_steps"),
        *fields(c_uint64, "seed effort_budget search_budget search_memory jam_budget jam_memory"),
        ("search", POINTER(Search)),
        *fields(c_void_p, "allocator order_callback order_context parallel_for parallel_context"),
        *fields(c_uint32, "overdue_ticks resolver tick_milliseconds"),
        *fields(c_uint32, "base_milliseconds base_millimetres gate_milliseconds"),
    ]


class ClassSpec(Structure):
    _fields_ = fields(c_uint32, "size ticks_per_move speed turn_rate radius length width margin flags")


class RobotSpec(Structure):
    _fields_ = fields(c_uint32, "node heading robot_class")


class Goal(Structure):
    _fields_ = [("robot", c_uint64), *fields(c_uint32, "node heading")]


class RobotInfo(Structure):
    _fields_ = [("robot", c_uint64), *fields(c_uint32, "node heading next_node state")]


class Move(Structure):
    _fields_ = [
        *fields(c_uint64, "robot after sequence after_sequence"),
        *fields(c_uint32, "from to heading ticks"),
    ]


class Waypoint(Structure):
    _fields_ = [*fields(c_uint64, "arrival_tick sequence"), *fields(c_uint32, "node goal")]


class Report(Structure):
    _fields_ = [("robot", c_uint64), *fields(c_uint32, "kind node heading reserved"), ("sequence", c_uint64)]


class Event(Structure):
    _fields_ = [*fields(c_uint64, "robot other"), *fields(c_uint32, "kind node")]


class Counters(Structure):
    _fields_ = [
        *fields(c_uint32, "size robots"),
        *fields(c_uint64, "ticks moves waits forced_waits arrivals expansions searches_started search_bytes"),
        *fields(c_uint64, "jams_solved jams_reported vetoes"),
    ]


def load() -> ctypes.CDLL:
    path = os.environ.get("PDSTAR_LIBRARY") or ctypes.util.find_library("pdstar")
    if not path:
        raise ImportError("libpdstar was not found: install it, or set PDSTAR_LIBRARY to its file")
    return ctypes.CDLL(path)


library = load()


def declare(name: str, result: Any, *arguments: Any) -> Any:
    return CFUNCTYPE(result, *arguments)(("pdstar_" + name, library))


def fallible(name: str, *arguments: Any) -> Any:
    return declare(name, c_int32, *arguments, POINTER(Error))


def lister(name: str, record: type[Structure], *subject: Any) -> Any:
    return fallible(name, c_void_p, *subject, POINTER(record), c_uint32, c_uint32, POINTER(c_uint32))


world_create_grid = fallible("world_create_grid", POINTER(Grid), POINTER(c_void_p))
world_destroy = declare("world_destroy", None, c_void_p)
world_set_blocked = fallible("world_set_blocked", c_void_p, c_uint32, c_uint32)
world_create_plant = fallible("world_create_plant", POINTER(Plant), POINTER(c_void_p))
world_add_zones = fallible("world_add_zones", c_void_p, POINTER(Zone), c_uint32, c_uint32)
world_apply = fallible("world_apply", c_void_p, POINTER(Change), c_uint32, c_uint32)
world_get_node = fallible("world_get_node", c_void_p, c_uint32, POINTER(NodeInfo))
world_get_piece = fallible("world_get_piece", c_void_p, c_uint32, c_uint32, POINTER(Piece))
world_find_node = declare("world_find_node", c_uint32, c_void_p, c_char_p)
world_node_name = declare("world_node_name", c_char_p, c_void_p, c_uint32)
world_level_name = declare("world_level_name", c_char_p, c_void_p, c_uint32)
parse_layout = fallible(
    "parse_layout", POINTER(Text), POINTER(LayoutOptions), POINTER(c_void_p),
    POINTER(Error), c_uint32, POINTER(c_uint32),
)
graph_predecessors = declare("graph_predecessors", c_uint32, c_void_p, c_uint32, POINTER(Arc), c_uint32)
planner_create = fallible("planner_create", c_void_p, POINTER(Options), POINTER(c_void_p))
planner_destroy = declare("planner_destroy", None, c_void_p)
planner_step = fallible("planner_step", c_void_p)
planner_add_robots = fallible(
    "planner_add_robots", c_void_p, POINTER(RobotSpec), c_uint32, c_uint32, POINTER(c_uint64)
)
planner_remove_robots = fallible("planner_remove_robots", c_void_p, POINTER(c_uint64), c_uint32)
planner_set_goals = fallible("planner_set_goals", c_void_p, POINTER(Goal), c_uint32, c_uint32)
planner_get_moves = lister("planner_get_moves", Move)
planner_get_robots = lister("planner_get_robots", RobotInfo)
planner_define_class = fallible("planner_define_class", c_void_p, c_uint32, POINTER(ClassSpec))
planner_report = fallible("planner_report", c_void_p, POINTER(Report), c_uint32, c_uint32)
planner_recall_steps = fallible("planner_recall_steps", c_void_p, c_uint64)
planner_open_gate = fallible("planner_open_gate", c_void_p, c_uint64, c_uint32)
planner_get_steps = lister("planner_get_steps", Move, c_uint64)
planner_get_forecast = lister("planner_get_forecast", Waypoint, c_uint64)
planner_take_events = lister("planner_take_events", Event)
planner_get_counters = fallible("planner_get_counters", c_void_p, POINTER(Counters))
