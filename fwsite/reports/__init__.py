"""When the filter misses or errs: reports, the admin's queue, appeals, and where to get help."""

from flask import Blueprint

blueprint = Blueprint("reports", __name__)
