"""What a request will cost, judged before anything runs."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from cvgen.core.errors import InputError
from cvgen.core.registry import TESTS
from cvgen.core.specification import Specification
from cvgen.families.memory import kernel_bytes
from cvgen.tables import on_the_spot
from cvgen_service.problems import past_limit, rounded_seconds
from cvgen_service.settings import Limits, Settings


def admit_memory(size: float, limits: Limits, field: str, what: str) -> None:
    if size > limits.max_memory_bytes:
        problem = f"{what} would take about {float(f'{size:.2g}'):,.0f} bytes of memory"
        raise past_limit(limits, "max_memory_bytes", field, None, problem)


def simulation_seconds(spec: Specification, limits: Settings, *, spent: float = 0) -> float:
    """The estimate, unless it takes the request past a limit."""
    seconds = _seconds(spec)
    if spent + seconds > limits.max_simulation_seconds:
        problem = f"{spec} is not tabulated, and simulating it would take about {seconds:,.3g} seconds"
        if spent:
            problem += f" on top of this request's {spent:,.3g}"
        raise past_limit(limits, "max_simulation_seconds", "options", str(spec), problem)
    size = max(map(kernel_bytes, on_the_spot.simulated_specifications(spec)))
    admit_memory(limits.simulation_threads * size, limits, "options", f"simulating {spec}")
    return seconds


def simulation_offer(spec: Specification, settings: Settings) -> dict[str, Any]:
    """Whether this server would simulate it, and how long that would take."""
    offer: dict[str, Any] = {"can_simulate": False}
    if settings.simulate:
        with suppress(InputError):  # too extreme to be extrapolated, or past a limit
            seconds = _seconds(spec)
            offer["estimated_seconds"] = rounded_seconds(seconds / settings.simulation_threads)
            simulation_seconds(spec, settings)
            offer["can_simulate"] = True
    return offer


def _seconds(spec: Specification) -> float:
    return on_the_spot.estimated_seconds(spec) + 1e-9 * TESTS[spec.test].cost.setup_work(spec)
