"""Runs migrations on the connection that start-up passes in, or for `flask db`."""

from alembic import context
from sqlalchemy import Connection

from fwsite.models.base import UtcDateTime, db
from fwsite.models.schema import has_model, metadata


def _render_type(kind: str, item: object, _context: object) -> str | bool:
    # A migration must not import the models, which go on changing.
    return "sa.DateTime()" if kind == "type" and isinstance(item, UtcDateTime) else False


def _run(connection: Connection) -> None:
    context.configure(
        connection=connection,
        target_metadata=metadata,
        include_name=has_model,
        render_as_batch=True,
        render_item=_render_type,  # type: ignore[arg-type]
    )
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    _run(given)
else:
    with db.engine.begin() as own:
        _run(own)
