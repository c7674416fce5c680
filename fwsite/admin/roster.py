"""Tells a roster's new students from the known ones, and invites them."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime

from flask import current_app
from sqlalchemy import select

from fwsite.files.rosters import Student
from fwsite.models.base import db
from fwsite.models.invitations import LINK_GOES_HERE, Invitation, all_invitations
from fwsite.models.members import Member
from fwsite.models.notices import Mail

MAX_INVITATIONS = 5000


class RosterFull(Exception):
    def __init__(self) -> None:
        super().__init__(f"Nobody was invited: the roster holds {MAX_INVITATIONS:,} students.")


def new_among(students: Sequence[Student], invited: Sequence[Invitation]) -> list[Student]:
    """Those with no account under their address, and no invitation in any state."""
    by_email = {each.email: each for each in invited if each.email}
    by_login = {each.login.casefold(): each for each in invited if each.login}
    unmatched, matched = [], set()
    for student in students:
        if found := by_email.get(student.email) or by_login.get(student.login.casefold()):
            matched.add(found.id)
        else:
            unmatched.append(student)

    # Last week's list may have had names only, or this one has.
    by_name = defaultdict(list)
    for each in invited:
        if each.name and each.id not in matched:
            by_name[each.name.casefold()].append(each)
    addresses, new = set(db.session.scalars(select(Member.email))), []
    for student in unmatched:
        namesakes = by_name[student.name.casefold()]
        if same := next((each for each in namesakes if not _told_apart(student, each)), None):
            namesakes.remove(same)
        elif student.email not in addresses:
            new.append(student)
    return new


def _told_apart(student: Student, namesake: Invitation) -> bool:
    """Where both have an address or both a login, it is known by now that these differ."""
    return bool((student.email and namesake.email) or (student.login and namesake.login))


def invite_new(students: Sequence[Student], now: datetime) -> list[Invitation]:
    """Call inside `writing(SITE)`."""
    invited, invitations = all_invitations(), []
    new = new_among(students, invited)
    if len(invited) + len(new) > MAX_INVITATIONS:
        raise RosterFull
    for student in new:
        invitations.append(Invitation(name=student.name, email=student.email, login=student.login))
        invitations[-1].issue(now)
    db.session.add_all(invitations)
    return invitations


def mail_invitations(invitations: Sequence[Invitation], admin: Member) -> int:
    """To those with an address; returns how many. The outbox puts the link in as it sends."""
    template = current_app.jinja_env.get_template("mail/invitation.txt")
    reachable = [each for each in invitations if each.email]
    for invitation in reachable:
        body = template.render(invitation=invitation, admin=admin, link=LINK_GOES_HERE)
        subject = "Your invitation to your class's Filtered Wall"
        mail = Mail(member_id=admin.id, recipient=invitation.email, subject=subject, body=body)
        db.session.add(mail)
        db.session.flush()
        invitation.mail_id = mail.id
    return len(reachable)
