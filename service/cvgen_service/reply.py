"""An HTTP answer as plain data, which can come from a worker process or from a file."""

from __future__ import annotations

from typing import NamedTuple

from pydantic_core import to_json

JSON = "application/json"
PROBLEM = "application/problem+json"
MEDIA_TYPES = {
    "json": JSON,
    "html": "text/html",
    "csv": "text/csv",
    "markdown": "text/markdown",
    "latex": "text/x-tex",
    "text": "text/plain",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}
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


def file_reply(content: str | bytes, format: str) -> Reply:
    body = content if isinstance(content, bytes) else f"{content}\n".encode(errors="backslashreplace")
    return Reply(body, 200, MEDIA_TYPES[format])
