"""The tables as the newest migration leaves them. Only alembic creates or changes them."""

from sqlalchemy import (
    Column,
    Float,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)

metadata = MetaData()

properties = Table(
    "properties",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),
)

families = Table(
    "families",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("generator", Text, nullable=False),
    Column("seed", Integer, nullable=False),
    UniqueConstraint("name", "generator", name="one_family_a_generator"),
)

cells = Table(
    "cells",
    metadata,
    Column("family_id", Integer, ForeignKey("families.id"), primary_key=True),
    Column("nobs", Integer, primary_key=True),
    Column("lags", Integer, primary_key=True),
    Column("break_at", Float, primary_key=True),
    Column("replications", Integer, nullable=False),
    Column("levels", LargeBinary),
    Column("quantiles", LargeBinary, nullable=False),
    Column("errors", LargeBinary, nullable=False),
    Column("checksum", Integer, nullable=False),
    Column("cached_at", Float),
    sqlite_with_rowid=False,
)

surfaces = Table(
    "surfaces",
    metadata,
    Column("family_id", Integer, ForeignKey("families.id"), primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("region", Text, nullable=False),
    Column("form", Text, nullable=False),
    Column("coefficients", LargeBinary, nullable=False),
    Column("noise", LargeBinary, nullable=False),
    Column("held_out_error", Float, nullable=False),
    Column("checksum", Integer, nullable=False),
)
