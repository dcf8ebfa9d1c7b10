"""The statistic on simulated series."""

from functools import partial

from cvgen.families.breaks.ckp.statistic import statistics
from cvgen.families.breaks.row_kernels import by_rows

prepare = partial(by_rows, statistics)
