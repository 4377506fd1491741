"""Counterparts of the paper's Figures 5 to 8. Each is a drawing, and the table behind it."""

from collections.abc import Callable
from itertools import product

from charts import Axis, Bar, bar_chart, figure, scatter_plot
from results import METHODS, OBSTACLES, ROBOTS, SETTINGS, Results, Setting

Table = list[dict[str, object]]

RIVALS = ("farthest_first", "random_order", "pdstar_static")
SHARING = {False: "a search for each robot", True: "one shared search"}
COSTS = ("ms", "expansions")
MEASURES = list(product(COSTS, SHARING))


def by_density(titles: list[str], label: str, bars: Callable[[int, int], list[Bar]]) -> list[str]:
    """A row of charts on one scale. `bars` takes a chart's place in the row, and a density."""
    charts = [{f"{density}%": bars(place, density) for density in OBSTACLES} for place in range(len(titles))]
    every_bar = [bar for chart in charts for group in chart.values() for bar in group]
    axis = Axis(label, [value for bar in every_bar for value in (bar.value, *(bar.whisker or ()))])
    return [bar_chart(title, "obstacles", axis, chart) for title, chart in zip(titles, charts)]


def by_fleet(note: str, label: str, bar: Callable[[Setting, str], Bar]) -> list[str]:
    def bars(place: int, density: int) -> list[Bar]:
        return [bar((ROBOTS[place], density), method) for method in METHODS]

    return by_density([f"{robots} robots{note}" for robots in ROBOTS], label, bars)


def key_of(setting: Setting) -> dict[str, object]:
    return {"robots": setting[0], "obstacles": setting[1]}


def path_lengths(results: Results) -> tuple[str, Table]:
    rows = [
        by_fleet("", "steps", lambda setting, method: Bar(results.mean(setting, method, "length"))),
        by_fleet("", "% above shortest", lambda setting, method: Bar(results.excess_length(setting, method))),
    ]
    table = [
        key_of(setting)
        | {"shortest": results.mean(setting, "pdstar", "shortest")}
        | {method: results.mean(setting, method, "length") for method in METHODS}
        for setting in SETTINGS
    ]
    return figure("Figure 5. Mean combined path length", list(METHODS.values()), rows), table


def each_world(results: Results) -> tuple[str, Table]:
    methods = ("pdstar", "farthest_first", "random_order")
    units = {"ms": ("ms", 1), "expansions": ("1,000 expansions", 1000)}
    rows: list[list[str]] = [[] for _ in OBSTACLES]
    for (column, (unit, size)), rival in product(units.items(), methods[1:]):
        for row, density in zip(rows, OBSTACLES):
            series = []
            for shared in SHARING:
                ours = results.values((20, density), "pdstar", column, shared)
                theirs = results.values((20, density), rival, column, shared)
                series.append([(x / size, y / size) for x, y in zip(theirs, ours)])
            axis = Axis(f"PD*, {unit}", [max(point) for points in series for point in points])
            row.append(scatter_plot(f"{density}% obstacles", f"{METHODS[rival]}, {unit}", axis, series))
    table: Table = []
    for density, shared in product(OBSTACLES, SHARING):
        columns = {
            f"{method}_{column}": results.values((20, density), method, column, shared)
            for column, method in product(units, methods)
        }
        key = key_of((20, density)) | {"shared": int(shared)}
        for world, values in enumerate(zip(*columns.values())):
            table.append(key | {"world": world} | dict(zip(columns, values)))
    title = "Figure 6. Each world with 20 robots: PD* does better below the diagonal"
    return figure(title, list(SHARING.values()), rows), table


def mean_costs(results: Results) -> tuple[str, Table]:
    def row(column: str, shared: bool) -> list[str]:
        label, size = ("processor time, ms", 1) if column == "ms" else ("1,000 expansions", 1000)

        def bar(setting: Setting, method: str) -> Bar:
            low, high = results.quartiles(setting, method, column, shared)
            return Bar(results.mean(setting, method, column, shared) / size, (low / size, high / size))

        return by_fleet(f", {SHARING[shared]}", label, bar)

    table: Table = []
    for setting, method, shared in product(SETTINGS, METHODS, SHARING):
        table.append(key_of(setting) | {"method": method, "shared": int(shared)})
        for column in COSTS:
            low, high = results.quartiles(setting, method, column, shared)
            mean = results.mean(setting, method, column, shared)
            table[-1] |= {column: mean, f"{column}_q1": low, f"{column}_q3": high}
    title = "Figure 7. Mean time and expansions for a world, with the quartiles"
    return figure(title, list(METHODS.values()), [row(*measure) for measure in MEASURES]), table


def savings(results: Results) -> tuple[str, Table]:
    def row(column: str, shared: bool) -> list[str]:
        def bars(place: int, density: int) -> list[Bar]:
            rival = RIVALS[place]
            return [Bar(results.saving((robots, density), rival, column, shared)) for robots in ROBOTS]

        titles = [f"{METHODS[rival]}, {'shared' if shared else 'unshared'}" for rival in RIVALS]
        return by_density(titles, f"{'time' if column == 'ms' else column} saved, %", bars)

    table = [
        key_of(setting)
        | {"against": rival, "shared": int(shared)}
        | {f"{column}_saved_percent": results.saving(setting, rival, column, shared) for column in COSTS}
        for setting, rival, shared in product(SETTINGS, RIVALS, SHARING)
    ]
    title = "Figure 8. What PD* saves against each other method: below zero it needs more"
    legend = [f"{robots} robots" for robots in ROBOTS]
    return figure(title, legend, [row(*measure) for measure in MEASURES]), table


FIGURES = {"figure5": path_lengths, "figure6": each_world, "figure7": mean_costs, "figure8": savings}
