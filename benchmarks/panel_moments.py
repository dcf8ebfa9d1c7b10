"""`python -m benchmarks.panel_moments`: the moments of Pedroni's limits, from long independent walks."""

from __future__ import annotations

import numpy as np

from cvgen.core.arrays import Floats

SEED, NOBS, UNITS, MOST_REGRESSORS = 1999, 1000, 100_000, 6
_CHUNK = 100


def _functionals(steps: Floats, trend: str) -> Floats:
    """result[regressors - 1, :, unit]: ∫Q², ∫Q dQ and the variance of Q, the first walk's residual."""
    basis = np.linalg.qr(np.vander(np.arange(NOBS) / NOBS, len(trend)))[0]
    walks = steps.cumsum(axis=2)
    walks -= walks @ basis @ basis.T
    gram, found = walks @ walks.transpose(0, 2, 1), []
    for count in range(1, MOST_REGRESSORS + 1):
        slopes = np.linalg.solve(gram[:, 1 : count + 1, 1 : count + 1], gram[:, 1 : count + 1, :1])
        residuals = walks[:, 0] - (slopes.transpose(0, 2, 1) @ walks[:, 1 : count + 1])[:, 0]
        # Itô's formula gives the integral from the ends, without the bias of a discrete sum.
        variance = 1 + np.sum(slopes**2, axis=(1, 2))
        integral = ((residuals[:, -1] ** 2 - residuals[:, 0] ** 2) / NOBS - variance) / 2
        found.append([np.einsum("ut,ut->u", residuals, residuals) / NOBS**2, integral, variance])
    return np.array(found)


def _moments(functionals: Floats) -> tuple[list[float], list[float]]:
    """Of panel v, ρ and t, by the delta method, and of group ρ and t."""
    squares, integral, variance = functionals
    a, b, c = functionals.mean(axis=1)
    means = [1 / a, b / a, b / np.sqrt(a * c)]
    linear = [-squares / a, integral / b - squares / a, integral / b - (squares / a + variance / c) / 2]
    variances = [mean**2 * part.var() for mean, part in zip(means, linear, strict=True)]
    groups = integral / squares, integral / np.sqrt(squares * variance)
    return [*means, *(each.mean() for each in groups)], [*variances, *(each.var() for each in groups)]


def main() -> None:
    generator, found = np.random.default_rng(SEED), {"c": [], "ct": []}  # type: ignore[var-annotated]
    for _ in range(UNITS // _CHUNK):
        steps = generator.standard_normal((_CHUNK, MOST_REGRESSORS + 1, NOBS))
        for trend, parts in found.items():
            parts.append(_functionals(steps, trend))
    for trend, parts in found.items():
        for count, functionals in enumerate(np.concatenate(parts, axis=2), 1):
            rounded = tuple(tuple(round(float(value), 3) for value in row) for row in _moments(functionals))
            print(f'    ("{trend}", {count}): {rounded},')


if __name__ == "__main__":
    main()
