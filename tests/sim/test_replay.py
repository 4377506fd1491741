"""The page of --html, in headless Chromium. CHROMIUM names the browser if it is not on the PATH."""

import json
import os
import re
import shutil
import subprocess
import sys
import unittest
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from harness import RACKS, ROADMAP, SimTest

SKIPPED = 77
BROWSER = os.environ.get("CHROMIUM") or shutil.which("chromium")
BROWSER_FLAGS = """--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
    --disable-component-update --disable-sync --window-size=1000,700 --dump-dom""".split()
PROBE = Path(__file__).with_name("replay_probe.js").read_text()
MOVING, ARRIVED, OPEN, WALL, ROUTE = "#2166c9", "#2b9348", "#ffffff", "#b4bec9", "#e8218f"


class Replay(SimTest):
    def ask_page(self, script: str, link: str = "") -> Any:
        """Runs the body of a function in the page, and gives back what it returns."""
        page = self.folder / "page.html"
        with page.open("a") as file:
            file.write(f"<script>{PROBE}\nreport(() => {{ {script} }});</script>")
        # Chromium refuses to run as root with its sandbox.
        flags = [*BROWSER_FLAGS, f"--user-data-dir={self.folder}/profile"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        result = subprocess.run([str(BROWSER), *flags, page.as_uri() + link], capture_output=True, text=True)
        found = re.search(r"ANSWER (%\S+) END", result.stdout)
        assert found, result.stderr
        answer = json.loads(unquote(found[1]))
        self.assertEqual(answer["pageErrors"], [])
        return answer["value"]

    def test_it_shows_why_a_robot_waits(self) -> None:
        files = self.scenario([".."], [((0, 0), (1, 0)), ((1, 0), (0, 0))])
        self.sim(*files, "--html", "page.html", status=1)
        why = self.ask_page('return shown("why");', "#tick=1&robot=0")
        self.assertEqual(why, "Robot 0 waits for robot 1.Robot 1 is in a standoff with robot 0.")

    def test_the_controls(self) -> None:
        rows = ["........", ".@@@@@@@", "........"]
        self.sim(*self.scenario(rows, [((0, 2), (2, 2)), ((0, 0), (7, 0))]), "--html", "page.html")
        seen = self.ask_page("""
            const seen = { start: [1, 9].map(colourAt) };
            enter("scrub", 3);
            seen.scrubbed = [shown("tick"), colourAt(3), colourAt(18), colourAt(0)];
            clickNode(3);
            seen.robot = [...["state", "place", "goal", "route", "freedom"].map(shown), colourAt(5)];
            press("ArrowLeft");
            seen.stepped = shown("place");
            enter("speed", 2);
            element("play").click();
            letPass(1.5);
            seen.playing = [shown("tick"), shown("play")];
            press(" ");
            letPass(1);
            seen.paused = [shown("tick"), shown("play")];
            const fitted = onCanvas(9), scale = view.scale;
            drag([50, 50], [80, 40]);
            seen.panned = onCanvas(9).map((place, axis) => Math.round(place - fitted[axis]));
            pointAt(WheelEvent, "wheel", [99, 99], { deltaY: -200 });
            seen.zoomed = view.scale > 1.4 * scale;
            element("fit").click();
            clickNode(9);
            seen.reset = [view.scale === scale, element("robot").value];
            return seen;""")
        self.assertEqual(
            seen,
            {
                "start": [OPEN, WALL],
                "scrubbed": ["Tick 3: 1 arrived", MOVING, ARRIVED, OPEN],
                "robot": ["moving", "(3, 0)", "(7, 0)", "4 ticks", "2", ROUTE],
                "stepped": "(2, 0)",
                "playing": ["Tick 5: 1 arrived", "Pause"],
                "paused": ["Tick 5: 1 arrived", "Play"],
                "panned": [30, -10],
                "zoomed": True,
                "reset": [True, ""],
            },
        )

    def test_the_page_holds_the_run(self) -> None:
        options = ["--ticks", 80, "--turns", "--closures", 0.5, "--html", "page.html"]
        figures = self.summary(self.busy_problem(RACKS, 30), *options)
        seen = self.ask_page(
            """
            const [hottest] = run.waits.find(([, waits]) => waits === run.mostWaits);
            const backdrop = view.backdrops.get(true).getContext("2d");
            return {
                nodes: [...run.nodes], closures: run.closures.length, robot: player.selected,
                heat: [...backdrop.getImageData(hottest % 13, hottest / 13, 1, 1).data],
                goals: rates.reduce((sum, rate) => sum + rate), tick: shown("tick"), note: shown("thinned"),
            };""",
            link="#tick=80&robot=7&heat",
        )
        self.assertTrue(seen.pop("nodes") == [13 * y + x for cells in self.plan() for x, y in cells])
        goals = figures["goals_done"]
        self.assertEqual(
            seen,
            {
                "closures": figures["closures"],
                "tick": f"Tick 80: {goals} goals done",
                "note": "",
                "heat": [179, 24, 31, 255],
                "goals": goals,
                "robot": 7,
            },
        )

    def test_a_long_run_is_thinned_and_says_so(self) -> None:
        problem = self.problem(["...."], [(0, 0)], [[(3, 0)], [(0, 0)]])
        self.summary(problem, "--ticks", 100003, "--effort", "low", "--html", "page.html")
        note, ticks, nodes = self.ask_page(
            'return [shown("thinned"), run.frames.map(({ tick }) => tick), [...run.nodes]];'
        )
        self.assertIn("one tick in 2", note)
        self.assertTrue(ticks == [*range(0, 100003, 2), 100003])
        plan = self.plan()
        self.assertTrue(nodes == [plan[tick][0][0] for tick in ticks])

    def test_a_roadmap_with_markup_for_a_name(self) -> None:
        name = "<!--<script>\"\\&amp;<img src=x onerror=fail()>@data@ é"
        self.sim(self.write(name, ROADMAP), self.write("a.scen", "robot 0 6\n"), "--html", "page.html")
        seen = self.ask_page("""
            enter("scrub", 1);
            clickNode(1);
            return [shown("files"), document.images.length, shown("goal"), colourAt(1), colourAt(4)];""")
        self.assertEqual(seen, [f"{name}, a.scen", 0, "node 6", MOVING, OPEN])


if __name__ == "__main__":
    if not BROWSER:
        print("There is no chromium.")
        sys.exit(SKIPPED)
    unittest.main()
