"""The C declarations that the package uses. Names are those of the headers, without the prefix."""

import ctypes
import ctypes.util
import enum
import os
from ctypes import CFUNCTYPE, POINTER, Structure, c_char, c_int32, c_uint32, c_uint64, c_void_p
from typing import Any

NO_NODE = 0xFFFFFFFF
UNREACHABLE = 0xFFFFFFFFFFFFFFFF
MAX_DEGREE = 64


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


def fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Error(Structure):
    _fields_ = [("status", c_int32), *fields(c_uint32, "line column"), ("message", c_char * 244)]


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
        ("blocked", ctypes.c_char_p),
    ]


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
    ]


class RobotSpec(Structure):
    _fields_ = [("node", c_uint32)]


class Goal(Structure):
    _fields_ = [("robot", c_uint64), *fields(c_uint32, "node heading")]


class RobotInfo(Structure):
    _fields_ = [("robot", c_uint64), *fields(c_uint32, "node heading next_node state")]


class Move(Structure):
    _fields_ = [*fields(c_uint64, "robot after sequence after_sequence"), *fields(c_uint32, "from to")]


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


def lister(name: str, record: type[Structure]) -> Any:
    return fallible(name, c_void_p, POINTER(record), c_uint32, c_uint32, POINTER(c_uint32))


world_create_grid = fallible("world_create_grid", POINTER(Grid), POINTER(c_void_p))
world_destroy = declare("world_destroy", None, c_void_p)
world_set_blocked = fallible("world_set_blocked", c_void_p, c_uint32, c_uint32)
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
