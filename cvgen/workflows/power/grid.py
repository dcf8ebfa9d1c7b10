"""From a caller's options, any of which may be a list, to the checked settings of an experiment."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any

from cvgen.core.errors import InputError, brief
from cvgen.core.parsing import as_number, choice, whole
from cvgen.core.registry import OPTIONS, TESTS, find_one_series_test
from cvgen.core.specification import Specification
from cvgen.core.table_plan import combinations
from cvgen.families.validation import specify
from cvgen.simulation.null_statistics import LONGEST_SIMULATED_SERIES
from cvgen.workflows.power.process import PROCESS_OPTIONS, WAVE_PARTS, Process, settle_process

DEFAULT_REPLICATIONS = 20_000
# With fitted errors each series costs a fit and its draws.
FITTED_REPLICATIONS = 2000
_USUAL_DRAWS, _MOST_DRAWS = 199, 10**5
MOST_SETTINGS = 10_000
# Past this, critical values are extrapolated.
_SMALLEST_ALPHA = 0.0001


@dataclass(frozen=True)
class Setting:
    """A test, a process and a level. `options` describes all three, as resolved.

    `draws` is how many each series' fitted null makes, or None where the tables decide.
    """

    spec: Specification
    process: Process
    alpha: float
    options: Mapping[str, Any]
    draws: int | None = None


@dataclass(frozen=True)
class Grid:
    """Parsed options: those given one value, and those given a list."""

    fixed: Mapping[str, Any]
    axes: Mapping[str, tuple[Any, ...]]

    @classmethod
    def parse(cls, options: Mapping[str, object]) -> Grid:
        """None means not given."""
        fixed, axes = {}, {}
        for name, value in options.items():
            if value is None and name in _PARSERS.keys() - {"test", "alpha"}:
                continue
            if name not in _PARSERS:
                problem = f"there is no option {brief(name)} (given as {brief(value)})"
                raise InputError(name, value, f"the test's options or {_PROCESS_NAMES}", problem=problem)
            items = _items(value)
            if items is None or (name == "wave" and not all(map(_is_list, items))):
                fixed[name] = _PARSERS[name](value if items is None else items)
            elif not items:
                raise InputError(name, value, "at least one value")
            else:
                axes[name] = tuple(map(_PARSERS[name], items))
        if math.prod(map(len, axes.values())) > MOST_SETTINGS:
            problem = f"the lists for {', '.join(axes)} have too many combinations"
            raise InputError("options", list(axes), f"at most {MOST_SETTINGS}", problem=problem)
        grid = cls(fixed, axes)
        if options.get("draws") is not None and not grid.fits_errors:
            raise InputError("draws", options["draws"], "it only with errors = fitted")
        return grid

    @property
    def fits_errors(self) -> bool:
        tests, errors = (self.axes.get(name, [self.fixed.get(name)]) for name in ("test", "errors"))
        return any((given or TESTS[str(test)].errors) == "fitted" for test in tests for given in errors)

    def settings(self) -> list[Setting]:
        """Every combination; the last axis changes fastest."""
        return [settle({**self.fixed, **chosen}) for chosen in combinations(**self.axes)]


def settle(options: Mapping[str, Any]) -> Setting:
    """The setting for one parsed value of each option."""
    if "nobs" not in options:
        raise InputError("nobs", None, "the length of the series", problem="nobs is required")
    spec = specify(options["test"], {name: options[name] for name in OPTIONS if name in options})
    if TESTS[spec.test].errors == "fitted":  # as in its routine
        options = {"errors": "fitted", **options}
    given = {"ar": 1.0 if TESTS[spec.test].null.kinds[0] == "random-walk" else 0.0}
    given |= {name: options[name] for name in PROCESS_OPTIONS if name in options}
    if "wave" in options:
        for name in WAVE_PARTS:
            if name in given:
                raise InputError(name, given[name], f"wave or {name}, not both")
        given |= zip(WAVE_PARTS, options["wave"], strict=True)
    settled = settle_process(spec.length, given)
    draws = _draws(options) if options.get("errors") == "fitted" else None
    described = {
        "test": spec.test,
        **spec.options(),
        **{name: options[name] for name in ("break_fraction", "errors") if name in options},
        **({"draws": draws} if draws else {}),
        **{name: settled[name] for name in PROCESS_OPTIONS if name in settled},
        "alpha": options["alpha"],
    }
    settled.pop("change_fraction", None)
    return Setting(spec, Process(nobs=spec.length, **settled), options["alpha"], described, draws)


def _draws(options: Mapping[str, Any]) -> int:
    alpha = options["alpha"]
    draws: int = options.get("draws") or max(_USUAL_DRAWS, math.ceil(2 / alpha) - 1)
    if alpha < 1 / (draws + 1):
        problem = f"with draws = {draws} no p-value can be as small as alpha = {alpha:g}"
        raise InputError("draws", draws, f"at least {math.ceil(1 / alpha) - 1}", problem=problem)
    return draws


def _is_list(value: object) -> bool:
    unordered_or_text = isinstance(value, str | bytes | Mapping | set | frozenset)
    return isinstance(value, Iterable) and not unordered_or_text and getattr(value, "ndim", 1) > 0


def _items(value: Any) -> list[object] | None:
    return list(islice(value, MOST_SETTINGS + 1)) if _is_list(value) else None


def _wave(value: object) -> tuple[float, ...]:
    parts = _items(value) or []
    if len(parts) != len(WAVE_PARTS) or any(map(_is_list, parts)):
        allowed = f"three numbers (frequency, sine, cosine); to vary one, give {', '.join(WAVE_PARTS)}"
        raise InputError("wave", value, allowed)
    return tuple(PROCESS_OPTIONS[name].parse(part) for name, part in zip(WAVE_PARTS, parts, strict=True))


def _alpha(value: object) -> float:
    if not _SMALLEST_ALPHA <= (alpha := as_number(value)) <= 1 - _SMALLEST_ALPHA:
        raise InputError("alpha", value, f"a level from {_SMALLEST_ALPHA} to {1 - _SMALLEST_ALPHA}")
    return alpha


_PARSERS = {
    **{name: option.parse for name, option in (OPTIONS | PROCESS_OPTIONS).items()},
    "test": lambda value: find_one_series_test(value).id,
    "nobs": lambda value: whole("nobs", value, 1, LONGEST_SIMULATED_SERIES),
    "errors": lambda value: choice("errors", value, ("gaussian", "fitted")),
    "draws": lambda value: whole("draws", value, 1, _MOST_DRAWS),
    "wave": _wave,
    "alpha": _alpha,
}
_PROCESS_NAMES = ", ".join(["errors", "draws", "wave", *PROCESS_OPTIONS])
