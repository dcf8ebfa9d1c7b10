"""Rerun Tables 1 to 3 of a study of the Dickey-Fuller test under smooth breaks.

    python examples/smooth_breaks.py > docs/data/smooth_breaks.csv

The study is "The asymptotic behavior of the Dickey-Fuller test under the smooth structure changes",
Statistical Research (统计研究), 2013, no. 11. docs/smooth-breaks.md states the assumptions.
"""

from __future__ import annotations

import csv
import sys
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

import cvgen

Row = dict[str, Any]

SEED = 2013
REPLICATIONS = 20_000

WAVES = [(k, sine, cosine) for k in (1, 2, 3) for sine, cosine in ((3, 5), (0, 5), (3, 0))]
ROOTS = {"size": 1.0, "power": 0.9}
TABLE_1_LENGTHS = (100, 200, 500, 1000, 2000, 5000)
TABLE_2_LENGTHS = (100, 200, 500, 1000)
CRASH_SIZES, CRASH_FRACTIONS = (6, 7, 8, 9, 10), (0.25, 0.5, 0.75)
# The study gives no length for Table 3. These are the two shortest of its other tables.
TABLE_3_LENGTHS = (100, 200)


def printed(text: str, shape: tuple[int, ...]) -> np.ndarray:
    return np.array(text.split(), dtype=float).reshape(shape)


# The study's figures. Tables 1 and 2: [wave, length, size or power].
TABLE_1 = printed(
    """
    0.0022 0.0000 0.0111 0.0002 0.0299 0.0044 0.0366 0.7122 0.0480 1.0000 0.0510 1.0000
    0.0077 0.0000 0.0228 0.0011 0.0360 0.0340 0.0432 0.9521 0.0450 1.0000 0.0520 1.0000
    0.0265 0.0510 0.0345 0.2529 0.0437 0.9906 0.0458 1.0000 0.0500 1.0000 0.0490 1.0000
    0.0000 0.0000 0.0006 0.0000 0.0088 0.0000 0.0199 0.5590 0.0360 1.0000 0.0510 1.0000
    0.0007 0.0000 0.0046 0.0000 0.0192 0.0320 0.0290 0.9534 0.0440 1.0000 0.0480 1.0000
    0.0063 0.0170 0.0170 0.0880 0.0311 0.9070 0.0409 1.0000 0.0410 1.0000 0.0500 1.0000
    0.0000 0.0000 0.0003 0.0000 0.0027 0.0000 0.0109 0.5422 0.0170 1.0000 0.0450 1.0000
    0.0004 0.0000 0.0028 0.0000 0.0103 0.0170 0.0257 0.9536 0.0390 1.0000 0.0520 1.0000
    0.0005 0.0040 0.0069 0.0560 0.0230 0.8830 0.0324 1.0000 0.0360 1.0000 0.0500 1.0000
    """,
    (len(WAVES), len(TABLE_1_LENGTHS), 2),
)
TABLE_2 = printed(
    """
    0.0458 0.1669 0.0525 0.4355 0.0502 0.9977 0.0502 1.0000
    0.0457 0.1651 0.0535 0.4354 0.0515 0.9980 0.0505 1.0000
    0.0535 0.1273 0.0509 0.3427 0.0506 0.9952 0.0501 1.0000
    0.0503 0.2570 0.0631 0.6180 0.0551 1.0000 0.0545 1.0000
    0.0506 0.2180 0.0641 0.5740 0.0563 1.0000 0.0540 1.0000
    0.0576 0.1990 0.0519 0.5120 0.0503 1.0000 0.0505 1.0000
    0.0555 0.2560 0.0625 0.7150 0.0599 1.0000 0.0541 1.0000
    0.0576 0.2990 0.0618 0.7030 0.0578 1.0000 0.0544 1.0000
    0.0622 0.1950 0.0546 0.6020 0.0529 1.0000 0.0522 1.0000
    """,
    (len(WAVES), len(TABLE_2_LENGTHS), 2),
)
# Table 3: [Fourier or standard test, crash size, power or size, crash fraction].
TABLE_3 = printed(
    """
    1.000 1.000 1.000 0.056 0.042 0.051
    0.997 0.998 0.997 0.043 0.041 0.045
    0.989 0.987 0.981 0.034 0.032 0.034
    0.960 0.946 0.928 0.035 0.031 0.038
    0.847 0.849 0.866 0.033 0.027 0.037
    0.9533 0.981 0.973 0.039 0.041 0.039
    0.703 0.977 0.799 0.036 0.034 0.036
    0.325 0.867 0.435 0.029 0.031 0.029
    0.077 0.601 0.138 0.025 0.026 0.027
    0.001 0.324 0.024 0.022 0.023 0.022
    """,
    (2, len(CRASH_SIZES), 2, len(CRASH_FRACTIONS)),
)


def rates(test: str, **options: Any) -> np.ndarray:
    """What the three experiments share: a 5% test with a trend and no lags, on y_t = 1 + t + ..."""
    result = cvgen.power(
        test, trend="ct", lags=0, intercept=1, slope=1, replications=REPLICATIONS, seed=SEED, **options
    )
    return result.rate


def wave_rows(
    table: int, test: str, lengths: tuple[int, ...], ours: np.ndarray, theirs: np.ndarray
) -> Iterator[Row]:
    for (i, (k, sine, cosine)), (j, nobs), (half, measure) in product(
        *map(enumerate, (WAVES, lengths, ROOTS))
    ):
        case = {
            "table": table,
            "test": test,
            "measure": measure,
            "nobs": nobs,
            "k": k,
            "sine": sine,
            "cosine": cosine,
        }
        yield case | {"cvgen": round(ours[i, j, half], 4), "study": theirs[i, j, half]}


def table_1() -> Iterator[Row]:
    ours = rates("adf", wave=WAVES, nobs=TABLE_1_LENGTHS, ar=list(ROOTS.values()))
    return wave_rows(1, "DF", TABLE_1_LENGTHS, ours, TABLE_1)


def table_2() -> Iterator[Row]:
    grid = {"nobs": TABLE_2_LENGTHS, "ar": list(ROOTS.values())}
    fixed = np.array([rates("fourier-adf", frequency=wave[0], wave=wave, **grid) for wave in WAVES])
    yield from wave_rows(2, "Fourier, k fixed", TABLE_2_LENGTHS, fixed, TABLE_2)
    estimated = rates("fourier-adf", frequency="auto", wave=WAVES, **grid)
    yield from wave_rows(2, "Fourier, k estimated", TABLE_2_LENGTHS, estimated, TABLE_2)


def table_3() -> Iterator[Row]:
    grid = {"level_change": CRASH_SIZES, "change_fraction": CRASH_FRACTIONS}
    procedures = {
        "DF": (1, {"test": "adf"}),
        "Fourier, k fixed": (0, {"test": "fourier-adf", "frequency": 1}),
        "Fourier, k estimated": (0, {"test": "fourier-adf", "frequency": "auto"}),
    }
    # The study's alternative is white noise around the broken trend.
    for (measure, root), nobs, test in product((("size", 1), ("power", 0)), TABLE_3_LENGTHS, procedures):
        printed_as, procedure = procedures[test]
        ours, theirs = rates(nobs=nobs, ar=root, **grid, **procedure), TABLE_3[printed_as, :, root]
        for (i, jump), (j, fraction) in product(enumerate(CRASH_SIZES), enumerate(CRASH_FRACTIONS)):
            case = {
                "table": 3,
                "test": test,
                "measure": measure,
                "nobs": nobs,
                "jump": jump,
                "fraction": fraction,
            }
            yield case | {"cvgen": round(ours[i, j], 4), "study": theirs[i, j]}


def main() -> None:
    columns = [
        "table",
        "test",
        "measure",
        "nobs",
        "k",
        "sine",
        "cosine",
        "jump",
        "fraction",
        "cvgen",
        "study",
    ]
    writer = csv.DictWriter(sys.stdout, columns, lineterminator="\n")
    writer.writeheader()
    for table in (table_1, table_2, table_3):
        writer.writerows(table())


if __name__ == "__main__":
    main()
