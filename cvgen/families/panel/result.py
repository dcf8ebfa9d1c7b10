"""How the result of a test on a whole panel reads."""

from __future__ import annotations

from dataclasses import dataclass, replace

from cvgen.core.text import format_pvalue
from cvgen.core.text_tables import Table, figure, p_figure
from cvgen.results.exhibits.model import Fact
from cvgen.results.result import Result, statistics_table

# Options that matter to a look-up, and that a note or the table already puts in words.
_UNPRINTED = ("Spans", "Entry levels")
_PART_LABELS = {
    **{"gt": "Gt", "ga": "Ga", "pt": "Pt", "pa": "Pa", "adf": "ADF"},
    **{"df-rho": "DF rho", "df-t": "DF t", "df-star-rho": "DF* rho", "df-star-t": "DF* t"},
}


def label_of(part: str) -> str:
    return _PART_LABELS.get(part) or part.replace("-", " ").replace("adf", "ADF")


@dataclass(frozen=True, kw_only=True, repr=False)
class PanelResult(Result):
    """With several statistics, `parts` holds each one's result, and this is the one that `part` names."""

    @property
    def _has_several(self) -> bool:
        return "part" in self.options and bool(self.parts)

    def decision(self, alpha: float = 0.05) -> str:
        usual = super().decision(alpha)
        if not self._has_several:
            return usual
        rejecting = sum(result.pvalue <= alpha for result in self.parts.values())
        count = f"{rejecting} of the {len(self.parts)} statistics reject{'s' * (rejecting == 1)}"
        return f"{usual} That is by {label_of(self.options['part'])}, which `part` chooses; {count}."

    def _statistics(self) -> Table:
        if not self._has_several:
            return super()._statistics()
        table = statistics_table(((label_of(part), one) for part, one in self.parts.items()), "part")
        scored = "standardised" in self.details
        rows = [
            [
                *row,
                *[figure(one.details.get("standardised"), ".3f")] * scored,
                p_figure(one.details["pvalue_normal"]),
            ]
            for row, one in zip(table.rows, self.parts.values(), strict=True)
        ]
        return replace(
            table,
            header=[*table.header, *["Z"] * scored, "normal p"],
            keys=[*table.column_keys(), *["standardised"] * scored, "pvalue_normal"],
            rows=rows,
            notes=["The normal p is what other programs print. It is not reliable in short panels."],
        )

    def _readout(self, *, alone: bool) -> list[Fact]:
        if alone:
            return super()._readout(alone=True)
        high = [label_of(part) for part, one in self.parts.items() if one.rejects == "high"]
        tails = "low values" + "".join(f", but high values of {label}" for label in high)
        return [*super()._readout(alone=False), Fact("Rejects for", tails)]

    def _further_null_rows(self) -> list[tuple[str, str]]:
        if (normal := self.details.get("pvalue_normal")) is None:
            return []
        return [("p by the normal", f"{format_pvalue(normal)} (what other programs print; not for deciding)")]

    def _lags_in_words(self) -> str:
        """Where the units have lags of their own, the longest."""
        own = any(isinstance(value, list) for value in self.details.values())
        return super()._lags_in_words() if own else str(self.lags)

    def _option_rows(self) -> list[tuple[str, str]]:
        return [row for row in super()._option_rows() if row[0] not in _UNPRINTED]


@dataclass(frozen=True, kw_only=True, repr=False)
class TwoSidedResult(PanelResult):
    """`statistic` has its sign. The p-value and the critical values are those of its absolute value."""

    def _readout(self, *, alone: bool) -> list[Fact]:
        either = Fact("Rejects for", "high values of its absolute value")
        return [either if fact.label == either.label else fact for fact in super()._readout(alone=alone)]
