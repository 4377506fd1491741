"""pdstar from Python: grids and plants, and planners that move the whole fleet with one call a tick."""

from .fleet import Counters, Event, Fleet, Step, Waypoint
from .floor import Floor, Zone
from .grid import Cell, Move, Planner, Robot, World
from .handle import Error, Handle, array, call
from .native import EventKind, Resolver, State, Status
from .plant import Lane, Node, Piece, Plant, PlantPlanner, Spot, Vehicle
from .search import Graph, Search, SearchFactory, SearchTable

__all__ = [
    "Cell", "Counters", "Error", "Event", "EventKind", "Fleet", "Floor", "Graph", "Handle", "Lane", "Move",
    "Node", "Piece", "Planner", "Plant", "PlantPlanner", "Resolver", "Robot", "Search", "SearchFactory",
    "SearchTable", "Spot", "State", "Status", "Step", "Vehicle", "Waypoint", "World", "Zone", "array",
    "call",
]
