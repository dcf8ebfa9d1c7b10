"""Recompute p-values for the statistics printed in Han (2013, Table 2) and Hayashi (2004, Table 3).

    python examples/published_statistics.py > docs/data/published_statistics.csv

docs/papers.md gives the assumptions.
"""

from __future__ import annotations

import csv
import re
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import cvgen

ALPHA = 0.05

HAN_TESTS = ("Fourier KPSS", "F", "Fourier LM", "KPSS", "DF-GLS", "LSTAR", "Zivot-Andrews")
# Series, T, trend, frequency, and the statistics with Han's marks: * for 1% and # for 5%. His table leaves
# out two kinds: F is significant at 1% throughout, and his text rejects employment and M2 at 5%.
HAN = (
    ("Nominal GDP", 57, "ct", "1", "0.0429 393.69* -4.80* 0.53* -0.45 -3.83 -3.87"),
    ("Real GDP", 57, "ct", "1", "0.0467 63.56* -4.93* 0.45* -0.36 -4.91 -4.10"),
    ("Real per capita GDP", 57, "ct", "1", "0.0514 104.71* -4.57* 0.49* -0.40 -4.52 -3.89"),
    ("Industrial production", 57, "ct", "1", "0.0353 7.84* -4.73* 0.14 -1.52 -4.76 -6.36*"),
    ("Employment", 57, "ct", "1", "0.0660# 19.89* -5.35* 0.23* -1.31 -4.07 -2.86"),
    ("M2", 168, "ct", "1", "0.0678# 67.58* -4.77* 0.42* -2.19 -3.41 -4.27"),
    ("CPI", 179, "ct", "1-3", "0.0371 448.70* -7.05* 0.43* -2.73 -2.94 -4.70#"),
    ("RMB per USD", 64, "ct", "1-2", "0.0275 273.61* -2.38 0.32* -3.20# -3.39 -4.89#"),
    ("NEER", 360, "ct", "1", "0.0874* . -1.88 1.51* -0.72 -2.57 -3.38"),
    ("REER", 360, "ct", "1", "0.1163* . -2.01 1.43* -1.14 -2.71 -3.79"),
    ("Shanghai index", 216, "c", "2", "1.9163* . -3.75 3.65* -1.10 -2.65 -4.18"),
    ("Shenzhen index", 180, "c", "2", "1.3557* . -1.00 2.31* -0.06 -1.53 -3.80"),
    ("Total trade", 240, "ct", "1-2", "0.0319 187.14* -7.06* 0.88* -1.78 -2.99 -2.54"),
    ("Exports", 240, "ct", "1-2", "0.0277 167.57* -7.09* 0.83* -1.98 -1.75 -2.29"),
    ("Imports", 240, "ct", "1-2", "0.0327 151.97* -7.81* 0.83* -2.28 -3.78 -3.27"),
)
HAN_LEVELS = {"*": "1%", "#": "5%", "": "no"}

# Series, its period in his Table 2 (year:quarter or year/month), p*, ADF t and p, PP Z_alpha and p.
HAYASHI = (
    ("Nominal GDP", "1960:4-1976:3", 4, -3.9199, 0.0114, -14.8627, 0.1899),
    ("Nominal GDP", "1976:4-1998:2", 7, 0.6063, 0.9970, -0.1999, 0.9956),
    ("Real GDP", "1962:4-1973:2", 4, -1.9508, 0.6280, -5.5410, 0.7812),
    ("Real GDP", "1973:3-1998:2", 6, 0.1824, 0.9957, 1.2483, 0.9996),
    ("Real consumption", "1962:3-1971:1", 5, -2.1485, 0.5189, -9.7269, 0.4548),
    ("Real consumption", "1971:2-1998:2", 5, -0.9499, 0.9505, -7.5375, 0.6308),
    ("Real investment", "1955:2-1969:2", 2, -1.8127, 0.6986, -6.5459, 0.7015),
    ("Real investment", "1969:3-1998:2", 5, -1.7842, 0.7124, -9.3576, 0.4808),
    ("GDP deflator", "1962:2-1973:1", 2, -2.8854, 0.1674, -28.4705, 0.0121),
    ("GDP deflator", "1973:2-1998:2", 4, -3.6253, 0.0278, -7.6878, 0.6087),
    ("CPI", "1962/10-1973/2", 6, -2.4248, 0.3665, -22.3700, 0.0437),
    ("CPI", "1973/3-1999/8", 14, -2.6921, 0.2394, -7.6817, 0.6092),
    ("Industrial production", "1965/4-1977/3", 24, -0.0461, 0.9937, -1.7799, 0.9754),
    ("Industrial production", "1977/4-1995/7", 18, -1.2598, 0.8975, -16.6003, 0.1373),
    ("Unemployment rate", "1960/10-1999/8", 24, -1.9353, 0.6362, -46.5938, 0.0002),
    ("M1", "1955/1-1979/5", 24, -3.3393, 0.0600, -10.3883, 0.4106),
    ("M1", "1979/6-1999/8", 17, -0.9077, 0.9553, -49.4751, 0.0001),
    ("M2 + CD", "1960/6-1973/5", 24, -2.4220, 0.3680, -6.4207, 0.7117),
    ("M2 + CD", "1973/6-1990/10", 16, -3.0143, 0.1281, -5.5595, 0.7798),
    ("M2 + CD", "1990/11-1999/8", 17, -2.2012, 0.4892, -28.4731, 0.0121),
    ("Call rate", "1964/5-1995/6", 8, -4.1794, 0.0048, -16.4668, 0.1408),
    ("Nikkei 225", "1955/1-1990/1", 5, -1.8897, 0.6600, -6.3498, 0.7174),
    ("Nikkei 225", "1990/2-1999/8", 6, -2.6798, 0.2446, -15.0319, 0.1845),
    ("Yen per USD", "1973/2-1999/8", 5, -2.3781, 0.3913, -9.6725, 0.4585),
)
# The second assumption can need a simulation, so it is computed only where a decision is in reach.
IN_REACH = 0.1


class Comparison(NamedTuple):
    """A printed statistic, the level at which its paper rejects, and its p-value under each assumption."""

    case: str
    test: str
    statistic: str
    printed_level: str
    first: float
    second: float | None
    printed_pvalue: float | None = None

    @property
    def levels(self) -> list[str]:
        return [level_of(pvalue) for pvalue in (self.first, self.second) if pvalue is not None]

    @property
    def changes(self) -> bool:
        return any(level != self.printed_level for level in self.levels)

    @property
    def reversal(self) -> str:
        """Under which assumptions the decision at 5% is the opposite of the paper's."""
        flipped = [(level == "no") != (self.printed_level == "no") for level in self.levels]
        names = [name for name, flips in zip("AB", flipped, strict=False) if flips]
        return " and ".join(names)


class Recomputation:
    """Gives p-values, and remembers how good they are."""

    def __init__(self) -> None:
        self.errors: list[float] = []
        self.sources: list[str] = []

    def __call__(self, test: str, statistic: float, **options: Any) -> float:
        null = cvgen.distribution(test, **options)
        self.errors.append(null.pvalue_se(statistic))
        self.sources.append(null.source)
        return null.pvalue(statistic)

    def precision(self) -> str:
        return (
            f"Of the {len(self.sources)} p-values, {self.sources.count('simulation')} were simulated "
            "on the spot and not read from tables.\n"
            f"The largest Monte Carlo standard error is {max(self.errors):.4f}."
        )


def level_of(pvalue: float) -> str:
    return "1%" if pvalue <= 0.01 else "5%" if pvalue <= ALPHA else "no"


def han_comparisons(recomputed: Recomputation) -> Iterator[Comparison]:
    for name, nobs, trend, frequency, printed in HAN:
        searched = frequency if "-" in frequency else "auto"
        # For each of HAN_TESTS: the test, its options under assumption A, and what B changes.
        assumptions = (
            ("fourier-kpss", {"trend": trend, "frequency": frequency}, {"lags": "short"}),
            ("fourier-kpss-f", {"trend": trend, "frequency": searched}, {}),
            ("fourier-lm", {"frequency": frequency}, {"lags": "aic", "frequency": searched}),
            ("kpss", {"trend": trend}, {"lags": "short"}),
            ("dfgls", {"trend": trend}, {"lags": "t-stat"}),
            ("saikkonen-lutkepohl", {"trend": trend, "shift": "logistic"}, {"lags": "aic"}),
            ("zivot-andrews", {"break_in": "trend", "trim": 0.05}, {"lags": "aic"}),
        )
        for label, cell, (test, first, changed) in zip(HAN_TESTS, printed.split(), assumptions, strict=True):
            if cell != ".":
                statistic = cell.rstrip("*#")
                pvalues = (
                    recomputed(test, float(statistic), nobs=nobs, **reading)
                    for reading in (first, first | changed)
                )
                yield Comparison(name, label, statistic, HAN_LEVELS[cell[len(statistic) :]], *pvalues)


def length_of(period: str) -> int:
    first_year, first_part, last_year, last_part = map(int, re.findall(r"\d+", period))
    return (last_year - first_year) * parts_in_a_year(period) + last_part - first_part + 1


def parts_in_a_year(period: str) -> int:
    return 4 if ":" in period else 12


def hayashi_comparisons(recomputed: Recomputation) -> Iterator[Comparison]:
    for name, period, order, adf, adf_pvalue, pp, pp_pvalue in HAYASHI:
        nobs = length_of(period)
        # His p counts lagged levels, one more than the lagged differences, and runs to two years.
        search = {"lags": "aic", "max_lags": 2 * parts_in_a_year(period) - 1}
        for label, test, statistic, printed, first, second in (
            ("ADF t", "adf", adf, adf_pvalue, {"lags": order - 1}, search),
            ("PP Z_alpha", "pp-z", pp, pp_pvalue, {"lags": "short"}, {"lags": order}),
        ):
            under_a = recomputed(test, statistic, nobs=nobs, trend="ct", **first)
            in_reach = min(printed, under_a) <= IN_REACH
            under_b = recomputed(test, statistic, nobs=nobs, trend="ct", **second) if in_reach else None
            case = f"{name}, {period}"
            yield Comparison(case, label, f"{statistic:.4f}", level_of(printed), under_a, under_b, printed)


def main() -> None:
    recomputed, writer = Recomputation(), csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(
        ["paper", "case", "test", "statistic", "printed_level", "p_a", "p_b", "printed_p", "reversed_under"]
    )
    for paper, comparisons in (("Han", han_comparisons), ("Hayashi", hayashi_comparisons)):
        for row in comparisons(recomputed):
            rounded = (round(value, 4) if isinstance(value, float) else value for value in row)
            writer.writerow([paper, *rounded, row.reversal])
    print(recomputed.precision(), file=sys.stderr)


if __name__ == "__main__":
    main()
