"""Time and memory to read panels of 500 and 5,000 units, with pandas.read_csv as a yardstick.

python benchmarks/reading.py
"""

import io
import time
import tracemalloc

import numpy as np
import pandas as pd

import cvgen
from cvgen.reading.inputs import split_series

PERIODS = 200


def panel(units):
    generator = np.random.default_rng(1)
    values = (100 + generator.normal(size=(units, PERIODS)).cumsum(axis=1)).round(3)
    names = pd.Index([f"Land {number}" for number in range(units)], name="country")
    return pd.DataFrame(values, names, pd.Index(range(1820, 1820 + PERIODS), name="year"))


def seconds(work, content):
    start = time.process_time()
    work(content)
    return time.process_time() - start


def megabytes(work, content):
    tracemalloc.start()
    work(content)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def main():
    cvgen.read_series(panel(3).to_csv().encode())  # imports
    print("layout  units  CPU seconds  times read_csv  peak MB")
    for units in (500, 5000):
        wide = panel(units)
        long = wide.stack().rename("y").sample(frac=1, random_state=1)
        for layout, content in (("rows", wide.to_csv().encode()), ("long", long.to_csv().encode())):
            ours = seconds(cvgen.read_series, content)
            theirs = seconds(pd.read_csv, io.BytesIO(content))
            peak = megabytes(cvgen.read_series, content)
            print(f"{layout:6} {units:6} {ours:12.2f} {ours / theirs:15.0f} {peak:8.0f}", flush=True)
    print(f"a frame of 10,000 series: {seconds(split_series, panel(10_000).T):.2f} CPU seconds")


if __name__ == "__main__":
    main()
