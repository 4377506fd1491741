"""Shifts that are refused."""

import unittest

from shift_harness import ShiftTest


class BadShifts(ShiftTest):
    def test_bad_keys(self) -> None:
        tables: dict[str, dict[str, object]] = {
            "the version in \"shift\" must be 1, not '2'": {"shift": 2},
            "lost.json: cannot read": {"layout": "lost.json"},
            "the shift has no layout": {"layout": None},
            "a.json:1:1: the LIF file has no layouts": {"layout": "a.json"},
            "expected a string for layout": {"layout": 1},
            "expected a number for seconds": {"seconds": "60"},
            "dwellSeconds must be from 0": {"dwellSeconds": -1},
            "expected an object for types": {"types": []},
            "more than 32 types": {"types": {str(i): {"radius": 1, "speed": 1} for i in range(33)}},
            "the speed of the type 'tug' must be": {"types": {"tug": {"radius": 1, "speed": 0}}},
            "the radius of the type 'tug' must be": {"types": {"tug": {"radius": 0, "speed": 1}}},
            "the turnRate of the type 'tug'": {"types": {"tug": {"radius": 1, "speed": 1, "turnRate": 0}}},
            "the type 'tug' has no speed": {"types": {"tug": {"radius": 1}}},
            "expected a list for vehicles": {"vehicles": {}},
            "the shift has no vehicles": {"vehicles": []},
        }
        for words, changes in tables.items():
            with self.subTest(words):
                self.refuses(words, self.saved(**changes))

    def test_bad_vehicles(self) -> None:
        first, second = self.shift["vehicles"][:2]
        tables: dict[str, dict[str, object]] = {
            "'tug-2' on its start 'park-1' overlaps 'tug-1' on 'park-1'": {"start": "park-1"},
            "the start 'roof' of the vehicle 'tug-2' is no node of plant.lif.json": {"start": "roof"},
            "the stop 'roof' of the vehicle 'tug-2' is no node": {"stops": ["press", "roof"]},
            "the vehicle 'tug-2' has the unknown type 'bus'": {"type": "bus"},
            "two vehicles have the name 'tug-1'": {"name": "tug-1"},
            "the vehicle 'tug-2' has no stops": {"stops": []},
            "expected a list for stops": {"stops": "press"},
            "expected a string for a stop": {"stops": [1]},
            "expected [start, length] for a stall": {"stalls": [[1, 2, 3]]},
            "a stall's length must be from 0": {"stalls": [[1, -2]]},
        }
        for words, changes in tables.items():
            with self.subTest(words):
                self.refuses(words, self.saved(vehicles=[first, {**second, **changes}]))

    def test_starts_on_different_nodes_may_overlap(self) -> None:
        self.use_line({"a": 0, "b": 0.79}, ["ab", "ba"])
        self.shift["vehicles"].append({"name": "u", "type": "tug", "start": "b", "stops": ["a"]})
        self.refuses("the vehicle 'u' on its start 'b' overlaps 't' on 'a'", self.saved())

    def test_bad_edges_of_the_layout(self) -> None:
        self.use_line({"a": 0, "b": 5}, ["ab", "ba"], maxSpeed=0)
        self.refuses("maxSpeed must be from 0.001", self.saved())
        self.use_line({"a": 0, "b": 5}, ["ab", "bc"])
        self.refuses("endNodeId names the unknown node 'c'", self.saved())

    def test_stops_out_of_reach(self) -> None:
        self.use_line({"a": 0, "b": 5}, ["ba"])
        self.refuses("the vehicle 't' can never reach its stop 'b' from its start 'a'", self.saved())
        self.use_line({"a": 0, "b": 5}, ["ab"])
        self.refuses("can never reach its stop 'a' from its stop 'b'", self.saved())
        self.shift["vehicles"][0]["stops"] = ["a", "b"]
        self.refuses("can never reach its stop 'a' from its stop 'b'", self.saved())

    def test_broken_json_has_a_place(self) -> None:
        self.refuses("b.json:2:13: expected ',' or '}'", self.write("b.json", '{"shift": 1,\n"seconds": 1;}'))

    def test_options_for_other_runs_are_named(self) -> None:
        for option in "--turns", "--delay=0.1", "--rules=paper", "--commit-steps=2", "--plan=p", "--html=p":
            self.refuses(option.split("=")[0] + " does not apply to a shift", self.saved(), option)
        self.refuses("the shift has 4 vehicles, but the run needs 5", self.saved(), "-n", 5)
        self.refuses("do not go together", self.saved(), "--resolver", "crowd")

    def test_the_trace_spares_the_inputs(self) -> None:
        for name in self.saved(), "./plant.lif.json":
            before = (self.folder / name).read_text()
            self.refuses(f"--trace {name} would overwrite the input", "a.json", "--trace", name)
            self.assertEqual((self.folder / name).read_text(), before)
        self.refuses("none/trace: cannot write", "a.json", "--trace", "none/trace")


if __name__ == "__main__":
    unittest.main()
