"""The admin's pages. `web.access` keeps everyone else out of /admin."""

from flask import Blueprint

from fwsite.admin.checklist import checklist
from fwsite.models.members import members_wanting_names

blueprint = Blueprint("admin", __name__, url_prefix="/admin")
blueprint.add_app_template_global(members_wanting_names)
blueprint.add_app_template_global(checklist)
