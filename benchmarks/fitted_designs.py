"""The tests and processes of the fitted null's study."""

from __future__ import annotations

import math
from typing import NamedTuple

from benchmarks.fitted_cells import Column, null_root
from benchmarks.processes import Errors, real_series
from cvgen.core.registry import TESTS
from cvgen.families.unit_root.fourier.procedure import F_TESTS


class Design(NamedTuple):
    tests: list[str]
    columns: dict[str, Column]

    def tests_for(self, column: Column) -> list[str]:
        """A jump in the level contradicts a stationary null, and AR(1) 0.8 is asked of those alone."""
        process = column.process
        if isinstance(process, str) or process.root is not None:
            return self.tests
        if process.jumps or process == _NULLS["MA -0.8"]:
            return [test for test in self.tests if null_root(test)]
        return [test for test in self.tests if not null_root(test) or process != _NULLS["AR 0.8"]]


LENGTHS = (57, 100, 250)
_NULLS = {
    "Gaussian": Errors(),
    "AR 0.5": Errors(ar=(0.5,)),
    "AR -0.5": Errors(ar=(-0.5,)),
    "AR 0.8": Errors(ar=(0.8,)),
    "MA 0.5": Errors(ma=(0.5,)),
    "MA -0.5": Errors(ma=(-0.5,)),
    "t(5)": Errors(innovations="t5"),
    "GARCH": Errors(innovations="garch"),
    "s.d. 3 to 1": Errors(deviations=((0, 3), (0.2, 1))),
    "s.d. 1 to 3": Errors(deviations=((0.8, 3),)),
    "jump": Errors(jumps=((0.5, 10),)),
    "MA -0.8": Errors(ma=(-0.8,)),
}
BEYOND_REACH = "MA -0.8"
# Written down after the method was fixed.
_UNTUNED = {
    "ARMA 0.7, -0.3": Errors(ar=(0.7,), ma=(-0.3,)),
    "AR 0.3, 0.3": Errors(ar=(0.3, 0.3)),
    "MA -0.3, -0.2": Errors(ma=(-0.3, -0.2)),
    "skewed": Errors(innovations="skewed"),
    "AR 0.4, GARCH": Errors(ar=(0.4,), innovations="garch"),
    "s.d. 1, 4, 1": Errors(deviations=((0.4, 4), (0.6, 1))),
    "AR 0.3, two jumps": Errors(ar=(0.3,), jumps=((0.3, 8), (0.7, -6))),
    "two spikes": Errors(spikes=((0.25, 7), (0.6, -7))),
    "months": Errors(ar=(0.3,), seasons=tuple(round(3 * math.sin(month**2 / 12), 1) for month in range(12))),
}
_FOURIER_TERMS = {
    f"k = {frequency}, amplitude {size}": Errors(wave=(frequency, size))
    for frequency, size in ((1, 0.4), (1, 5), (3, 1), (3, 3), (5, 1), (5, 10))
}
_FOURIER_TERMS |= {f"k = 1, amplitude {size}, MA -0.5": Errors(ma=(-0.5,), wave=(1, size)) for size in (2, 5)}

# The other tests have studies of their own, on their pages.
STUDIED = {
    test: TESTS[test]
    for test in (
        *("adf", "adf-z", "pp", "pp-z", "dfgls", "kpss", "fourier-kpss", "fourier-kpss-f", "fourier-adf"),
        *("fourier-lm", "fourier-gls", "fourier-adf-f", "fourier-lm-f", "zivot-andrews", "perron"),
        *("saikkonen-lutkepohl", "chow-yamamoto", "lee-strazicich", "lumsdaine-papell", "kss", "lnv"),
    )
}
_ALL = list(STUDIED)
_F_TESTS = [test for test in STUDIED if test in F_TESTS.values()]
_UNIT_ROOT = [test for test in STUDIED if STUDIED[test].tail == "low"]
_FOURIER = [test for test in STUDIED if test in F_TESTS]


def _alternative(process: Errors, nobs: int, series: int = 2000, draws: int = 159) -> Column:
    return Column(process, nobs, series, draws, checked=False)


def _precisely(root: float, nobs: int) -> Column:
    return _alternative(Errors(root=root), nobs, series=10_000, draws=399)


DESIGNS = {
    "size-fourier": Design(
        _FOURIER, {name: Column(errors, 100, checked=False) for name, errors in _FOURIER_TERMS.items()}
    ),
    "power-fourier": Design(
        [test for test in _FOURIER if test in _UNIT_ROOT],
        {
            f"k = {k}, amplitude {size}": _alternative(Errors(root=0.5, wave=(k, size)), 100, 1000, 399)
            for k, sizes in ((1, (0, 1, 2, 3, 5, 10)), (2, (1, 2, 5)), (3, (1,)))
            for size in sizes
        },
    ),
    **{
        f"size-{nobs}": Design(_ALL, {name: Column(errors, nobs) for name, errors in _NULLS.items()})
        for nobs in LENGTHS
    },
    "real": Design(_ALL, {name: Column.real(name) for name in real_series()}),
    "untuned": Design(_ALL, {name: Column(errors, 150) for name, errors in _UNTUNED.items()}),
    "power-adf": Design(["adf"], {f"root {root}": _precisely(root, 100) for root in (0.9, 0.75, 0.5, 0)}),
    "power-walks": Design(
        ["kpss", "fourier-kpss"], {f"walk, T = {nobs}": _precisely(1, nobs) for nobs in LENGTHS}
    ),
    "power-roots": Design(
        _UNIT_ROOT,
        {
            "root 0, T = 30": _alternative(Errors(root=0), 30),
            "root 0.5, T = 57": _alternative(Errors(root=0.5), 57),
            "root 0.75": _alternative(Errors(root=0.75), 100),
            "root 0.5": _alternative(Errors(root=0.5), 100),
            "root 0": _alternative(Errors(root=0), 100),
            "root 0.5, shift 4": _alternative(Errors(root=0.5, jumps=((0.5, 4),)), 100),
            "root 0.5, amplitude 3": _alternative(Errors(root=0.5, wave=(1, 3)), 100),
            "root 0.9, T = 250": _alternative(Errors(root=0.9), 250),
        },
    ),
    "power-terms": Design(
        [*_F_TESTS, "chow-yamamoto"],
        {
            "root 0, amplitude 1": _alternative(Errors(root=0, wave=(1, 1)), 100),
            "root 0.5, amplitude 3": _alternative(Errors(root=0.5, wave=(1, 3)), 100),
            "walk, amplitude 10": _alternative(Errors(root=1, wave=(1, 10)), 100),
            "root 0.5, kink": _alternative(Errors(root=0.5, kinks=((0.5, 0.5),)), 100),
            "walk, kink": _alternative(Errors(root=1, kinks=((0.5, 1),)), 100),
        },
    ),
}
