"""Whole runs: the plan file, the figures, when a run ends, and the options that shape it."""

import unittest

from harness import RACKS, ROADMAP, SimTest, open_cells, random_trips


class Scenarios(SimTest):
    def test_the_plan_file(self) -> None:
        files = self.scenario(["..", "@."], [((0, 0), (1, 1))])
        self.summary(*files)
        self.assertEqual(self.plan_text(), "0:(0,0),\n1:(1,0),\n2:(1,1),\n")
        self.summary(*files, "--turns")
        self.assertEqual(
            self.plan_text(), "0:(0,0,X_PLUS),\n1:(1,0,X_PLUS),\n2:(1,0,Y_PLUS),\n3:(1,1,Y_PLUS),\n"
        )

    def test_the_figures_are_those_of_the_plan(self) -> None:
        trips = random_trips(RACKS, 25)
        figures, plan = self.summary(*self.scenario(RACKS, trips)), self.plan()
        costs = [
            max((tick + 1 for tick, cells in enumerate(plan) if cells[robot] != goal), default=0)
            for robot, (_, goal) in enumerate(trips)
        ]
        self.assertEqual(list(zip(plan[0], plan[-1])), trips)
        self.assertEqual(
            [figures[key] for key in ("robots", "arrived", "ticks", "soc", "makespan", "forced_waits")],
            [25, 25, len(plan) - 1, sum(costs), max(costs), 0],
        )
        self.assertTrue(0 < figures["tick_ms_mean"] <= figures["tick_ms_max"] >= figures["tick_ms_p99"])

    def test_nothing_to_do_takes_no_ticks(self) -> None:
        figures = self.summary(*self.scenario([".."], [((0, 0), (0, 0))]))
        self.assertEqual((figures["ticks"], figures["soc"], figures["tick_ms_max"]), (0, 0, 0))

    def test_under_paper_rules_robots_leave_at_the_goal(self) -> None:
        trips = [((0, 0), (0, 0)), ((1, 0), (0, 0)), ((2, 0), (0, 0))]
        self.assertEqual(self.summary(*self.scenario(["..."], trips), "--rules", "paper")["soc"], 3)
        self.assertEqual(self.plan()[-1], [(0, 0)] * 3)

    def test_connectivity(self) -> None:
        files = self.scenario(["....."] * 3, [((0, 0), (4, 2))])
        self.assertEqual([self.summary(*files, "--connectivity", n)["soc"] for n in (4, 8, 16)], [6, 4, 2])

    def test_a_roadmap_edge_may_take_several_ticks(self) -> None:
        self.summary(self.write("a.roadmap", ROADMAP), self.write("a.scen", "robot 0 6\n"))
        self.assertEqual([cells[0][0] for cells in self.plan()], [0, 1, 1, 1, 2, 6])

    def test_a_hopeless_run_ends_and_says_why(self) -> None:
        for words, row, trips in [
            ("no route", "..@.", [((0, 0), (3, 0))]),
            ("goals are taken", "....", [((0, 0), (1, 0)), ((3, 0), (1, 0))]),
            ("jam has no solution", "....", [((0, 0), (3, 0)), ((3, 0), (0, 0))]),
        ]:
            with self.subTest(words):
                result = self.sim(*self.scenario([row], trips), "--plan", "plan", status=1)
                self.assertIn(words, result.stderr)
                self.assertLess(len(self.plan()), 1000)

    def test_a_run_without_progress_ends(self) -> None:
        figures = self.summary(*self.scenario([".."], [((0, 0), (1, 0))]), "--delay", 1, status=1)
        self.assertEqual(figures["ticks"], 10000 + 4 * 2)

    def test_ticks_outlast_hope(self) -> None:
        figures = self.summary(*self.scenario([".@."], [((0, 0), (2, 0))]), "--ticks", 70, status=1)
        self.assertEqual((figures["ticks"], figures["arrived"], figures["soc"]), (70, 0, 71))


class Problems(SimTest):
    def test_the_figures_are_those_of_the_plan(self) -> None:
        cells = open_cells(RACKS)
        starts, tasks = cells[::8], cells[::7] + cells[::9]
        figures = self.summary(self.problem(RACKS, starts, [[task] for task in tasks]), "--ticks", 300)
        plan, trips = self.plan(), []
        for robot in range(len(starts)):
            done = since = 0
            for tick, places in enumerate(plan[1:], 1):
                if places[robot] == tasks[(done * len(starts) + robot) % len(tasks)]:
                    trips.append(tick - since)
                    done, since = done + 1, tick
            trips.append(300 - since)
        self.assertGreater(figures["goals_done"], 100)
        self.assertEqual(figures["goals_done"], len(trips) - len(starts))
        self.assertEqual(figures["longest_trip"], max(trips))

    def test_one_goal_a_tick_at_most(self) -> None:
        problem = self.problem([".."], [(0, 0)], [[(0, 0)]])
        self.assertEqual(self.summary(problem, "--ticks", 5)["goals_done"], 5)

    def test_a_task_may_have_several_stops(self) -> None:
        problem = self.problem(["...."], [(0, 0)], [[(3, 0), (1, 0), (2, 0)], [(0, 0)]])
        figures = self.summary(problem, "--ticks", 11)
        self.assertEqual([cells[0][0] for cells in self.plan()], [0, 1, 2, 3, 2, 1, 2, 1, 0, 1, 2, 3])
        self.assertEqual((figures["goals_done"], figures["tasks_done"]), (5, 2))

    def test_dwelling(self) -> None:
        problem = self.problem(["..."], [(0, 0)], [[(2, 0)], [(0, 0)]])
        # The tiny delay makes the planner wait for reports, but fails no move.
        for delay in (0, 1e-9):
            self.summary(problem, "--ticks", 11, "--dwell", 3, "--delay", delay)
            self.assertEqual([cells[0][0] for cells in self.plan()], [0, 1, 2, 2, 2, 2, 1, 0, 0, 0, 0, 1])

    def test_a_problem_on_a_roadmap(self) -> None:
        self.write("league/a.roadmap", ROADMAP)
        tasks = [[(6, 0)], [(5, 0)], [(2, 0)]]
        problem = self.problem(["......."], [(0, 0), (3, 0)], tasks, mapFile="a.roadmap")
        for option in ("--delay=0", "--delay=0.2", "--no-follow", "--closures=0.02"):
            with self.subTest(option):
                self.assertGreater(self.summary(problem, "--ticks", 300, option)["goals_done"], 10)


class Options(SimTest):
    def setUp(self) -> None:
        super().setUp()
        self.run_arguments = [self.busy_problem(RACKS, 20), "--ticks", "150"]

    def plan_with(self, options: str) -> str:
        self.assertGreater(self.summary(*self.run_arguments, *options.split())["goals_done"], 10)
        return self.plan_text()

    def test_some_leave_the_plan_as_it_is(self) -> None:
        plain = self.plan_with("")
        for options in ("--threads 3", "--search astar", "--search-memory 1K", "--no-sharing"):
            with self.subTest(options):
                self.assertTrue(self.plan_with(options) == plain)

    def test_the_others_change_it_and_keep_it_safe(self) -> None:
        plain = self.plan_with("")
        for options in (
            "--effort low",
            "--order farthest",
            "--order random",
            "--order fixed",
            "--commit-steps 3",
            "--search-budget 100",
            "--no-guidance --no-queues --directed-freedom",
            "--rules paper",
            "--connectivity 16",
            "--turns",
            "--no-follow",
            "--turns --no-follow --delay 0.1",
            "--delay 0.1 --closures 0.2 --breakdowns 0.05 --commit-steps 2 --dwell 1",
        ):
            with self.subTest(options):
                self.assertFalse(self.plan_with(options) == plain)

    def test_budgets_give_the_same_plan_on_any_threads(self) -> None:
        budgets = "--effort high --effort-budget 2000 --search-budget 500 --jam-budget 1000"
        self.assertTrue(self.plan_with(budgets) == self.plan_with(f"{budgets} --threads 2"))

    def test_the_seed_decides_the_mishaps(self) -> None:
        mishaps = "--delay 0.1 --closures 0.3 --breakdowns 0.1 --seed"
        self.assertTrue(self.plan_with(f"{mishaps} 1") == self.plan_with(f"{mishaps} 1 --threads 2"))
        self.assertFalse(self.plan_with(f"{mishaps} 1") == self.plan_with(f"{mishaps} 2"))

    def test_mishaps_come_at_their_rates(self) -> None:
        options = ["--closures", 2, "--closure-ticks", 1, "--breakdowns", 0.5, "--breakdown-ticks", 3]
        figures = self.summary(*self.run_arguments, *options)
        self.assertEqual(figures["closures"], 300)
        self.assertAlmostEqual(figures["breakdowns"], 75, delta=20)

    def test_a_failed_move_costs_a_tick(self) -> None:
        figures = self.summary(*self.scenario(["." * 301], [((0, 0), (300, 0))]), "--delay", 0.25)
        self.assertAlmostEqual(figures["failed_moves"], 100, delta=35)
        self.assertEqual(figures["ticks"], 300 + figures["failed_moves"])


if __name__ == "__main__":
    unittest.main()
