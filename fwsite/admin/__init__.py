"""The admin's pages. `web.access` keeps everyone else out of /admin."""

from flask import Blueprint

blueprint = Blueprint("admin", __name__, url_prefix="/admin")
