"""The Python package in examples/ffi, against the headers and the built library."""

import contextlib
import ctypes
import io
import re
import unittest
from collections.abc import Sequence
from typing import Optional

import headers
import pdstar
import step
from pdstar import native


def plan(search: Optional[pdstar.search.SearchFactory]) -> list[list[pdstar.Move]]:
    """Four robots cross the example's floor, whose middle closes for a while."""
    ticks = []
    with pdstar.World(step.FLOOR) as world, pdstar.Planner(world, search=search) as planner:
        corners = [(0, 0), (6, 0), (0, 2), (6, 2)]
        planner.set_goals(dict(zip(planner.add_robots(corners), reversed(corners))))
        for tick in range(40):
            if tick in (1, 5):
                world.set_blocked((3, 0), tick == 1)
            ticks.append(planner.step())
    return ticks


class Declarations(unittest.TestCase):
    def test_each_struct_is_the_start_of_the_one_in_the_headers(self) -> None:
        records = [kind for kind in ctypes.Structure.__subclasses__() if kind.__module__ == native.__name__]
        self.assertIn(native.Options, records)
        for record in records:
            struct = "pdstar" + re.sub("([A-Z])", r"_\1", record.__name__).lower()
            fields = [(field[0], getattr(record, field[0])) for field in record._fields_]
            ours = [(name, (field.offset, field.size)) for name, field in fields]
            theirs = list(headers.layout(struct, ctypes.sizeof(ctypes.c_void_p)).items())
            self.assertEqual(ours, theirs[:len(ours)], struct)
            self.assertEqual(ctypes.sizeof(record), sum(field.size for _, field in fields), struct)

    def test_constants_are_those_of_the_headers(self) -> None:
        ours = {"PDSTAR_" + status.name: status.value for status in pdstar.Status}
        ours |= {"PDSTAR_ROBOT_" + state.name: state.value for state in pdstar.State}
        ours |= {"PDSTAR_EVENT_" + kind.name: kind.value for kind in pdstar.EventKind}
        ours |= {"PDSTAR_RESOLVER_" + resolver.name: resolver.value for resolver in pdstar.Resolver}
        ours |= {"PDSTAR_" + name: value for name, value in vars(native).items() if type(value) is int}
        self.assertEqual(ours, {name: headers.constants()[name] for name in ours})

    def test_no_kind_of_event_is_skipped(self) -> None:
        kinds = {value for name, value in headers.constants().items() if name.startswith("PDSTAR_EVENT_")}
        self.assertEqual(set(pdstar.EventKind), kinds)


class Planning(unittest.TestCase):
    def setUp(self) -> None:
        self.world = pdstar.World(["..."])
        self.planner = pdstar.Planner(self.world)
        self.addCleanup(self.world.close)
        self.addCleanup(self.planner.close)

    def assert_fails(self, status: pdstar.Status, cells: Sequence[pdstar.Cell]) -> None:
        with self.assertRaisesRegex(pdstar.Error, r"\w") as caught:
            self.planner.add_robots(cells)
        self.assertEqual(caught.exception.status, status)

    def test_a_step_returns_the_moves_and_who_follows_whom(self) -> None:
        back, front = self.planner.add_robots([(0, 0), (1, 0)])
        self.planner.set_goals({back: (1, 0), front: (2, 0)})
        expected = [(back, (0, 0), (1, 0), front), (front, (1, 0), (2, 0), None)]
        self.assertCountEqual(self.planner.step(), expected)
        self.planner.remove_robots([back])
        self.assertEqual(self.planner.robots(), {front: ((2, 0), pdstar.State.ARRIVED)})

    def test_a_forecast_says_when_a_robot_will_be_where(self) -> None:
        [robot] = self.planner.add_robots([(0, 0)])
        self.planner.set_goals({robot: (2, 0)})
        expected = [pdstar.Waypoint((1, 0), 1, None, None), pdstar.Waypoint((2, 0), 2, None, 0)]
        self.assertEqual(self.planner.forecast(robot), expected)

    def test_a_robot_whose_goal_is_cleared_stands_still(self) -> None:
        (robot,) = self.planner.add_robots([(0, 0)])
        self.planner.set_goals({robot: (2, 0)})
        self.planner.set_goals({robot: None})
        self.assertEqual(self.planner.step(), [])

    def test_a_failure_raises_and_changes_nothing(self) -> None:
        self.assert_fails(pdstar.Status.CONFLICT, [(1, 0), (1, 0)])
        self.assertEqual(self.planner.robots(), {})

    def test_a_closed_planner_raises(self) -> None:
        self.planner.close()
        self.assert_fails(pdstar.Status.INVALID_ARGUMENT, [(0, 0)])

    def test_bad_shapes_are_refused(self) -> None:
        self.assertRaises(ValueError, pdstar.World, ["..", "."])
        self.assertRaises(ValueError, self.planner.add_robots, [(3, 0)])

    def test_a_body_covers_several_cells(self) -> None:
        with pdstar.Planner(self.world, bodies=True) as planner:
            planner.define_class(1, length=2, width=1)
            (wide,) = planner.add_robots([(0, 0)], robot_class=1)
            self.assertRaises(pdstar.Error, planner.add_robots, [(1, 0)])
            planner.set_goals({wide: (1, 0)})
            self.assertEqual(planner.step(), [(wide, (0, 0), (1, 0), None)])

    def test_a_zone_has_a_capacity_and_needs_the_timetable(self) -> None:
        with pdstar.World(["..."]) as world:
            world.add_zones([pdstar.Zone(nodes=[(0, 0), (2, 0)], capacity=1)])
            self.assertRaises(pdstar.Error, pdstar.Planner, world, resolver=pdstar.Resolver.CROWD)
            with pdstar.Planner(world, resolver=pdstar.Resolver.TIMETABLE) as self.planner:
                self.assert_fails(pdstar.Status.CONFLICT, [(0, 0), (2, 0)])

    def test_an_edge_and_a_class_set_the_time_of_a_move(self) -> None:
        self.world.set_edge_time((0, 0), (1, 0), 3)
        self.planner.define_class(0, ticks_per_move=2)
        (robot,) = self.planner.add_robots([(0, 0)])
        self.planner.set_goals({robot: (1, 0)})
        self.planner.step()
        self.assertEqual([step.ticks for step in self.planner.steps(robot)], [6])

    def test_the_code_in_the_manual_runs(self) -> None:
        page = (headers.ROOT / "doc/languages.md").read_text()
        on_grid, on_plant = re.findall(r"```python\n(.*?)```", page, re.S)
        for block, words in (on_grid, " (4, 0)\n"), (on_plant, "x=6000, y=3000"):
            with contextlib.redirect_stdout(io.StringIO()) as output:
                exec(block, {})
            self.assertIn(words, output.getvalue())

    def test_the_python_search_gives_the_same_plan(self) -> None:
        expected = plan(None)
        self.assertGreaterEqual(sum(map(len, expected)), 4 * 8)
        self.assertEqual(plan(step.Dijkstra), expected)

    def test_an_exception_in_a_search_reaches_the_caller(self) -> None:
        class Broken(step.Dijkstra):
            def cost(self, state: int) -> Optional[int]:
                raise ZeroDivisionError

        self.assertRaises(ZeroDivisionError, plan, Broken)


if __name__ == "__main__":
    unittest.main()
