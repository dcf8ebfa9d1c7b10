"""The very series that an experiment sees."""

import numpy as np

from cvgen.lanes.vector import LANES
from cvgen.workflows.power.process import Process
from cvgen.workflows.power.process_series import ProcessSeries


def drawn(process: Process, count, seed=0):
    """One series in each row."""
    blocks = np.empty((-(-count // LANES), process.nobs, LANES))
    ProcessSeries(process, seed).fill(0, blocks)
    return blocks.transpose(0, 2, 1).reshape(-1, process.nobs)[:count]
