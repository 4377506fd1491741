"""Shifts on the example plant, or on a layout written for the test."""

import csv
import json
import shutil
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from harness import SimTest

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/plant"


class Row(NamedTuple):
    seconds: float
    level: str
    at: complex


class ShiftTest(SimTest):
    """`self.shift` starts as the example's, and is saved for each run."""

    def setUp(self) -> None:
        super().setUp()
        shutil.copy(EXAMPLE / "plant.lif.json", self.folder)
        self.shift: dict[str, Any] = json.loads((EXAMPLE / "plant.shift.json").read_text())

    def saved(self, **changes: object) -> str:
        return self.write("a.json", json.dumps({**self.shift, **changes}))

    def use_line(self, xs: dict[str, float], edges: list[str], **properties: object) -> None:
        """Nodes of one letter along a line, edges such as "ab", and one tug that goes between a and b."""
        entry: dict[str, object] = {"vehicleTypeId": "any"}
        nodes = [
            {"nodeId": name, "nodePosition": {"x": x, "y": 0}, "vehicleTypeNodeProperties": [entry]}
            for name, x in xs.items()
        ]
        lanes = [
            {"startNodeId": edge[0], "endNodeId": edge[1], "vehicleTypeEdgeProperties": [entry | properties]}
            for edge in edges
        ]
        self.write("line.json", json.dumps({"layouts": [{"layoutId": "L", "nodes": nodes, "edges": lanes}]}))
        tug = {"name": "t", "type": "tug", "start": "a", "stops": ["b", "a"]}
        self.shift.update(layout="line.json", seconds=100, vehicles=[tug])

    def figures(self, *options: object) -> dict[str, Any]:
        """Also writes the trace."""
        result = self.sim(self.saved(), "--json", "--trace", "trace.csv", *options)
        figures: dict[str, Any] = json.loads(result.stdout)
        return figures

    def trace_text(self) -> str:
        return (self.folder / "trace.csv").read_text(encoding="utf-8")

    def trace(self) -> dict[str, list[Row]]:
        rows = defaultdict(list)
        for row in csv.DictReader(self.trace_text().splitlines()):
            at = complex(float(row["x"]), float(row["y"]))
            rows[row["vehicle"]].append(Row(float(row["seconds"]), row["map"], at))
        return rows
