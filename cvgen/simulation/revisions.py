"""Which version of the engine and of each kernel made a simulated number."""

from __future__ import annotations

from cvgen.core.registry import TESTS

# Raise it when the random numbers or the way quantiles are estimated change.
_ENGINE_REVISION = 1


def generator_of(test: str) -> str:
    return f"{_ENGINE_REVISION}.{TESTS[test].simulation.revision}"


def generators() -> dict[str, str]:
    """Changes whenever any simulated number would."""
    return {test: generator_of(test) for test in TESTS}
