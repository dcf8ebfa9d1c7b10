"""What each family of a store holds, found without decoding a cell or a surface."""

from __future__ import annotations

import json
from collections import defaultdict
from sqlite3 import Connection
from typing import Any, NamedTuple

from cvgen_db.records import DamagedRecordError, Family


class Extent(NamedTuple):
    """The lengths and the most lags of its cells, and its surfaces' regions."""

    lengths: list[int]
    most_lags: int
    regions: list[dict[str, Any]]


def extents(connection: Connection) -> dict[Family, Extent]:
    query = """
        SELECT id, name, generator, lengths, most_lags FROM families JOIN (
            SELECT family_id, group_concat(DISTINCT nobs) AS lengths, max(lags) AS most_lags
            FROM cells GROUP BY family_id
        ) ON id = family_id ORDER BY name
    """
    regions = defaultdict(list)
    try:
        for family_id, region in connection.execute("SELECT family_id, region FROM surfaces"):
            regions[family_id].append(json.loads(region))
        return {
            Family(name, generator): Extent(list(map(int, lengths.split(","))), most_lags, regions[number])
            for number, name, generator, lengths, most_lags in connection.execute(query)
        }
    except ValueError as failure:
        raise DamagedRecordError(f"a length or a region cannot be read: {failure}") from failure
