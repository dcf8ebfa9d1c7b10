"""When a cell was cached, so that a bounded cache can forget the oldest."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("cells", sa.Column("cached_at", sa.Float))
