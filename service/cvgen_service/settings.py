"""The service's settings. Each is also an environment variable: CVGEN_ and its name in capitals."""

from __future__ import annotations

from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, Field, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from cvgen.core.errors import InputError
from cvgen.core.locations import cache_directory

MEBIBYTE = 2**20


class Limits(BaseModel):
    """What one request may ask for."""

    simulate: bool = Field(default=True, description="Whether what the tables lack is simulated.")
    max_query_bytes: int = Field(default=8192, ge=1, description="Size of a query string.")
    max_body_bytes: int = Field(default=16 * MEBIBYTE, ge=1, description="Size of a request's body.")
    max_nesting: int = Field(default=8, ge=4, le=100, description="Depth of a JSON body.")
    max_series_length: int = Field(default=250_000, ge=1, description="Values in one series.")
    max_report_series: int = Field(
        default=100, ge=1, description="Series in one report, or tested one by one."
    )
    max_panel_units: int = Field(default=500, ge=2, description="Series in one panel test.")
    max_file_cells: int = Field(default=1_000_000, ge=1, description="Cells in an uploaded file.")
    max_batch_size: int = Field(default=100_000, ge=1, description="Statistics in one batch.")
    max_simulation_seconds: float = Field(
        default=300, gt=0, description="Estimated core-seconds of simulation for one request."
    )
    max_analysis_seconds: float = Field(
        default=120, gt=0, description="Estimated core-seconds of computing on one request's series."
    )
    max_memory_bytes: int = Field(
        default=1024 * MEBIBYTE, ge=1, description="Estimated memory that the work of one request holds."
    )
    max_wait_seconds: float = Field(
        default=50, ge=0, description="Time that a look-up may ask to wait for its simulation."
    )
    max_job_seconds: float = Field(
        default=1200, gt=0, le=10**6, description="Time after which a running job is stopped."
    )
    max_queue: int = Field(default=32, ge=1, description="Jobs waiting or running, in each lane.")
    max_buffered_bytes: int = Field(
        default=256 * MEBIBYTE, ge=1, description="Size of all the bodies that are arriving or waiting."
    )
    max_upload_seconds: float = Field(default=120, gt=0, description="Time for a body to arrive.")


class Settings(Limits, BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CVGEN_", env_ignore_empty=True, allow_inf_nan=False)

    host: str = "127.0.0.1"
    port: int = Field(default=8000, ge=0, le=65535)
    workers: int = Field(default=1, ge=1, le=256)
    root_path: str = Field(default="", pattern=r"^(/[A-Za-z0-9._~-]+)*$")
    db: Path | None = None
    cache_dir: Path = Field(default_factory=cache_directory)

    quick_workers: int = Field(default=2, ge=1)
    quick_seconds: float = Field(default=2, gt=0, le=10**6)
    slow_workers: int = Field(default=1, ge=1)
    simulation_threads: int = Field(default=1, ge=1)
    wait_seconds: float = Field(default=3, ge=0)
    abandoned_job_seconds: float = Field(default=30, gt=0)
    precompile: bool = True
    cached_simulations: int = Field(default=30_000, ge=1)
    kept_job_seconds: float = Field(default=3600, gt=0)
    kept_job_bytes: int = Field(default=512 * MEBIBYTE, ge=1)

    max_age: int = Field(default=300, ge=0)
    cors_origins: str = ""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    access_log: bool = True
    shutdown_seconds: int = Field(default=20, ge=0)

    def limits(self) -> dict[str, Any]:
        return self.model_dump(include=set(Limits.model_fields))


def load_settings(**given: Any) -> Settings:
    """The environment's settings, overridden by those given that are not None."""
    try:
        return Settings(**{name: value for name, value in given.items() if value is not None})
    except ValidationError as invalid:
        first = invalid.errors()[0]
        name = str(first["loc"][0])
        field = name if given.get(name) is not None else variable_of(name)
        allowed = first["msg"].removeprefix("Input should be ").partition(", unable")[0]
        raise InputError(field, first["input"], allowed) from None


def variable_of(name: str) -> str:
    return f"CVGEN_{name.upper()}"
