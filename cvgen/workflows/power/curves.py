"""Plot rejection rates against one option, a line for each combination of the others."""

from __future__ import annotations

import os
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from cvgen.core.arrays import Floats
from cvgen.core.errors import InputError
from cvgen.core.parsing import choice
from cvgen.core.plotting import check_target, new_axes, save
from cvgen.core.table_plan import combinations

Z_95 = 1.959963984540054

_COLOURS, _DASHES = 10, ("-", "--")
_MOST_LINES = _COLOURS * len(_DASHES)


def show_value(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(show_value, value))})"
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def horizontal_axis(axes: Mapping[str, Sequence[Any]], x: str | None) -> str:
    numeric = [
        name
        for name, values in axes.items()
        if all(isinstance(value, int | float) and np.isfinite(value) for value in values)
    ]
    if not numeric:
        allowed = "a list of finite numbers for some option, such as ar or nobs"
        raise InputError("x", x, allowed, problem="there is no curve to plot")
    x = max(numeric, key=lambda name: len(axes[name])) if x is None else choice("x", x, numeric)
    lines = int(np.prod([len(values) for name, values in axes.items() if name != x]))
    if lines > _MOST_LINES:
        raise InputError("x", x, f"at most {_MOST_LINES}", problem=f"a plot against {x} has {lines} lines")
    return x


def plot_curves(
    axes: Mapping[str, Sequence[Any]],
    rate: Floats,
    se: Floats,
    constant: Mapping[str, Any],
    *,
    path: str | os.PathLike[str] | None,
    x: str | None,
    ax: Any,
) -> Any:
    check_target(path)
    x = horizontal_axis(axes, x)
    ax = new_axes(on_screen=path is None) if ax is None else ax
    order = np.argsort(axes[x])
    values = np.array(axes[x])[order]
    rates, errors = (
        np.moveaxis(figures, list(axes).index(x), -1).reshape(-1, len(order))[:, order]
        for figures in (rate, se)
    )
    others = combinations(**{name: axis for name, axis in axes.items() if name != x})
    for number, (options, line, error) in enumerate(zip(others, rates, errors, strict=True)):
        colour, dashes = f"C{number % _COLOURS}", _DASHES[number // _COLOURS]
        ax.plot(values, line, color=colour, linestyle=dashes, marker=".", label=describe(options))
        ax.fill_between(values, line - Z_95 * error, line + Z_95 * error, color=colour, alpha=0.2, lw=0)
    if "alpha" in constant:
        ax.axhline(constant["alpha"], color="grey", linestyle=":", linewidth=1)
    ax.set(xlabel=x, ylabel="rejection rate", ylim=(-0.02, 1.02))
    ax.set_title(textwrap.fill(describe(constant).replace(" = ", "="), 80), fontsize="medium")
    ax.grid(alpha=0.3)
    if len(axes) > 1:
        ax.legend(fontsize="small")
    if path is not None:
        save(ax.figure, path)
    return ax


def describe(options: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {show_value(value)}" for name, value in options.items())
