"""What a request will cost, judged before anything runs."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.specification import Specification
from cvgen.tables import on_the_spot
from cvgen_service.problems import past_limit, rounded_seconds
from cvgen_service.settings import Limits, Settings


def simulation_seconds(spec: Specification, limits: Limits, *, spent: float = 0) -> float:
    """The estimate, unless it takes the request past its limit."""
    seconds = on_the_spot.estimated_seconds(spec)
    if spent + seconds > limits.max_simulation_seconds:
        problem = f"{spec} is not tabulated, and simulating it would take about {seconds:,.3g} seconds"
        if spent:
            problem += f" on top of this request's {spent:,.3g}"
        raise past_limit(limits, "max_simulation_seconds", "options", str(spec), problem)
    return seconds


def simulation_offer(spec: Specification, settings: Settings) -> dict[str, Any]:
    """Whether this server would simulate it, and how long that would take."""
    if settings.simulate:
        with suppress(InputError):  # too extreme to be extrapolated
            seconds = on_the_spot.estimated_seconds(spec)
            return {
                "can_simulate": seconds <= settings.max_simulation_seconds,
                "estimated_seconds": rounded_seconds(seconds / settings.simulation_threads),
            }
    return {"can_simulate": False}
