"""Several series' orders as one table, a row for each."""

from __future__ import annotations

from collections.abc import Sequence

from cvgen.core.notes import as_note
from cvgen.core.series import FailedSeries
from cvgen.workflows.order.doubts import odds_in_words
from cvgen.workflows.order.result import Order
from cvgen.workflows.row_tables import Record, Rows

_LEGEND = (
    "Where several orders are plausible, the sample cannot tell them apart. Each p is for a unit root, by "
    "the test named. The odds are those of stationarity."
)


class _OrderRows(Rows[Order]):
    def as_csv(self, names: Sequence[str], answers: Sequence[Order | FailedSeries]) -> str:
        return Rows(_exact_records, self.caption).as_csv(names, answers)


def _form(differences: int) -> str:
    return "Δ" * differences or "levels"


def _records(orders: Sequence[Order]) -> list[Record]:
    """For readers: what decided. The columns say where the sample cannot tell, so no note repeats it."""
    return [
        {
            "order": found.order,
            "plausible": found._open_orders(),
            "weak": found.weak,
            "seasons": found._seasons(),
            "test": ", ".join(dict.fromkeys(one.test.test.upper() for one in found._questions)),
            **{f"p {_form(one.differences)}": one.test.pvalue for one in found._questions},
            **{f"odds {_form(at)}": odds_in_words(odds) for at, odds in found.log_odds.items()},
            "notes": [note for note in found.notes if as_note(note).code != "order-undecided"],
        }
        for found in orders
    ]


def _exact_records(orders: Sequence[Order]) -> list[Record]:
    """For programs. A bare p is ADF's, as in `steps`."""
    records: list[Record] = []
    for found in orders:
        steps = dict(zip(reversed(range(found.max_order)), found.steps, strict=False))
        records.append(
            {
                "order": found.order,
                "weak": found.weak,
                "seasons": found._seasons(),
                **{
                    f"p {_form(at)}": steps[at].pvalue if at in steps else None
                    for at in range(found.max_order)
                },
                "plausible": tuple(map(str, found.plausible)),
                **{
                    f"lr p {_form(one.differences)}": one.test.pvalue
                    for one in found._questions
                    if one.test.test == "lr"
                },
                **{f"log odds {_form(at)}": odds for at, odds in found.log_odds.items()},
                "notes": found.notes,
            }
        )
    return records


def _caption(orders: Sequence[Order]) -> tuple[str, list[str]]:
    first = orders[0]
    options = f"trend = {first.trend}, test = {first.test}, errors = {first.steps[0].errors}"
    return f"Order of integration at {100 * first.alpha:g}% ({options})", [_LEGEND]


ORDER_ROWS = _OrderRows(_records, _caption)
