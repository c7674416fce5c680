"""Profiles, friends, trust and the blacklist."""

from flask import Blueprint

blueprint = Blueprint("people", __name__)
