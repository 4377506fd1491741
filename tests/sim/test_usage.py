"""The command line, bad input, and what a terminal shows."""

import contextlib
import os
import pty
import subprocess
import unittest

from harness import ROADMAP, SIM, SimTest


class Usage(SimTest):
    def setUp(self) -> None:
        super().setUp()
        self.files = self.scenario(["...", ".@."], [((0, 0), (2, 0))])

    def test_help_and_version(self) -> None:
        self.assertIn("--effort normal|low|high", self.sim("--help").stdout)
        self.assertEqual(self.sim("-h").stdout, self.sim("--help").stdout)
        self.assertRegex(self.sim("--version").stdout, r"^pdstar-sim \d+\.\d+\.\d+\n$")

    def test_values_may_follow_an_equals_sign(self) -> None:
        self.assertEqual(self.summary("--ticks=1", *self.files, status=1)["ticks"], 1)

    def test_bad_options(self) -> None:
        for words, options in {
            "unknown option '--fast'": ["--fast"],
            "--ticks needs a value": ["--ticks"],
            "--ticks takes a whole number": ["--ticks", "-1"],
            "not '5x'": ["-n", "5x"],
            "from 1 to 256": ["--threads", "0"],
            "--seed takes": ["--seed", "18446744073709551616"],
            "ends in K, M or G": ["--search-memory", "1T"],
            "--delay takes a number from 0 to 1": ["--delay", "1.5"],
            "not 'nan'": ["--delay", "nan"],
            "not '0,1'": ["--delay", "0,1"],
            "--rules takes fleet|paper": ["--rules", "pap"],
            "--turns takes no value": ["--turns=yes"],
            "--dwell needs a League problem": ["--dwell", "2"],
            "--resolver takes auto|timetable|crowd": ["--resolver", "best"],
            "--trace needs a shift": ["--trace", "trace.csv"],
            "--watch and --json": ["--watch", "--json"],
            "do not go together": ["--turns", "--connectivity", "8"],
            "give FLOOR SCENARIO": ["third"],
            "none/plan: cannot write": ["--plan", "none/plan"],
            "none/page: cannot write": ["--html", "none/page"],
        }.items():
            with self.subTest(options):
                self.refuses(words, *self.files, *options)
        self.refuses("give FLOOR SCENARIO")
        self.refuses("needs --ticks", self.problem([".."], [(0, 0)], [[(1, 0)]]))
        self.refuses("a.json: cannot read", "a.json")

    def test_bad_files_name_the_file_the_line_and_the_cause(self) -> None:
        self.refuses("no?such: cannot read: No such file", "no\nsuch", "a.scen")
        self.refuses(".: cannot read", "a.map", ".")
        self.refuses("b.map:6:2: 'x' is no map letter", self.map(["...", ".x."], "b.map"), "a.scen")
        self.refuses("a.scen:2:9: the row is for a map of width 3", self.map(["...."], "b.map"), "a.scen")
        self.refuses("a.scen:2: the file ends after 1 robots, but the run needs 2", *self.files, "-n", 2)
        self.refuses("b.scen: there are no robots", "a.map", self.write("b.scen", "version 1\n"))

    def test_only_the_robots_in_use_need_starts_of_their_own(self) -> None:
        files = self.scenario(["..."], [((0, 0), (1, 0)), ((0, 0), (2, 0))])
        self.refuses("a.scen:3: this robot has the same start as the one on line 2", *files)
        self.assertEqual(self.summary(*files, "-n", 1)["arrived"], 1)

    def test_bad_roadmap_runs(self) -> None:
        roadmap = self.write("a.roadmap", ROADMAP)
        robots = self.write("b.scen", "robot 1 2\nrobot 4 5\n")
        self.refuses("b.scen:2: the start, node 4, is in an exclusion", roadmap, robots)
        robots = self.write("b.scen", "robot 1 2\n")
        self.refuses("a roadmap has no connectivity", roadmap, robots, "--connectivity", 8)
        self.refuses("--watch draws maps only", roadmap, robots, "--watch")

    def test_bad_problems(self) -> None:
        problem = self.problem([".@."], [(0, 0)], [[(1, 0)]], numTasksReveal=2)
        self.refuses("league/a.tasks:2:1: a task's location is on the blocked cell", problem, "--ticks", 1)
        self.refuses("league/a.tasks: there are no tasks", self.problem([".."], [(0, 0)], []), "--ticks", 1)
        problem = self.problem([".."], [(0, 0)], [[(1, 0)]], mapFile="lost.map")
        self.refuses("league/lost.map: cannot read", problem, "--ticks", 1)

    def test_an_unsupported_key_gets_a_warning(self) -> None:
        keys = {"numTasksReveal": 2, "taskAssignmentStrategy": "roundrobin", "note": "unknown"}
        problem = self.problem([".."], [(0, 0)], [[(1, 0)]], **keys)
        warning = r"^pdstar-sim: league/a.json:1:\d+: warning: .*numTasksReveal.*\n$"
        self.assertRegex(self.sim(problem, "--ticks", 1).stderr, warning)

    def test_the_summary_is_readable_and_nothing_else_is_said(self) -> None:
        result = self.sim(*self.files)
        self.assertRegex(result.stdout, r"^robots +1\nticks +2\narrived +1\nsum of costs +2\n")
        self.assertEqual(result.stderr, "")

    def test_watch_draws_every_tick(self) -> None:
        self.assertIn(
            "tick 1: 0 of 1 robots arrived\n. A>a \n. ##. \ntick 2: 1 of 1 robots arrived\n. . A>\n",
            self.sim(*self.files, "--watch", "--turns").stdout,
        )
        self.refuses("--watch has room for", *self.scenario(["." * 201], [((0, 0), (1, 0))]), "--watch")

    def on_terminal(self, *options: str) -> str:
        ours, theirs = pty.openpty()
        shown = b""
        with subprocess.Popen([SIM, *self.files, *options], cwd=self.folder, stdout=theirs, stderr=theirs):
            os.close(theirs)
            # Linux ends a terminal's output with an error.
            with contextlib.suppress(OSError):
                while chunk := os.read(ours, 4096):
                    shown += chunk
        os.close(ours)
        return shown.decode()

    def test_a_terminal_gets_a_progress_line_that_is_wiped(self) -> None:
        self.assertRegex(self.on_terminal(), "tick 0: 0 of 1 robots arrived.*\r\033\\[Krobots")

    def test_a_terminal_is_redrawn_in_place(self) -> None:
        self.assertEqual(self.on_terminal("--watch").count("\033[H"), 3)


if __name__ == "__main__":
    unittest.main()
