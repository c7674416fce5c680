"""The lab, where members see how a classifier judges. It keeps no message and reads no wall."""

from flask import Blueprint

blueprint = Blueprint("lab", __name__, url_prefix="/lab")
