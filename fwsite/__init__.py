"""Filtered Wall: a small social network in which each member filters their own wall."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from flask import Flask

__all__ = ["create_app"]


def create_app(config: Mapping[str, Any] | None = None) -> "Flask":
    """The site, its database migrated. `config` takes FWSITE_* settings and Flask's own."""
    # Imported late, so that the matcher and the classifier load without Flask.
    from fwsite import assembly

    app = assembly.configured_app(config or {})
    assembly.open_database(app)
    assembly.install_guards(app)
    assembly.install_pages(app)
    return app
