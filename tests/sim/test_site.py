"""The task pool, restarts and snapshots."""

import json
import unittest
from pathlib import Path

from harness import SimTest, open_cells, random_trips

ROWS = ["........", ".@@.@@..", "........", "..@...@.", "........"]
SHIFT = Path(__file__).resolve().parents[2] / "examples/plant/plant.shift.json"


class Site(SimTest):
    def pool(self, reveal: float = 1.5) -> str:
        cells = open_cells(ROWS)
        self.tasks = [[cells[(7 * i + 11 * k * k) % len(cells)] for k in range(1 + i % 4)] for i in range(19)]
        return self.problem(ROWS, cells[:6], self.tasks, numTasksReveal=reveal)

    def test_errands_follow_the_rules_of_the_pool(self) -> None:
        for options in (["--turns"], ["--delay", "0.1", "--commit-steps", "2", "--dwell", "2"]):
            figures = self.summary(self.pool(), "--ticks", 300, "--pool", "--errands", "errands", *options)
            header, *lines = (self.folder / "errands").read_text().split()
            plan, done_at = self.plan(), [0] * 9
            begun: dict[int, list[int]] = {}
            for line in lines:
                tick, robot, task = map(int, line.split(","))
                self.assertLess(done_at[task], tick)
                visitors = begun.setdefault(task, [])
                stops = self.tasks[task % len(self.tasks)]
                self.assertEqual(plan[tick][robot], stops[len(visitors)])
                visitors.append(robot)
                self.assertEqual(set(visitors), {robot})
                done_at += [tick] * (len(visitors) == len(stops))
            self.assertEqual((header, len(lines)), ("tick,robot,task", figures["goals_done"]))
            self.assertEqual(figures["tasks_done"], len(done_at) - 9)
            self.assertGreater(figures["tasks_done"], 30)

    def test_patience_keeps_tasks_from_starving(self) -> None:
        run = [self.pool(3), "--ticks", 600, "--pool"]
        self.assertGreater(self.summary(*run)["longest_task_wait"], 600 / 2)
        self.assertLess(self.summary(*run, "--patience", 30)["longest_task_wait"], 100)

    def test_a_pool_is_not_replaced_in_silence(self) -> None:
        self.assertIn("the score is not the League's", self.sim(self.pool(), "--ticks", 1).stderr)
        self.assertEqual(self.sim(self.pool(), "--ticks", 1, "--pool").stderr, "")
        self.refuses("needs a numTasksReveal", self.pool(0.1), "--ticks", 1, "--pool")
        self.refuses("need --pool", self.pool(), "--ticks", 1, "--errands", "errands")

    def test_restarts_leave_the_plan_alone(self) -> None:
        run = [self.pool(), "--ticks", 150, "--pool", "--delay", 0.1, "--commit-steps", 3, "--closures", 0.1]
        self.summary(*run)
        plan = self.plan_text()
        self.summary(*run, "--restart-every", 7)
        self.assertEqual(self.plan_text(), plan)
        self.sim(SHIFT, "--ticks", 600, "--trace", "one")
        self.sim(SHIFT, "--ticks", 600, "--trace", "other", "--restart-every", 7)
        self.assertEqual((self.folder / "one").read_text(), (self.folder / "other").read_text())

    def test_a_snapshot_goes_on_to_its_goals(self) -> None:
        floor, robots = self.scenario(ROWS, random_trips(ROWS, 6))
        for run, status in (([SHIFT, "--ticks", 300], 0), ([floor, "--ticks", 2, robots, "--delay", 0.2], 1)):
            self.sim(*run, "--save", "saved", status=status)
            figures = json.loads(self.sim("saved", "--json", "--html", "page.html").stdout)
            self.assertEqual((figures["saved_at"], figures["under_way"]), (run[2], 0))
            self.assertGreater(figures["goals_done"], 0)
        self.refuses("--turns does not apply to a snapshot", "saved", "--turns")
        (self.folder / "short").write_bytes((self.folder / "saved").read_bytes()[:-1])
        self.refuses("short: the snapshot is cut short", "short")

    def test_a_snapshot_tells_why_robots_stand(self) -> None:
        self.sim(*self.scenario([".@."], [((0, 0), (2, 0))]), "--save", "saved", status=1)
        told = self.sim("saved", "--ticks", 0).stdout
        self.assertIn("robot 0 on node 0 has no route, at node 2", told)


if __name__ == "__main__":
    unittest.main()
