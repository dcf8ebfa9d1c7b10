"""Numbers and users' text, as they are shown."""

from __future__ import annotations

from collections.abc import Mapping


def format_pvalue(pvalue: float) -> str:
    return f"{pvalue:.4f}" if pvalue >= 0.0001 else "<0.0001"


def p_equals(pvalue: float) -> str:
    """The p-value as a clause of a sentence."""
    return f"p = {pvalue:.4f}" if pvalue >= 0.0001 else "p < 0.0001"


def describe_pvalue(pvalue: float, error: float, extrapolated: bool) -> str:
    if extrapolated:
        near = f"<0.0001, roughly {pvalue:.0e}" if pvalue < 0.5 else ">0.9999"
        return f"{near} (extrapolated past the simulated quantiles)"
    return (
        f"{pvalue:.4f} (Monte Carlo s.e. {error:.1g})"
        if error >= 1e-4
        else f"{pvalue:.4f} (Monte Carlo s.e. {error:.6f})"
    )


def describe_critical_values(values: Mapping[float, float]) -> str:
    return "   ".join(f"{100 * level:g}%: {value:.4f}" for level, value in values.items())


def describe_decision(pvalue: float, alpha: float, alternative: str) -> str:
    if pvalue <= alpha:
        return f"Reject the null at {100 * alpha:g}%: the evidence is that {alternative}."
    return f"Do not reject the null at {100 * alpha:g}%: the evidence against it is not strong enough."


def printable(text: str) -> str:
    """A user's text with control characters spelled out, so that it cannot steer a terminal."""
    return "".join(
        letter if letter.isprintable() or letter in "\u00a0\u3000" else repr(letter)[1:-1] for letter in text
    )
