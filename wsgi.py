"""For a WSGI server of your own choice."""

from fwsite import create_app

app = create_app()
