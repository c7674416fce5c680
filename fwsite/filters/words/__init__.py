"""Pages for a list of filter words. Mounted twice: for a member's list, and for the site's."""

from flask import Blueprint

blueprint = Blueprint("words", __name__)
