"""Accounts, signing in and first-run set-up."""

from flask import Blueprint

blueprint = Blueprint("auth", __name__)
