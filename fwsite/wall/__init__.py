"""Posts, comments, the feed and the review queue."""

from flask import Blueprint

blueprint = Blueprint("wall", __name__)
