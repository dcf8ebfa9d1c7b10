"""The tests, in a folder for each topic and within it a folder for each family.

A family is registered by being there: its `definitions` module lists its entries in DEFINITIONS.
"""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from pathlib import Path

from cvgen.core.registry import register

TOPICS = ("unit_root", "breaks", "seasonal", "bubbles", "cointegration", "panel")


def _families_of(topic: str) -> list[str]:
    found = sorted(path.parent.name for path in Path(__file__).parent.glob(f"{topic}/*/definitions.py"))
    leading = import_module(f"{__name__}.{topic}").LEADING
    return [f"{topic}.{name}" for name in dict.fromkeys([*leading, *found])]


FAMILIES = tuple(family for topic in TOPICS for family in _families_of(topic))
for _family in FAMILIES:
    for _entry in import_module(f"{__name__}.{_family}.definitions").DEFINITIONS:
        register(replace(_entry, family=_family))
