"""Plants through the Python package in examples/ffi."""

import itertools
import math
import unittest

import headers
import pdstar
import step
from pdstar import EventKind, Lane, Node, State

NODES = {
    "dock": Node(0, 0, "ground"),
    "hall": Node(4000, 0, "ground"),
    "bay": Node(4000, 3000, "ground"),
    "lift": Node(8000, 0, "ground"),
    "landing": Node(8000, 0, "upper"),
    "rack": Node(8000, 3000, "upper"),
}
LIFT = Lane("lift", "landing", milliseconds=5000, gated=True)
LANES = [Lane("dock", "hall"), Lane("hall", "bay"), Lane("hall", "lift"), LIFT, Lane("landing", "rack")]


class Plants(unittest.TestCase):
    def setUp(self) -> None:
        self.plant = pdstar.Plant(NODES, LANES + [lane.back() for lane in LANES], piece_length=1000)
        self.addCleanup(self.plant.close)

    def drive(self, planner: pdstar.PlantPlanner) -> list[pdstar.Step[pdstar.Spot]]:
        """Until all have arrived. Vehicles are late, bodies stay apart, and the lift comes at once."""
        driven: list[pdstar.Step[pdstar.Spot]] = []
        for _ in range(500):
            planner.step()
            for event in planner.take_events():
                if event.kind == EventKind.GATE_NEEDED and event.place is not None:
                    planner.open_gate(event.robot, event.place)
            if planner.counters().ticks % 3 == 0:
                bases = {robot: base for robot in planner.robots() if (base := planner.steps(robot))}
                planner.report_reached({robot: base[-1].sequence for robot, base in bases.items()})
                driven += itertools.chain(*bases.values())
            vehicles = planner.robots().values()
            for one, other in itertools.combinations([self.plant.locate(each.spot) for each in vehicles], 2):
                self.assertTrue(one.level != other.level or math.dist(one[:2], other[:2]) >= 1200)
            if all(vehicle.state == State.ARRIVED for vehicle in vehicles):
                return driven
        self.fail(f"not all have arrived: {planner.robots()}")

    def test_two_vehicles_trade_places_through_a_lift(self) -> None:
        plans = []
        for search in None, step.Dijkstra:
            with pdstar.PlantPlanner(
                self.plant, search=search, reports=True, tick_milliseconds=1000, base_milliseconds=2000
            ) as planner:
                planner.define_class(1, radius=500, margin=100, speed=500)
                up, down = planner.add_robots(["dock", "rack"], robot_class=1)
                planner.set_goals({up: "rack", down: "dock"})
                plans.append(self.drive(planner))
                self.assertEqual([vehicle.spot for vehicle in planner.robots().values()], ["rack", "dock"])
                self.assertEqual(planner.counters()[2:], (2, 0))
        rides = [(ride.robot, ride.target) for ride in plans[0] if ride.ticks == 5]
        self.assertCountEqual(rides, [(up, "landing"), (down, "lift")])
        self.assertEqual(plans[0], plans[1])

    def test_a_vehicle_waits_for_its_gate(self) -> None:
        with pdstar.PlantPlanner(self.plant, gate_milliseconds=1000) as planner:
            (robot,) = planner.add_robots(["hall"])
            planner.set_goals({robot: "rack"})
            events: dict[int, pdstar.Event[pdstar.Spot]] = {}
            for tick in range(100):
                planner.step()
                events |= {tick: event for event in planner.take_events()}
            self.assertEqual(events, {30: pdstar.Event(EventKind.GATE_NEEDED, robot, "landing", None)})
            self.assertEqual(planner.robots()[robot].spot, "lift")
            self.assertRaises(pdstar.Error, planner.open_gate, robot, "rack")
            self.plant.set_edge_time("lift", "landing", 7000)
            planner.open_gate(robot, "landing")
            self.assertEqual([(move.target, move.ticks) for move in planner.step()], [("landing", 70)])

    def test_a_base_is_promised_recalled_and_overdue(self) -> None:
        self.plant.set_speed_limit("dock", "hall", 500)
        with pdstar.PlantPlanner(self.plant, reports=True, base_millimetres=2500, overdue_ticks=5) as planner:
            (robot,) = planner.add_robots(["dock"])
            planner.set_goals({robot: "hall"})
            planner.step()
            base = planner.steps(robot)
            self.assertEqual([each.ticks for each in base], [20, 20, 20])
            lane = Lane("dock", "hall", length=4000, speed_limit=500)
            self.assertEqual(self.plant.piece(base[2].source, base[2].target), (lane, 2000, 3000))
            planner.recall_steps(robot)
            self.assertEqual(planner.steps(robot), base[:1])
            kinds = []
            for _ in range(30):
                planner.step()
                kinds += [event.kind for event in planner.take_events()]
            self.assertEqual(kinds, [EventKind.STEPS_RECALLED, EventKind.OVERDUE])
            planner.report_found(robot, "bay", heading=1571)
            self.assertEqual(planner.robots()[robot][:2], ("bay", 1571))

    def test_a_rectangle_turns_to_its_headings(self) -> None:
        for reverses, heading, ticks in (True, 3142, 10), (False, 0, 42):
            with pdstar.PlantPlanner(self.plant) as planner:
                planner.define_class(0, length=1200, width=800, turn_rate=1000, reverses=reverses)
                (robot,) = planner.add_robots(["dock"], heading=3142)
                planner.set_goals({robot: "hall"}, heading=1571)
                self.assertEqual([(move.heading, move.ticks) for move in planner.step()], [(heading, ticks)])
                for _ in range(100):
                    planner.step()
                self.assertEqual(planner.robots(), {robot: ("hall", 1571, State.ARRIVED)})
                self.assertRaises(ValueError, planner.set_goals, {robot: "dock"}, heading=-1)

    def test_a_zone_keeps_a_second_vehicle_out(self) -> None:
        self.assertRaisesRegex(
            pdstar.Error, "no direction", self.plant.add_zones, [pdstar.Zone(["hall"], one_direction=True)]
        )
        self.plant.add_zones([pdstar.Zone(["dock"], [("hall", "bay")], capacity=1)])
        with pdstar.PlantPlanner(self.plant) as planner:
            (robot,) = planner.add_robots(["hall"])
            planner.set_goals({robot: "bay"})
            planner.step()
            self.assertRaises(pdstar.Error, planner.add_robots, ["dock"])

    def test_nodes_and_lanes_read_back_as_given(self) -> None:
        nodes = {"a": Node(0, -5, no_waiting=True), "ü": Node(3000, 0)}
        lanes = [Lane("a", "ü", 3500, no_waiting=True, gated=True), Lane("ü", "a", 3600, 7, 8, uncut=True)]
        with pdstar.Plant(nodes, lanes) as plant:
            self.assertEqual({name: plant.locate(name) for name in nodes}, nodes)
            self.assertEqual([plant.piece(lane.source, lane.target).lane for lane in lanes], lanes)

    def test_unknown_names_are_refused(self) -> None:
        self.assertRaisesRegex(ValueError, "roof", self.plant.locate, "roof")
        self.assertRaisesRegex(ValueError, "roof", pdstar.Plant, NODES, [Lane("dock", "roof")])
        self.assertRaisesRegex(pdstar.Error, "dock", pdstar.Plant, NODES, [Lane("dock", "dock")])

    def test_a_layout_is_read(self) -> None:
        text = b"""{"layouts": [{"layoutId": "low", "nodes": [
            {"nodeId": "a", "nodePosition": {"x": 0, "y": 0}},
            {"nodeId": "b", "nodePosition": {"x": 2, "y": 0}},
            {"nodeId": "c", "nodePosition": {"x": 2, "y": 0}, "mapId": "high"}], "edges": [
            {"startNodeId": "a", "endNodeId": "b", "vehicleTypeEdgeProperties": [{"maxHeight": 2}]},
            {"startNodeId": "b", "endNodeId": "c"}]}]}"""
        with pdstar.Plant.from_layout(text, piece_length=2000, lift_milliseconds=9000) as plant:
            self.assertEqual(plant.locate("c"), Node(2000, 0, "high"))
            self.assertEqual(plant.piece("a", "b").end, 2000)
            self.assertEqual(plant.piece("b", "c").lane.milliseconds, 9000)
            self.assertRegex("\n".join(plant.warnings), "line 5: height limits")
        self.assertRaisesRegex(pdstar.Error, "line 2", pdstar.Plant.from_layout, text[:70])

    def test_the_example_layout_is_read(self) -> None:
        with pdstar.Plant.from_layout((headers.ROOT / "examples/plant/plant.lif.json").read_bytes()) as plant:
            self.assertEqual(plant.locate("park-3"), Node(0, 11000, "ground"))


if __name__ == "__main__":
    unittest.main()
