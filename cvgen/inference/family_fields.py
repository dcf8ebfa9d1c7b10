"""The attributes that only some tests give a Result, for editors and type checkers."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from typing import Any


class FamilyFields:
    bound: Any
    c_bar: Any
    case: Any
    dates_searched: Any
    degrees_of_freedom: Any
    drift: Any
    eigenvalues: Any
    f_path: Any
    f_path_start: Any
    frequency_rule: Any
    lags_of_each: Any
    midpoint: Any
    model: Any
    pointwise_critical_values: Any
    rank: Any
    seasonal: Any
    shift: Any
    speed: Any
    theta: Any
    variables: Any
    x_lags: Any
