"""Following a refusal's advice gives the right series, and is never refused in turn."""

import datetime
import io
import re
import zipfile

import pytest

from cvgen import FileError
from tests.reading.downloads import LANDS, YEARS, A, B, read_all, text, walk

_ADVICE = re.compile(r"--([a-z-]+) (?:with one of )?('[^']*'|[-\w.]+)")
_GRID = [walk(seed) for seed in range(24)]
_COLUMNS = [list(column) for column in zip(*_GRID, strict=True)]
_DAYS = [datetime.date(2020, 1, 1) + datetime.timedelta(day) for day in range(24)]


def archive(**files):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as writer:
        for name, content in files.items():
            writer.writestr(f"{name}.csv", content)
    return packed.getvalue()


def dated(values, years=YEARS):
    return text("year,y", *zip(years, values, strict=True))


# A file, the options first tried, and what each piece of advice should then give, in the message's order.
CASES = {
    "years down and across": (
        text(["year", *YEARS], *([1950 + at, *row] for at, row in enumerate(_GRID))),
        {},
        [_GRID, _COLUMNS],
    ),
    "years above unnamed rows": (text(YEARS, *_GRID), {}, [_GRID, _COLUMNS]),
    "labels beside numbered columns": (
        text(["name", *range(1, 25)], *([f"Land {chr(65 + at)}", *row] for at, row in enumerate(_GRID))),
        {},
        [_GRID, _COLUMNS],
    ),
    "twelve columns after a year": (
        text([2000, *A[:12]], [2001, *A[12:]], [2002, *B[:12]]),
        {},
        [[A + B[:12]], [[A[m], A[12 + m], B[m]] for m in range(12)]],
    ),
    "units without dates": (
        text("country,y", *((name, y) for name, values in LANDS.items() for y in values)),
        {},
        [list(LANDS.values()), [[y for values in LANDS.values() for y in values]]],
    ),
    "units or quarters": (
        text("year,q,y", *((2000 + t // 4, t % 4 + 1, y) for t, y in enumerate(A))),
        {},
        [[A[q::4] for q in range(4)], [A]],
    ),
    "units or hours": (
        text(
            "date,slot,y",
            *((day, hour, y) for day, row in zip(_DAYS, _GRID, strict=True) for hour, y in enumerate(row)),
        ),
        {},
        [_COLUMNS, [[y for row in _GRID for y in row]]],
    ),
    "a code at the start": (dated([-99.99] * 4 + A[4:]), {}, [[A[4:]]]),
    "a name that is not there": (text("a,a", *zip(A, B, strict=True)), {"columns": ["a"]}, [[A]]),
    "a unit that is not there": (text(["country", *YEARS], ["Land", *A]), {"columns": ["Sea"]}, [[A]]),
    "a header of numbers": (text("1,10", *zip(A, B, strict=True)), {}, [[A, B], [[1, *A], [10, *B]]]),
    "one number or two": ("12,5\n17,3\n11,9\n", {}, [[[12.5, 17.3, 11.9]], [[12, 17, 11], [5, 3, 9]]]),
    "decimals or thousands": ("year;y\n2000;987\n2001;1.234\n", {}, [[[987, 1.234]], [[987, 1234]]]),
    "day or month first": ("date,y\n01/02/2024,1.5\n02/01/2024,2.5\n", {}, [[[2.5, 1.5]], [[1.5, 2.5]]]),
    "several files": (archive(first=dated(A), second=dated(B)), {}, [[A]]),
    "a skipped year": (dated(A, [1988, *YEARS[1:]]), {}, [[A[1:]]]),
    "a blank inside": (dated([*A[:5], "", *A[6:]]), {}, [[A[6:]]]),
    "a late blank, newest first": (dated([*A[:20], "", *A[21:]][::-1], YEARS[::-1]), {}, [[A[:20]]]),
    "a blank without dates": (text("y,z", *zip([*A[:5], "", *A[6:]], B, strict=True)), {}, [[A[6:], B[6:]]]),
    "two frequencies": (
        dated(A + B, [*YEARS, *(f"{2000 + t // 4}Q{t % 4 + 1}" for t in range(24))]),
        {},
        [[A], [B]],
    ),
    # No option mends these, so none may be proposed.
    "a repeated year": (dated(A + B, [*YEARS, *YEARS]), {}, []),
    "a slip in a year": (dated(A, [*YEARS[:-1], "2O13"]), {}, []),
    "the dates as a series": ("date,y\n2000Q1,1\n2000Q2,2\n", {"columns": ["date"]}, []),
}


@pytest.mark.parametrize(("content", "options", "outcomes"), CASES.values(), ids=CASES)
def test_following_the_advice(content, options, outcomes):
    with pytest.raises(FileError) as caught:
        read_all(content, **options)
    advice = _ADVICE.findall(str(caught.value))
    assert len(advice) == len(outcomes), str(caught.value)
    for (flag, value), expected in zip(advice, outcomes, strict=True):
        option = {"columns" if flag == "column" else flag.replace("-", "_"): value.strip("'")}
        assert [series.values.tolist() for series in read_all(content, **options | option)] == expected


def test_a_code_inside_the_series_is_called_a_gap_and_no_code_is_proposed(refusal):
    message = refusal(dated([*A[:5], -999, -999, *A[7:]]))
    assert "gap" in message and "--missing -999" not in message
