"""Runs migrations on the connection that `cvgen_db.schema.upgrade` passes in."""

from alembic import context

from cvgen_db.models import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
with context.begin_transaction():
    context.run_migrations()
