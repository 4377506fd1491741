"""Shifts that run, and their traces."""

import json
import os
import subprocess
import unittest

from shift_harness import EXAMPLE, Row, ShiftTest

Place = tuple[str, complex]


def example_nodes() -> dict[str, Place]:
    layouts = json.loads((EXAMPLE / "plant.lif.json").read_text())["layouts"]
    return {
        node["nodeId"]: (node["mapId"], complex(node["nodePosition"]["x"], node["nodePosition"]["y"]))
        for layout in layouts
        for node in layout["nodes"]
    }


def example_lanes() -> list[tuple[Place, Place, float]]:
    nodes = example_nodes()
    return [
        (nodes[e["startNodeId"]], nodes[e["endNodeId"]], e["vehicleTypeEdgeProperties"][0].get("maxSpeed", 9))
        for layout in json.loads((EXAMPLE / "plant.lif.json").read_text())["layouts"]
        for e in layout["edges"]
    ]


def stays(rows: list[Row], until: float) -> list[tuple[float, float, Place]]:
    """When the vehicle came to each place of its rows, and when it went."""
    spans: list[tuple[float, float, Place]] = []
    for row in [*rows, rows[-1]._replace(seconds=max(until, rows[-1].seconds))]:
        came = spans.pop()[0] if spans and spans[-1][2] == row[1:] else row.seconds
        spans.append((came, row.seconds, (row.level, row.at)))
    return spans


class Example(ShiftTest):
    def test_the_summary_agrees_with_the_trace(self) -> None:
        figures, nodes = self.figures(), example_nodes()
        self.assertEqual((figures["robots"], figures["ticks"], figures["vetoes"]), (4, 9000, 0))
        self.assertGreater(figures["forecasts"], figures["stops_done"] / 2)
        self.assertGreaterEqual(figures["good_forecasts"], 0.8 * figures["forecasts"])
        self.assertLessEqual(figures["tick_ms_mean"], figures["tick_ms_max"])
        self.assertLessEqual(figures["tick_ms_p99"], figures["tick_ms_max"])
        count, longest = 0, 0.0
        for vehicle in self.shift["vehicles"]:
            done, stops = [0.0], vehicle["stops"]
            for came, went, place in stays(self.trace()[vehicle["name"]], 1800):
                if place == nodes[stops[(len(done) - 1) % len(stops)]] and min(went, 1800) - came > 7.998:
                    done.append(came + 8)
            self.assertGreater(len(done), 10, vehicle["name"])
            count += len(done) - 1
            longest = max(longest, *(b - a for a, b in zip(done, [*done[1:], 1800])))
        self.assertEqual(figures["stops_done"], count)
        self.assertAlmostEqual(figures["longest_trip"], longest, delta=0.01)

    def check_leg(self, start: Row, end: Row, speed: float) -> None:
        seconds, way = end.seconds - start.seconds, end.at - start.at
        if start.level != end.level:
            self.assertEqual(way, 0)
            self.assertAlmostEqual(seconds, 15, delta=0.002)
            return
        limits = [
            limit
            for (level, first), (_, last), limit in example_lanes()
            if level == start.level
            and abs(start.at - first) + abs(way) + abs(last - end.at) < abs(last - first) + 0.001
        ]
        self.assertEqual(len(limits), 1, (start, end))
        self.assertAlmostEqual(abs(way) / min(speed, *limits), seconds, delta=0.005)

    def test_vehicles_follow_lanes_at_their_speeds_and_freeze_in_stalls(self) -> None:
        self.figures()
        for vehicle in self.shift["vehicles"]:
            rows = self.trace()[vehicle["name"]]
            self.assertEqual(rows[0], (0, *example_nodes()[vehicle["start"]]))
            for start, end in zip(rows, rows[1:]):
                self.assertGreaterEqual(end.seconds, start.seconds)
                if start[1:] != end[1:]:
                    self.check_leg(start, end, self.shift["types"][vehicle["type"]]["speed"])
            for begin, length in vehicle.get("stalls", []):
                self.assertTrue(any(a <= begin and b >= begin + length for a, b, _ in stays(rows, 1800)))

    def test_the_trace_is_csv_with_three_decimals(self) -> None:
        self.shift["vehicles"][0]["name"] = 'the "first", ü'
        self.figures("--ticks", 600)
        header, first, *rows = self.trace_text().splitlines()
        self.assertEqual(header, "vehicle,seconds,map,x,y")
        self.assertEqual(first, '"the ""first"", ü",0.000,ground,0.000,-3.000')
        for row in rows:
            self.assertRegex(row, r",\d+\.\d{3},(ground|upper)(,-?\d+\.\d{3}){2}$")

    def test_threads_and_the_search_leave_the_trace_as_it_is(self) -> None:
        self.figures("--ticks", 3000)
        trace = self.trace_text()
        self.figures("--ticks", 3000, "--threads", 2, "--search", "astar", "--resolver", "timetable")
        self.assertEqual(self.trace_text(), trace)

    def test_the_summary_is_readable_and_nothing_else_is_said(self) -> None:
        result = self.sim(EXAMPLE / "plant.shift.json", "-n", 2, "--ticks", 10)
        self.assertRegex(result.stdout, r"^vehicles +2\nticks +10\nshift, s +2\.000\nstops done +0\n")
        self.assertEqual(result.stderr, "")


class Line(ShiftTest):
    def test_a_lone_vehicle_loses_no_time_on_its_way(self) -> None:
        self.use_line({"a": 0, "m": 5, "n": 5, "b": 12}, ["am", "mn", "nb", "bn", "nm", "ma"])
        figures = self.figures()
        self.assertEqual((figures["stops_done"], figures["reversals"]), (5, 0))
        self.assertAlmostEqual(figures["longest_trip"], 10 + 8, delta=0.5)

    def test_a_stall_freezes_it_in_mid_piece(self) -> None:
        self.use_line({"a": 0, "b": 12}, ["ab", "ba"])
        self.shift["vehicles"][0]["stalls"] = [[4.5, 70], [2.5, 3]]
        self.assertEqual(self.figures()["stops_done"], 1)
        came, went, (_, at) = stays(self.trace()["t"], 100)[1]
        self.assertAlmostEqual(came, 2.5, delta=0.1)
        self.assertEqual(went, 74.5)
        self.assertAlmostEqual(at.real, 3, delta=0.3)

    def test_a_dwell_may_take_no_time(self) -> None:
        self.use_line({"a": 0, "b": 13}, ["ab", "ba"])
        self.shift["dwellSeconds"] = 0
        self.assertIn(self.figures()["stops_done"], (8, 9))

    def test_an_overlap_ends_the_run(self) -> None:
        self.use_line({"a": 0, "b": 5, "c": 5.5, "d": 9}, ["ab", "ba", "cd", "dc"])
        self.shift["vehicles"].append({"name": "u", "type": "tug", "start": "d", "stops": ["c", "d"]})
        command = [os.path.abspath(os.environ["PDSTAR_BLIND_SIM"]), self.saved(), "--json"]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stdout), (3, ""))
        self.assertRegex(result.stderr, r"unsafe plan at 4\.\d\d s: the vehicles 't' and 'u' overlap\n$")

    def test_what_the_layout_loses_gets_a_warning(self) -> None:
        self.use_line({"a": 0, "b": 12}, ["ab", "ba"], trajectory={"degree": 2})
        self.assertRegex(self.sim(self.saved()).stderr, r"^pdstar-sim: line.json:1:\d+: warning: traj.*\n$")


if __name__ == "__main__":
    unittest.main()
