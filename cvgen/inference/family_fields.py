"""The attributes that only some tests give a Result, for editors and type checkers."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from typing import Any


class FamilyFields:
    c_bar: Any
    dates_searched: Any
    degrees_of_freedom: Any
    f_path: Any
    f_path_start: Any
    frequency_rule: Any
    midpoint: Any
    model: Any
    pointwise_critical_values: Any
    shift: Any
    speed: Any
    theta: Any
