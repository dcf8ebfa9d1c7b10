"""`python -m benchmarks.nelson_plosser`: the tables of docs/nelson-plosser.md."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import cvgen
from benchmarks.rates import ALPHA, rows_of, save
from cvgen.core.text import format_pvalue
from cvgen.tables.verification.published import published_rows

DATA = Path(__file__).parent / "data" / "nelson_plosser.csv"
NAMES = {
    **{
        "gnp.r": "real GNP",
        "gnp.n": "nominal GNP",
        "gnp.pc": "real GNP a head",
        "ip": "industrial production",
    },
    **{"emp": "employment", "ur": "unemployment", "gnp.p": "GNP deflator", "cpi": "consumer prices"},
    **{
        "wg.n": "wages",
        "wg.r": "real wages",
        "M": "money",
        "vel": "velocity",
        "bnd": "bond yield",
        "sp": "stock prices",
    },
}
# The articles let the slope break too in these.
BOTH_BREAK = ("wg.r", "sp")
SEARCH: dict[str, Any] = {"lags": "t-stat", "max_lags": 8}
DRAWS = 1999


def _printed_value(source: str, **cell: str) -> float:
    """The article's 5% critical value."""
    wanted = {"source": source, "alpha": "0.05", **cell}.items()
    return next(float(row["critical_value"]) for row in published_rows() if wanted <= row.items())


def _table(test: str, source: str, cell: dict[str, str], **options: Any) -> list[dict[str, object]]:
    rows, counts, routine = [], [0, 0, 0], getattr(cvgen, test.replace("-", "_"))
    for series in cvgen.read_series(DATA):
        model = {} if test == "adf" else {"break_in": "both" if series.name in BOTH_BREAK else "intercept"}
        y = series if series.name == "bnd" else series.log()
        plain = routine(y, **SEARCH, **model, **options)
        fitted = routine(y, **SEARCH, **model, **options, errors="fitted", replications=DRAWS)
        dated = {"break_fraction": f"{(plain.break_at - y.skipped) / len(y):.1f}"} if test == "perron" else {}
        printed = plain.statistic <= _printed_value(source, test=test, **model, **cell, **dated)
        verdicts = printed, plain.pvalue <= ALPHA, fitted.pvalue <= ALPHA
        counts = [count + verdict for count, verdict in zip(counts, verdicts, strict=True)]
        dates = [", ".join(date.last_of_old for date in plain.break_dates)] * (test != "adf")
        figures = (
            f"{plain.statistic:.2f}",
            "rejects" * printed,
            *map(format_pvalue, (plain.pvalue, fitted.pvalue)),
        )
        rows.append([NAMES[str(series.name)], *dates, str(plain.lags), *figures])
    header = [
        "series",
        *["break after"] * (test != "adf"),
        "lags",
        "t",
        "printed 5% value",
        "tables",
        "fitted",
    ]
    return rows_of(header, [*rows, ["rejections at 5%", *[""] * (len(header) - 4), *map(str, counts)]])


def adf() -> list[dict[str, object]]:
    return _table("adf", "Fuller 1976", {"trend": "ct", "nobs": "100"}, trend="ct")


def perron() -> list[dict[str, object]]:
    return _table("perron", "Perron 1989", {}, break_at="1929")


def zivot_andrews() -> list[dict[str, object]]:
    return _table("zivot-andrews", "Zivot-Andrews 1992", {}, lag_search="each-date")


def lumsdaine_papell() -> list[dict[str, object]]:
    return _table("lumsdaine-papell", "Lumsdaine-Papell 1997", {}, lag_search="each-date")


if __name__ == "__main__":
    save("nelson_plosser", adf, perron, zivot_andrews, lumsdaine_papell)
