"""The family's entries in the registry."""

from __future__ import annotations

from cvgen.core.definition import About, Arguments, Cost, Definition, Simulation, Statistic
from cvgen.core.errors import InputError
from cvgen.core.outcome import Detail
from cvgen.core.specification import Specification
from cvgen.families.breaks.perron.plan import PLAN
from cvgen.families.breaks.perron.statistic import design, feasible_dates, freedom, known_date, perron

ABOUT = {
    "perron": About(
        "The statistic is the t ratio of φ in Δy_t = terms + φ y_{t-1} + b_1 Δy_{t-1} + ... + b_p "
        "Δy_{t-p} + e_t, with a trend that breaks at a known date. A break in the trend alone (model B) "
        "is removed from the series first. The date must not have been picked by looking at the data.",
        ("Perron (1989), Econometrica 57, 1361-1401.",),
        {"break_at": 40},
    ),
}


def _check(spec: Specification) -> None:
    if spec.asymptotic:
        return
    date, dates = known_date(spec), feasible_dates(spec.length, spec.break_in, 0)
    if not dates:
        return  # too few observations for any date, which `freedom` reports
    if date not in dates:
        allowed = f"{dates[0]} to {dates[-1]} for break_in = {spec.break_in} with {spec.nobs} observations"
        raise InputError("break_at", date, allowed)
    if date not in feasible_dates(spec.length, spec.break_in, spec.top_lag):
        name = "lags" if spec.max_lags is None else "max_lags"
        most = min(date - dates[0], (freedom(spec, 0) - 1) // 2)
        problem = f"{name} = {spec.top_lag} leaves too few of the {date} observations before the break"
        if most >= 0:
            raise InputError(name, spec.top_lag, f"at most {most}", problem=problem)


DEFINITIONS = (
    Definition(
        id="perron",
        title="Perron",
        about=ABOUT["perron"],
        tail="low",
        null_hypothesis="the series has a unit root, with a break at the given date",
        alternative="it is stationary around a trend that breaks at that date",
        arguments=Arguments(
            trends=("ct",), options={"break_in": "intercept", "break_at": None}, check=_check
        ),
        statistic=Statistic(
            details={"model": Detail("Perron's letter for the model: A, B or C.", annotation="str")},
            compute=perron,
            design=design,
            freedom=freedom,
        ),
        simulation=Simulation(tolerance=0.002),
        cost=Cost(weight=lambda spec: spec.nobs * (1.6 + 0.1 * spec.top_lag) + (spec.top_lag + 7) ** 3 / 16),
        tables=PLAN,
    ),
)
