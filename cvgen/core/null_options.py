"""The options that choose a test's null: the tables, or a bootstrap fitted to the series."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, Literal

from cvgen.core.options import OnlyWith, Option, settle_dependants
from cvgen.core.values import Seeds, Wholes

Errors = Literal["gaussian", "fitted"]

DEFAULT_SEED = 0
FEWEST_REPLICATIONS, MOST_REPLICATIONS = 99, 10**7
_WHEN_FITTED = OnlyWith("errors", ("fitted",))
NULL_OPTIONS = {
    option.name: option
    for option in (
        Option(
            "errors",
            "Errors under the null, independent and normal as in the tables, or modelled on this series' own",
            words=("gaussian", "fitted"),
            default="gaussian",
        ),
        Option(
            "replications",
            "Draws from the fitted null, by default 9,999 or fewer for a costly test",
            numbers=Wholes(FEWEST_REPLICATIONS, MOST_REPLICATIONS),
            only_with=_WHEN_FITTED,
        ),
        Option("seed", "Seed of those draws", numbers=Seeds(), default=DEFAULT_SEED, only_with=_WHEN_FITTED),
    )
}


def split_null_options(
    options: Mapping[str, Any], errors: Errors = "gaussian"
) -> tuple[dict[str, Any], dict[str, Any]]:
    """These options, checked and with their defaults; and the test's. None means not given."""
    given = {
        name: option.parse(options[name])
        for name, option in NULL_OPTIONS.items()
        if options.get(name) is not None
    }
    settled = {"errors": errors} | given
    settle_dependants(NULL_OPTIONS, settled, given)
    return settled, {name: value for name, value in options.items() if name not in NULL_OPTIONS}
