"""Grids of bar charts and scatter plots, as SVG."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

# Okabe and Ito's colours, which stay apart for colour-blind readers.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#d55e00", "#999999")
PLOT_WIDTH, PLOT_HEIGHT = 220, 140
LEFT, TOP, BOTTOM = 66, 28, 44
HEADER = 56


def text(x: float, y: float, words: str, style: str = 'text-anchor="middle"') -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<path d="M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}" stroke="{colour}"/>'


class Axis:
    """Spans zero and the values, from one round number to another."""

    def __init__(self, label: str, values: Sequence[float]) -> None:
        low, high = min(0, *values), max(0, *values)
        rough = (high - low or 1) / 5
        power = 10 ** math.floor(math.log10(rough))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
        first = math.floor(low / step)
        self.label = label
        self.ticks: list[float] = [step * i for i in range(first, max(math.ceil(high / step), first + 1) + 1)]

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])

    def y(self, value: float) -> float:
        return PLOT_HEIGHT * (1 - self.share(value))


@dataclass
class Bar:
    value: float
    whisker: tuple[float, float] | None = None


def frame(title: str, x_label: str, axis: Axis) -> list[str]:
    parts = [
        text(PLOT_WIDTH / 2, -10, title, 'text-anchor="middle" font-weight="bold"'),
        text(PLOT_WIDTH / 2, PLOT_HEIGHT + 30, x_label),
        text(-PLOT_HEIGHT / 2, -42, axis.label, 'text-anchor="middle" transform="rotate(-90)"'),
    ]
    for tick in axis.ticks:
        parts.append(line(0, axis.y(tick), PLOT_WIDTH, axis.y(tick), "#ddd" if tick else "#222"))
        parts.append(text(-5, axis.y(tick) + 4, f"{tick:g}", 'text-anchor="end"'))
    return parts


def bar_chart(title: str, x_label: str, axis: Axis, groups: dict[str, list[Bar]]) -> str:
    """Bar i of each group has colour i."""
    parts = frame(title, x_label, axis)
    pitch = PLOT_WIDTH / len(groups)
    for place, (name, bars) in enumerate(groups.items()):
        parts.append(text((place + 0.5) * pitch, PLOT_HEIGHT + 15, name))
        width = 0.8 * pitch / len(bars)
        for i, bar in enumerate(bars):
            x = (place + 0.1) * pitch + i * width
            top, bottom = sorted((axis.y(bar.value), axis.y(0)))
            size = f'width="{width - 1:.1f}" height="{bottom - top:.1f}"'
            parts.append(f'<rect x="{x:.1f}" y="{top:.1f}" {size} fill="{COLOURS[i]}"/>')
            if bar.whisker:
                x += (width - 1) / 2
                parts.append(line(x, axis.y(bar.whisker[0]), x, axis.y(bar.whisker[1]), "#222"))
    return "".join(parts)


def scatter_plot(title: str, x_label: str, axis: Axis, series: list[list[tuple[float, float]]]) -> str:
    """Both directions have the same scale, and a diagonal marks where they are equal."""
    parts = frame(title, x_label, axis)
    parts += [text(PLOT_WIDTH * axis.share(tick), PLOT_HEIGHT + 15, f"{tick:g}") for tick in axis.ticks]
    parts.append(line(0, PLOT_HEIGHT, PLOT_WIDTH, 0, "#222"))
    for colour, points in zip(COLOURS, series):
        dots = "".join(f"M{PLOT_WIDTH * axis.share(x):.1f} {axis.y(y):.1f}h0" for x, y in points)
        parts.append(f'<path d="{dots}" stroke="{colour}" stroke-width="3" stroke-linecap="round"/>')
    return "".join(parts)


def figure(title: str, legend: Sequence[str], rows: list[list[str]]) -> str:
    cell_width, cell_height = LEFT + PLOT_WIDTH, TOP + PLOT_HEIGHT + BOTTOM
    width, height = cell_width * len(rows[0]) + 20, HEADER + cell_height * len(rows)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11" fill="#222">',
        f"<title>{escape(title)}</title>",
        f'<rect width="{width}" height="{height}" fill="#fff"/>',
        text(16, 22, title, 'font-size="14" font-weight="bold"'),
    ]
    x = 16
    for colour, name in zip(COLOURS, legend):
        parts.append(f'<rect x="{x}" y="35" width="10" height="10" fill="{colour}"/>')
        parts.append(text(x + 14, 44, name, ""))
        x += 36 + 6 * len(name)
    for down, row in enumerate(rows):
        for across, chart in enumerate(row):
            corner = f"{across * cell_width + LEFT} {HEADER + down * cell_height + TOP}"
            parts.append(f'<g transform="translate({corner})">{chart}</g>')
    return "\n".join(parts) + "\n</svg>\n"
