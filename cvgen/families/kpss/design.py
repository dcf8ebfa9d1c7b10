"""The final regression, as a result shows it."""

from __future__ import annotations

from cvgen.core.arrays import Floats
from cvgen.core.definition import Column, Design, Outcome
from cvgen.core.specification import Specification
from cvgen.numerics.design import term_columns
from cvgen.numerics.terms import terms_at


def design(y: Floats, spec: Specification, outcome: Outcome) -> Design:
    terms = terms_at(spec, outcome.frequency)
    return Design(
        "the series", y, {name: Column(values) for name, values in term_columns(terms, len(y)).items()}
    )
