"""Families of cells, their surfaces, and the store's properties."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "properties",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
    )
    op.create_table(
        "families",
        sa.Column("id", sa.Integer, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("generator", sa.Text, nullable=False),
        sa.Column("seed", sa.Integer, nullable=False),
        sa.UniqueConstraint("name", "generator", name="one_family_a_generator"),
    )
    op.create_table(
        "cells",
        sa.Column("family_id", sa.Integer, sa.ForeignKey("families.id"), primary_key=True),
        sa.Column("nobs", sa.Integer, primary_key=True),
        sa.Column("lags", sa.Integer, primary_key=True),
        sa.Column("break_at", sa.Float, primary_key=True),
        sa.Column("replications", sa.Integer, nullable=False),
        sa.Column("levels", sa.LargeBinary),
        sa.Column("quantiles", sa.LargeBinary, nullable=False),
        sa.Column("errors", sa.LargeBinary, nullable=False),
        sa.Column("checksum", sa.Integer, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "surfaces",
        sa.Column("family_id", sa.Integer, sa.ForeignKey("families.id"), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True),
        sa.Column("region", sa.Text, nullable=False),
        sa.Column("form", sa.Text, nullable=False),
        sa.Column("coefficients", sa.LargeBinary, nullable=False),
        sa.Column("noise", sa.LargeBinary, nullable=False),
        sa.Column("held_out_error", sa.Float, nullable=False),
        sa.Column("checksum", sa.Integer, nullable=False),
    )
