"""Read series from data files as people save them: delimited text, xlsx and Stata."""

from cvgen.reading.reader import read_series

__all__ = ["read_series"]
