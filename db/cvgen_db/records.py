"""What the store holds, and how each record becomes a row."""

from __future__ import annotations

import json
import struct
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Positive numbers are kept as 16-bit logarithms: 2**-48 to 2**80, each within 0.07%.
_STEPS_AN_OCTAVE, _LOWEST_OCTAVE = 512, -48
_ROUGH_STEPS_AN_OCTAVE = 8
# Levels are whole ten-thousandths.
_LEVEL_UNITS = 10_000


class DamagedRecordError(Exception):
    """A row that does not match its checksum."""


class Family(NamedTuple):
    """A test with all options but T, the lag and the break date; and the kernel revision that ran it."""

    name: str
    generator: str


class Place(NamedTuple):
    """A cell within its family. nobs 0 is the limit, where break_at is a fraction; no break is 0."""

    nobs: int
    lags: int
    break_at: float


@dataclass(frozen=True, eq=False)
class Cell:
    """Simulated quantiles and their standard errors. `levels` is None for the standard levels."""

    family: Family
    place: Place
    seed: int
    replications: int
    levels: Floats | None
    quantiles: Floats
    errors: Floats

    def row(self) -> dict[str, Any]:
        return _sealed(
            self.family,
            nobs=self.place.nobs,
            lags=self.place.lags,
            break_at=float(self.place.break_at),
            replications=self.replications,
            levels=None
            if self.levels is None
            else np.rint(self.levels * _LEVEL_UNITS).astype("<u2").tobytes(),
            quantiles=_pack_increasing(self.quantiles),
            errors=_pack_rough(self.errors),
        )

    @classmethod
    def from_row(cls, family: Family, row: Mapping[Any, Any]) -> Cell:
        _check(family, row, "nobs", "lags", "break_at", "replications", "levels", "quantiles", "errors")
        return cls(
            family,
            Place(row["nobs"], row["lags"], row["break_at"]),
            row["seed"],
            row["replications"],
            None if row["levels"] is None else np.frombuffer(row["levels"], "<u2") / _LEVEL_UNITS,
            _unpack_increasing(row["quantiles"]),
            _unpack_rough(row["errors"]),
        )


@dataclass(frozen=True, eq=False)
class SurfaceRecord:
    """A fitted surface. Both matrices have a row for each term of its form."""

    region: Mapping[str, Any]
    form: Mapping[str, Any]
    coefficients: Floats
    noise: Floats
    held_out_error: float

    def row(self, family: Family) -> dict[str, Any]:
        return _sealed(
            family,
            region=json.dumps(self.region, separators=(",", ":")),
            form=json.dumps(self.form, separators=(",", ":")),
            coefficients=_pack_matrix(self.coefficients),
            noise=_pack_matrix(self.noise),
            held_out_error=self.held_out_error,
        )

    @classmethod
    def from_row(cls, family: Family, row: Mapping[Any, Any]) -> SurfaceRecord:
        _check(family, row, "region", "form", "coefficients", "noise", "held_out_error")
        return cls(
            json.loads(row["region"]),
            json.loads(row["form"]),
            _unpack_matrix(row["coefficients"]),
            _unpack_matrix(row["noise"]),
            row["held_out_error"],
        )


def _checksum(family: Family, values: list[Any]) -> int:
    # SQLite notices a broken page, but not a changed byte inside a value.
    parts = (value if isinstance(value, bytes) else str(value).encode() for value in (*family, *values))
    return zlib.crc32(b"|".join(parts))


def _sealed(family: Family, **values: Any) -> dict[str, Any]:
    return {**values, "checksum": _checksum(family, list(values.values()))}


def _check(family: Family, row: Mapping[Any, Any], *names: str) -> None:
    if _checksum(family, [row[name] for name in names]) != row["checksum"]:
        raise DamagedRecordError(f"a record of {family.name!r} fails its checksum")


def _pack_positive(values: Floats) -> bytes:
    octaves = np.log2(np.maximum(values, 2.0**_LOWEST_OCTAVE)) - _LOWEST_OCTAVE
    return bytes(np.rint(octaves * _STEPS_AN_OCTAVE).clip(max=2**16 - 1).astype("<u2").tobytes())


def _unpack_positive(packed: bytes) -> Floats:
    return np.asarray(np.exp2(np.frombuffer(packed, "<u2") / _STEPS_AN_OCTAVE + _LOWEST_OCTAVE))


def _pack_rough(values: Floats) -> bytes:
    """The least value's logarithm, then a byte each: within 5%, which is as well as errors are known."""
    steps = np.rint(np.log2(np.maximum(values, 2.0**_LOWEST_OCTAVE)) * _ROUGH_STEPS_AN_OCTAVE)
    # Should the values span over 32 octaves, the smallest are overstated, never the largest understated.
    least = int(max(steps.min(), steps.max() - 255))
    return struct.pack("<h", least) + bytes(np.maximum(steps - least, 0).astype("u1"))


def _unpack_rough(packed: bytes) -> Floats:
    (least,) = struct.unpack_from("<h", packed)
    return np.asarray(
        np.exp2((least + np.frombuffer(packed, "u1", offset=2).astype(int)) / _ROUGH_STEPS_AN_OCTAVE)
    )


def _pack_increasing(values: Floats) -> bytes:
    """The value nearest zero and its position, then the gaps. Rounding so never changes a sign."""
    anchor = int(np.argmin(np.abs(values)))
    # Each gap is measured from where the rounded ones before it landed, so errors do not add up.
    gaps = np.diff(values)
    for direction, indices in ((1, range(anchor, len(gaps))), (-1, range(anchor - 1, -1, -1))):
        reached = float(values[anchor])
        for index in indices:
            wanted = max(direction * (values[index + (direction > 0)] - reached), 2.0**_LOWEST_OCTAVE)
            gaps[index] = 2 ** (round(np.log2(wanted) * _STEPS_AN_OCTAVE) / _STEPS_AN_OCTAVE)
            reached += direction * gaps[index]
    return struct.pack("<dB", values[anchor], anchor) + _pack_positive(gaps)


def _unpack_increasing(packed: bytes) -> Floats:
    value, anchor = struct.unpack_from("<dB", packed)
    gaps = _unpack_positive(packed[struct.calcsize("<dB") :])
    below = value - np.cumsum(gaps[:anchor][::-1])[::-1]
    return np.concatenate([below, [value], value + np.cumsum(gaps[anchor:])])


def _pack_matrix(matrix: Floats) -> bytes:
    return struct.pack("<H", len(matrix)) + matrix.astype("<f4").tobytes()


def _unpack_matrix(packed: bytes) -> Floats:
    (rows,) = struct.unpack_from("<H", packed)
    return np.frombuffer(packed, "<f4", offset=2).astype(np.float64).reshape(rows, -1)
