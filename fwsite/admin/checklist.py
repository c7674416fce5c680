"""What is left to do after set-up. The dashboard shows it until the admin puts it away."""

from typing import NamedTuple

from sqlalchemy import exists, select

from fwsite.models.admin_log import AdminAction
from fwsite.models.base import db
from fwsite.models.invitations import has_invitations
from fwsite.models.members import Member
from fwsite.models.site import site


class Checklist(NamedTuple):
    has_class: bool
    has_help_contact: bool
    has_saved_house_rules: bool


def checklist() -> Checklist | None:
    if site().checklist_done:
        return None
    has_student = db.session.scalar(select(exists().where(~Member.is_admin, ~Member.is_demo)))
    has_saved = db.session.scalar(select(exists().where(AdminAction.action == "set house rules")))
    return Checklist(has_student or has_invitations(), bool(site().help_contact), bool(has_saved))
