"""What each family of a store holds, found without decoding a cell or a surface."""

from __future__ import annotations

import json
from collections import defaultdict
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from cvgen_db.models import cells, families, surfaces
from cvgen_db.records import DamagedRecordError, Family


class Extent(NamedTuple):
    """The lengths and the most lags of its cells, and its surfaces' regions."""

    lengths: list[int]
    most_lags: int
    regions: list[dict[str, Any]]


def extents(connection: Connection) -> dict[Family, Extent]:
    by_family = (
        select(
            cells.c.family_id,
            func.group_concat(cells.c.nobs.distinct()).label("lengths"),
            func.max(cells.c.lags).label("most_lags"),
        )
        .group_by(cells.c.family_id)
        .subquery()
    )
    query = select(families, by_family).join_from(families, by_family).order_by(families.c.name)
    regions = defaultdict(list)
    try:
        for family_id, region in connection.execute(select(surfaces.c.family_id, surfaces.c.region)):
            regions[family_id].append(json.loads(region))
        return {
            Family(row.name, row.generator): Extent(
                list(map(int, row.lengths.split(","))), row.most_lags, regions[row.id]
            )
            for row in connection.execute(query)
        }
    except ValueError as failure:
        raise DamagedRecordError(f"a length or a region cannot be read: {failure}") from failure
