"""Read gretl's .gdt file, which is XML with a line of numbers for each observation."""

from __future__ import annotations

import shlex
from xml.etree.ElementTree import fromstring

import numpy as np

from cvgen.reading.grid import Grid, Stored, check_cells, damage_reported
from cvgen.reading.options import Options
from cvgen.reading.typed_cells import spell_periods

_WORKING_DAYS = {5: "1111100", 6: "1111110", 7: "1111111"}


def read_gretl(content: bytes, options: Options) -> Grid:
    check_cells(content.count(b"<") // 2, options.max_cells)
    with damage_reported("a gretl data set"):
        if b"<!ENTITY" in content:
            raise ValueError("XML entities, which gretl does not use")
        root = fromstring(content)
        if root.get("binary") not in (None, "false"):
            raise NotImplementedError("numbers kept apart in binary; save it as .gdt")
        names = [variable.attrib["name"] for variable in root.iter("variable")]
        observations = list(root.iter("obs"))
        check_cells(len(names) * len(observations), options.max_cells)
        rows = [[_cell(word) for word in (one.text or "").split(None, len(names))] for one in observations]
        if any(len(row) != len(names) for row in rows):
            raise ValueError("an observation of another length")
        labels = [one.get("label", "") for one in observations]
        frequency, count = int(root.get("frequency", 1)), len(rows)
        keys = {"obs": labels} if all(labels) else {}
        if root.get("type") == "stacked-time-series":
            about = next((one.attrib for one in root.iter("panel-info")), {})
            start, period = about.get("time-start", "1"), int(about.get("time-frequency", 1))
            dates = _dates(start, period, min(frequency, count))
            keys = {"unit": [str(at // frequency + 1) for at in range(count)]}
            keys["time"] = [dates[at % frequency] for at in range(count)]
        elif root.get("type") == "time-series":
            keys = {"date": labels if all(labels) else _dates(root.attrib["startobs"], frequency, count)}
        for strings in root.iter("valstrings"):
            at, texts = names.index(strings.attrib["owner"]), shlex.split(strings.text or "")
            for row in rows:
                row[at] = row[at] and texts[int(float(row[at])) - 1]
    rows = [[*(key[at] for key in keys.values()), *row] for at, row in enumerate(rows)]
    return Grid(rows, range(1, count + 1), names=[*keys, *names], index_levels=len(keys))


def _cell(word: str) -> str:
    return "" if word == "NA" else Stored(repr(float(word)).removesuffix(".0"))


def _dates(start: str, frequency: int, count: int) -> list[str]:
    if len(start) == len("2000-01-01"):
        day, steps = np.datetime64(start.replace("/", "-")), np.arange(count)
        if frequency in _WORKING_DAYS:
            return list(map(str, np.busday_offset(day, steps, "forward", _WORKING_DAYS[frequency])))
        return list(map(str, day + 7 * steps))
    year, _, part = start.replace(".", ":").partition(":")
    if int(year) < 1000:
        return [str(at + 1) for at in range(count)]
    first, step = int(year) + (int(part or 1) - 1) / frequency, 1 / frequency
    step = 10 if frequency == 10 else step  # gretl's code for decennial data
    return spell_periods(np.array([first + step * at for at in range(count)]), frequency)
