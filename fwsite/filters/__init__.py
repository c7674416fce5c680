"""A member's words, rules and ban rules, and the pages that explain them."""

from flask import Blueprint

blueprint = Blueprint("filters", __name__, url_prefix="/filters")
