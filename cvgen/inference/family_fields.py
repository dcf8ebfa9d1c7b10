"""The attributes that only some tests give a Result, for editors and type checkers."""

# Written by `make routines` from the registry. Edit the family's folder, not this file.

from typing import Any


class FamilyFields:
    bound: Any
    c_bar: Any
    cadf: Any
    cadf_lags: Any
    case: Any
    critical_path: Any
    dates_searched: Any
    degree: Any
    degrees_of_freedom: Any
    differencing: Any
    drift: Any
    eigenvalues: Any
    episode_alpha: Any
    f_path: Any
    f_path_start: Any
    form: Any
    frequency_rule: Any
    lag_search: Any
    lags_of_each: Any
    means: Any
    midpoint: Any
    min_duration: Any
    min_window: Any
    model: Any
    part: Any
    path: Any
    path_start: Any
    period: Any
    pointwise_critical_values: Any
    rank: Any
    scheme: Any
    seasonal: Any
    sequence: Any
    shift: Any
    speed: Any
    standardised: Any
    theta: Any
    units: Any
    variables: Any
    window: Any
    x_lags: Any
