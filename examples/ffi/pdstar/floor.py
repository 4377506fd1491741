"""What grids and plants share. Each has its own way to name a place."""

import abc
import ctypes
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from . import native
from .handle import Handle, array, call

Place = TypeVar("Place")


@dataclass(frozen=True)
class Zone(Generic[Place]):
    """At most `capacity` robots are in it, or they all drive its edges in one direction, or both."""

    nodes: Sequence[Place] = ()
    edges: Sequence[tuple[Place, Place]] = ()
    capacity: int = 0
    one_direction: bool = False


class Floor(Handle, abc.ABC, Generic[Place]):
    def __init__(self) -> None:
        super().__init__(native.world_destroy)

    @abc.abstractmethod
    def node(self, place: Place, /) -> int:
        """The library's number for a place."""

    @abc.abstractmethod
    def place(self, node: int) -> Place:
        """The place that has this number."""

    def add_zones(self, zones: Sequence[Zone[Place]]) -> None:
        """Only while the floor has no planner."""
        records = array(native.Zone, [self._zone_record(zone) for zone in zones])
        call(native.world_add_zones, self._pointer, records, len(records), ctypes.sizeof(native.Zone))

    def set_blocked(self, cell: Place, blocked: bool = True) -> None:
        call(native.world_set_blocked, self._pointer, self.node(cell), blocked)

    def set_edge_time(self, source: Place, target: Place, time: int) -> None:
        """In ticks. On a plant, the least milliseconds of a lane that is not cut."""
        self._change_edge(native.SET_EDGE_TIME, source, target, time)

    def _change_edge(self, kind: int, source: Place, target: Place, value: int) -> None:
        change = native.Change(kind, self.node(source), self.node(target), value)
        call(native.world_apply, self._pointer, change, 1, ctypes.sizeof(change))

    def _zone_record(self, zone: Zone[Place]) -> native.Zone:
        return native.Zone(
            capacity=zone.capacity,
            flags=native.ONE_DIRECTION * zone.one_direction,
            node_count=len(zone.nodes),
            edge_count=len(zone.edges),
            nodes=array(ctypes.c_uint32, [self.node(place) for place in zone.nodes]),
            edges=array(ctypes.c_uint32, [self.node(end) for edge in zone.edges for end in edge]),
        )
