"""Made-up series, and the means to lay them out as downloaded files."""

import random

import numpy as np

from cvgen.reading import read_series

YEARS = range(1990, 2014)
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def walk(seed, length=24):
    return (50 + np.random.default_rng(seed).normal(size=length).cumsum()).round(2).tolist()


LANDS = {f"Land {letter}": walk(seed) for seed, letter in enumerate("ABCDE")}
A, B, C = walk(0), walk(1), walk(2)


def text(*rows, by=","):
    return "".join((row if isinstance(row, str) else by.join(map(str, row))) + "\n" for row in rows)


def shuffled(rows):
    return random.Random(1).sample(rows, len(rows))


def read_all(content, **options):
    return read_series(content.encode() if isinstance(content, str) else content, **options)


def values_by_name(content, **options):
    return {series.name: series.values.tolist() for series in read_all(content, **options)}


def notes_of(content, **options):
    return " ".join(read_all(content, **options)[0].notes)
