"""What is left to do after set-up. The dashboard shows it until the admin puts it away."""

from typing import NamedTuple

from sqlalchemy import exists, select

from fwsite.models.admin_log import AdminAction
from fwsite.models.base import db
from fwsite.models.invitations import has_invitations
from fwsite.models.members import Member, demo_members
from fwsite.models.site import site


class Checklist(NamedTuple):
    has_class: bool
    has_help_contact: bool
    has_saved_house_rules: bool
    has_demo: bool


def checklist() -> Checklist | None:
    if site().checklist_done:
        return None
    has_student = db.session.scalar(select(exists().where(~Member.is_admin, ~Member.is_demo)))
    has_saved = db.session.scalar(select(exists().where(AdminAction.action == "set house rules")))
    return Checklist(
        has_class=has_student or has_invitations(),
        has_help_contact=bool(site().help_contact),
        has_saved_house_rules=bool(has_saved),
        has_demo=bool(demo_members()),
    )
