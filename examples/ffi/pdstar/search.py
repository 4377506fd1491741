"""Plugging a search that is written in Python into the vtable."""

import ctypes
import itertools
from collections.abc import Callable, Sequence
from typing import Any, Optional, Protocol

from . import native


class Graph:
    """What a search sees. It is valid while that search is in use."""

    def __init__(self, handle: int) -> None:
        self._handle = handle
        self._arcs = (native.Arc * native.MAX_DEGREE)()

    def predecessors(self, state: int) -> list[tuple[int, int]]:
        """The (state, cost) of each arc into a state."""
        count = native.graph_predecessors(self._handle, state, self._arcs, len(self._arcs))
        return [(arc.state, arc.cost) for arc in self._arcs[:count]]


class Search(Protocol):
    def cost(self, state: int) -> Optional[int]:
        """The exact cost from a state to the goal, or None if there is no route."""


# Called with the graph and the goal states: for each goal, and again when the graph changes.
SearchFactory = Callable[[Graph, Sequence[int]], Search]


class SearchTable:
    """A pdstar_search, and the Python objects behind it. It must outlive its planner."""

    def __init__(self, factory: SearchFactory) -> None:
        self._factory = factory
        self._searches: dict[int, Search] = {}
        self._keys = itertools.count(1)
        self._failure: Optional[BaseException] = None
        self.vtable = native.Search(
            size=ctypes.sizeof(native.Search),
            create=native.Create(self._guard(self._create)),
            destroy=native.Destroy(self._destroy),
            answer=native.Answer(self._guard(self._answer)),
        )

    def raise_failure(self) -> None:
        """Raises what a search raised during the last call, if anything."""
        failure, self._failure = self._failure, None
        if failure is not None:
            raise failure

    def _guard(self, callback: Callable[..., None]) -> Callable[..., int]:
        # An exception cannot cross C, so it waits here until the call has returned.
        def guarded(*arguments: Any) -> int:
            try:
                callback(*arguments)
            except BaseException as failure:
                self._failure = failure
                return native.Status.SEARCH_FAILED
            return native.Status.OK

        return guarded

    def _create(self, _context: int, graph: int, goals: Any, goal_count: int, instance: Any) -> None:
        key = next(self._keys)
        self._searches[key] = self._factory(Graph(graph), goals[:goal_count])
        instance[0] = key

    def _destroy(self, key: int) -> None:
        del self._searches[key]

    def _answer(self, key: int, query_pointer: Any) -> None:
        query = query_pointer.contents
        for i in range(query.count):
            cost = self._searches[key].cost(query.states[i])
            query.costs[i] = native.UNREACHABLE if cost is None else cost
