"""An HTTP answer as plain data, which can come from a worker process or from a file."""

from __future__ import annotations

from typing import NamedTuple

from pydantic_core import to_json

JSON = "application/json"
PROBLEM = "application/problem+json"
LOOKUP_MEDIA_TYPES = {"json": JSON, "csv": "text/csv", "value": "text/plain"}


class Reply(NamedTuple):
    body: bytes
    status: int = 200
    media_type: str = JSON

    @property
    def temporary(self) -> bool:
        """Whether asking again later may get another answer."""
        return self.status in (429, 503)


def json_reply(document: object, status: int = 200, media_type: str = JSON) -> Reply:
    return Reply(to_json(document, inf_nan_mode="null"), status, media_type)
