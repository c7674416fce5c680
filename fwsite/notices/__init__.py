"""The inbox and outgoing mail."""

from flask import Blueprint

blueprint = Blueprint("notices", __name__)
