"""Write docs/bibliography.md from the works that the tests cite. A test fails while it is out of date."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

from cvgen.core.registry import ROUTINES
from cvgen.families.cointegration.johansen.result import FURTHER_WORKS

PAGE = Path(__file__).parents[1] / "docs" / "bibliography.md"

# Those that the manual cites, and no test's definition does.
_OTHERS = (
    *FURTHER_WORKS.values(),
    "Ansley (1979), Biometrika 66, 59-65.",
    "Dickey and Pantula (1987), Journal of Business and Economic Statistics 5, 455-461.",
    "Eo and Morley (2015), Quantitative Economics 6, 463-497.",
    "Benjamini and Hochberg (1995), Journal of the Royal Statistical Society B 57, 289-300.",
    'Kleiber and Zeileis (2008), "The Grunfeld Data at 50".',
    "Cobb (1978), Biometrika 65, 243-251.",
    "Han (2013), \"Further Evidence on the Stationarity of China's Macroeconomic Series: "
    'Fourier Approximated Structural Changes", working paper, Shandong University.',
    "Hayashi (2004), \"Structural changes and unit roots in Japan's macroeconomic time series: is real "
    'business cycle theory supported?".',
    "Johansen and Juselius (1990), Oxford Bulletin of Economics and Statistics 52, 169-210.",
    "MacKinnon (1996), Journal of Applied Econometrics 11, 601-618.",
    "Nelson and Plosser (1982), Journal of Monetary Economics 10, 139-162.",
)


def text() -> str:
    citing: dict[str, list[str]] = defaultdict(list, {work: [] for work in _OTHERS})
    for routine in ROUTINES.values():
        for work in routine.about.references:
            citing[work].append(f"`{routine.id}`")
    lines = (f"- {work} {', '.join(citing[work])}".rstrip() for work in sorted(citing))
    return "\n".join(
        ["# Bibliography", "", "Each work is followed by the tests that cite it.", "", *lines, ""]
    )


if __name__ == "__main__":
    PAGE.write_text(text(), encoding="utf-8", newline="\n")
