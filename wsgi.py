"""For a WSGI server of your own choice."""

from fwsite import create_app
from fwsite.models.base import db

app = create_app()

with app.app_context():
    db.engine.dispose()  # the server may fork now, and workers must not share a connection
