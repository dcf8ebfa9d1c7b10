"""Small line plots as inline SVG, styled by class names.

Text is placed by percentages and only the lines are stretched, so a plot fits any width without its
labels shrinking.
"""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np
from markupsafe import Markup
from numpy.typing import ArrayLike

from cvgen.core.arrays import Floats

Range = tuple[float, float]

_MOST_POINTS = 2000


class Plot:
    def __init__(self, description: str, x: Range, y: Range) -> None:
        self._description, self._x, self._y = description, x, y
        self._axes: list[Markup] = []
        self._marks: list[Markup] = []

    def line(self, x: ArrayLike, y: ArrayLike, style: str) -> None:
        self._shape("polyline", *_thinned(np.asarray(x, dtype=float), np.asarray(y, dtype=float)), style)

    def area(self, x: Floats, y: Floats, style: str) -> None:
        """Fill between a curve and zero."""
        if len(x):
            self._shape("polygon", np.r_[x[0], x, x[-1]], np.r_[0.0, y, 0.0], style)

    def vertical(self, x: float, style: str) -> None:
        self.line([x, x], self._y, style)

    def horizontal(self, y: float, style: str) -> None:
        self.line(self._x, [y, y], style)

    def x_axis(self, ticks: Iterable[tuple[float, str]]) -> None:
        self._axes.append(Markup('<line class="axis" x1="0" x2="100%" y1="100%" y2="100%"/>'))
        tick = Markup(
            '<line class="axis" x1="{0:.2f}%" x2="{0:.2f}%" y1="100%" y2="103%"/>'
            '<text x="{0:.2f}%" y="100%" dy="1.5em" text-anchor="middle">{1}</text>'
        )
        self._axes += [tick.format(100 * _share(x, self._x), label) for x, label in ticks]

    def y_axis(self) -> None:
        tick = Markup(
            '<line class="grid" x1="0" x2="100%" y1="{0:.2f}%" y2="{0:.2f}%"/>'
            '<text y="{0:.2f}%" dx="-0.5em" dy="0.35em" text-anchor="end">{1}</text>'
        )
        self._axes += [tick.format(100 - 100 * _share(y, self._y), label) for y, label in ticks(self._y)]

    def __html__(self) -> Markup:
        return Markup(
            '<svg class="plot" role="img" aria-label="{}">{}'
            '<svg viewBox="0 0 1000 1000" preserveAspectRatio="none">{}</svg></svg>'
        ).format(self._description, Markup().join(self._axes), Markup().join(self._marks))

    def _shape(self, tag: str, x: Floats, y: Floats, style: str) -> None:
        points = " ".join(
            f"{1000 * _share(across, self._x):.1f},{1000 - 1000 * _share(up, self._y):.0f}"
            for across, up in zip(x.tolist(), y.tolist(), strict=True)
        )
        self._marks.append(Markup('<{} class="{}" points="{}"/>').format(tag, style, points))


def padded(*values: ArrayLike) -> Range:
    """A range that holds every value with a margin, and has a width even if they are all equal."""
    low, high = min(float(np.min(array)) for array in values), max(float(np.max(array)) for array in values)
    margin = 0.05 * high - 0.05 * low or 0.1 * abs(low) or 1.0
    return low - margin, high + margin


def ticks(span: Range, most: int = 6) -> list[tuple[float, str]]:
    """Round numbers inside a range, with just enough digits to tell them apart."""
    low, high = span
    rough = high / most - low / most
    power = math.floor(math.log10(rough))
    step = next(size * 10.0**power for size in (1, 2, 5, 10) if size * 10.0**power >= rough)
    magnitude, last_digit = (math.floor(math.log10(size) + 1e-9) for size in (max(-low, high), step))
    form = f".{max(-last_digit, 0)}f" if -4 <= magnitude <= 5 else f".{magnitude - last_digit + 1}g"
    values = (index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1))
    return [(value, format(value, form).replace("-", "−", value < 0)) for value in values]


def _share(value: float, span: Range) -> float:
    return (value - span[0]) / (span[1] - span[0])


def _thinned(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Of a long line, the ends and each short stretch's lowest and highest points: no spike is lost."""
    if len(x) <= _MOST_POINTS:
        return x, y
    stretches = np.array_split(np.arange(len(x)), _MOST_POINTS // 2)
    extremes = [stretch[pick(y[stretch])] for stretch in stretches for pick in (np.argmin, np.argmax)]
    kept = np.unique([0, *extremes, len(x) - 1])
    return x[kept], y[kept]
