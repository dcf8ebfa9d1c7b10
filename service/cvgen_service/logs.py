"""Logs as one JSON object a line, on standard error."""

from __future__ import annotations

import json
import logging
import logging.config
import os
import sys
import time
from functools import lru_cache
from typing import Any


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        fields = {"logger": record.name, "message": record.getMessage()}
        if record.exc_info:
            fields["exception"] = self.formatException(record.exc_info)
        return _line(record.levelname.lower(), fields)


def logging_config(level: str) -> dict[str, Any]:
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"json": {"()": JsonFormatter}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "json"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {name: {"level": level.upper()} for name in ("cvgen", "uvicorn")},
    }


def configure_logging(level: str) -> None:
    logging.config.dictConfig(logging_config(level))
    logging.captureWarnings(True)


def log_request(fields: dict[str, Any]) -> None:
    """Written directly: a pass through `logging` costs as much as the look-up that it records."""
    sys.stderr.write(_line("info", {"logger": "cvgen.access", **fields}) + "\n")


def _line(level: str, fields: dict[str, Any]) -> str:
    second, millisecond = divmod(time.time_ns() // 10**6, 1000)
    return json.dumps(
        {"time": f"{_utc(second)}.{millisecond:03}Z", "level": level, "pid": os.getpid(), **fields}
    )


@lru_cache(maxsize=1)
def _utc(second: int) -> str:
    return time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(second))
