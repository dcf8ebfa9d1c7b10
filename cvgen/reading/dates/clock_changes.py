"""Local times without a zone repeat an hour in autumn and skip one in spring."""

from __future__ import annotations

import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from cvgen.core.arrays import Floats

_HOUR = 3600
_EPOCH = datetime.datetime(1970, 1, 1)
# One place for each set of dates and local hours at which clocks have changed.
_ZONES = (
    *("Europe/Berlin", "Europe/London", "Europe/Athens", "Europe/Moscow", "Europe/Istanbul"),
    *("America/New_York", "America/Mexico_City", "America/Havana", "America/Santiago", "America/Sao_Paulo"),
    *("America/Asuncion", "Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem", "Asia/Beirut"),
    *("Asia/Tehran", "Africa/Cairo", "Africa/Casablanca"),
)


def without_clock_changes(seconds: Floats) -> tuple[Floats, list[int]]:
    """The times on a clock that never changes, and the rows at which the local one did."""
    steps = np.diff(seconds)
    usual = float(np.median(steps)) if len(steps) > 1 else 0
    if not 0 < abs(usual) <= _HOUR:
        return seconds, []
    corrections = np.zeros(len(seconds))
    for index in np.flatnonzero(np.abs(steps - usual) == _HOUR):
        earlier, later = seconds[index : index + 2][:: 1 if usual > 0 else -1]
        repeated = later - earlier < abs(usual)
        # A reading may be stamped with the start of its interval or with the end.
        moments = (later, later - abs(usual)) if repeated else (earlier + abs(usual), earlier)
        if any(_shift_at(moment) == (_HOUR if repeated else -_HOUR) for moment in moments):
            corrections[index + 1] = usual - steps[index]
    return seconds + corrections.cumsum(), np.flatnonzero(corrections).tolist()


def _shift_at(seconds: float) -> float:
    """An hour if this local time occurs twice somewhere, minus an hour if it is skipped, else 0."""
    moment = _EPOCH + datetime.timedelta(seconds=seconds)
    if 3 < moment.hour < 23 or not 1900 < moment.year < 3000:
        return 0
    for name in _ZONES:
        try:
            local = moment.replace(tzinfo=ZoneInfo(name))
        except ZoneInfoNotFoundError:
            continue
        if shift := local.replace(fold=1).timestamp() - local.timestamp():
            return shift
    return 0
