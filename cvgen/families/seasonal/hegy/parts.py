"""The statistics of one HEGY regression. A number names the pair of roots at so many cycles a period."""

from __future__ import annotations

from dataclasses import replace

from cvgen.core.specification import Specification
from cvgen.numerics.terms import Terms

Part = str | int
T_PARTS, JOINT_PARTS = ("zero", "pi"), ("seasonal", "all")


def frequencies(period: int) -> list[Part]:
    """From the slowest to the fastest."""
    return ["zero", *range(1, (period + 1) // 2), *(["pi"] * (period % 2 == 0))]


def every_part(period: int) -> list[Part]:
    return [*frequencies(period), *JOINT_PARTS]


def answered_by(part: Part) -> str:
    return "hegy" if part in T_PARTS else "hegy-f"


def siblings(spec: Specification) -> tuple[Specification, ...]:
    others = [option for option in spec.family_options if option[0] != "part"]
    return tuple(
        replace(spec, test=answered_by(part), family_options=tuple(sorted([*others, ("part", part)])))
        for part in every_part(spec.option("period"))
    )


def harmonics(period: int) -> list[int]:
    """The cycles a period of each of the regression's columns: a pair has two, and zero comes last."""
    return [*((column + 2) // 2 for column in range(period - 1)), 0]


def columns_of(part: Part, period: int) -> range:
    if isinstance(part, int):
        return range(2 * part - 2, 2 * part)
    ends = {"zero": (period - 1, period), "pi": (period - 2, period - 1), "seasonal": (0, period - 1)}
    return range(*ends.get(part, (0, period)))


def terms_of(spec: Specification) -> Terms:
    return Terms(spec.trend, (), spec.option("period") if spec.option("means") == "seasonal" else None)
