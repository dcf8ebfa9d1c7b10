"""The very series that an experiment sees."""

import numpy as np

from cvgen.experiments.process import Process
from cvgen.simulation.lanes import LANES
from cvgen.simulation.processes import series_chunks


def drawn(process: Process, count, seed=0):
    """One series in each row."""
    chunks = [chunk.copy() for chunk in series_chunks(process, seed, range(-(-count // LANES)))]
    return np.concatenate(chunks).transpose(0, 2, 1).reshape(-1, process.nobs)[:count]
