"""What an admin can do about a case. Nobody is told here who reported, or that anybody did."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import ColumnElement, delete, select
from werkzeug.exceptions import Conflict

from fwsite.models.admin_log import log_action
from fwsite.models.base import SITE, db, writing
from fwsite.models.cases import Case, Report, open_case_on
from fwsite.models.members import (
    PROFILE_TEXTS,
    Member,
    active_admin_ids,
    is_last_admin,
    new_login_token,
)
from fwsite.models.notices import tell
from fwsite.models.posts import Post
from fwsite.notices.outbox import queue_mail, withdraw_reset_mail
from fwsite.reports import filing
from fwsite.reports.evidence import Evidence
from fwsite.wall.pictures import delete_after_commit
from fwsite.wall.placing import withdraw_held_edits
from fwsite.web import labels

USUAL_NOTE = "This goes against the rules of this site."
_MAX_EXCERPT = 200


@dataclass(frozen=True)
class Decision:
    measures: Sequence[str]  # keys of labels.MEASURES; none to dismiss
    note: str = ""
    pause_days: int = 1


def may_judge(admin: Member, member_id: int | None) -> bool:
    return admin.id != member_id or is_last_admin(admin)


def is_last_judge(member: Member) -> bool:
    """Whether, without this admin, the other one would be left to judge a case about themselves."""
    others = [admin_id for admin_id in active_admin_ids() if admin_id != member.id]
    if len(others) != 1 or not member.is_admin or member.is_suspended:
        return False
    waiting = select(Case.id).filter_by(member_id=others[0], closed_at=None)
    return db.session.scalar(waiting.limit(1)) is not None


def post_of(case: Case) -> Post | None:
    """Also while it is removed."""
    if case.kind != "post":
        return None
    post = db.session.get(Post, case.subject_id, populate_existing=True)
    return None if post is None or post.is_placeholder else post


def possible_measures(case: Case) -> list[str]:
    if case.member is None or case.kind == "distress":
        return []
    post, impossible = post_of(case), []
    if post is None or post.removed_at:
        impossible.append("remove")
    if is_last_admin(case.member) or is_last_judge(case.member):
        impossible += ["suspend", "hide"]
    return [name for name in labels.MEASURES if name not in impossible]


def close_case(case: Case, admin: Member, decision: Decision, seen: int, now: datetime) -> None:
    """`seen` is how many reports the admin was shown: a later one must not be closed unread."""
    with writing(SITE, case.member_id or SITE):
        db.session.refresh(case)
        if case.closed_at or len(case.reports) > seen:
            raise Conflict("This case has changed since you opened it. Look at it again.")
        _close(case, admin, decision, now)


def remove_post(evidence: Evidence, admin: Member, note: str, now: datetime) -> None:
    """It gets a case if it has none, which keeps the copy and the way back."""
    with filing.picture_kept(evidence) as picture, writing(SITE, evidence.member.id):
        case = open_case_on("post", evidence.subject_id)
        post = db.session.get(Post, evidence.subject_id, populate_existing=True)
        if post is None or post.removed_at:
            raise Conflict("That message is gone already.")
        if case is None:
            case = filing.new_case(evidence, now)
            filing.add_report(case, evidence, picture, admin, "other", "", now)
            db.session.flush()
        else:
            delete_after_commit(picture)
        _close(case, admin, Decision(["remove"], note), now)


def restore_post(case: Case, admin: Member, now: datetime) -> bool:
    with writing(SITE):
        post = post_of(case)
        if post is None or post.removed_at is None:
            return False
        post.removed_at = None
        tell(post.author_id, "restored", now, excerpt=_excerpt(post))
        log_action(admin.username, "undo a removal", case=case.id, member=case.username)
    return True


def suspend(member: Member, hide_posts: bool, note: str = "") -> None:
    """Call inside a transaction. They are told by mail, as they can no longer sign in."""
    member.is_suspended, member.login_token = True, new_login_token()
    member.posts_hidden = member.posts_hidden or hide_posts
    withdraw_reset_mail(member)
    queue_mail(member, "Your account is suspended", "suspended", note=note)


def _close(case: Case, admin: Member, decision: Decision, now: datetime) -> None:
    measures = [name for name in possible_measures(case) if name in decision.measures]
    if "hide" in measures and "suspend" in measures:
        measures.remove("suspend")
    case.closed_at, case.measures = now, measures
    case.note = (decision.note or USUAL_NOTE) if measures else ""
    for measure in measures:
        assert case.member
        _carry_out(measure, case, case.member, decision, now)
    for action in [labels.MEASURES[name].lower() for name in measures] or ["close without action"]:
        # Every admin reads the log, so it names nobody about whom somebody was only worried.
        about = {"member": case.username} if measures else {}
        log_action(admin.username, action, case=case.id, **about)
    reported_at = {report.reporter_id: report.created_at for report in reversed(case.reports)}
    for reporter_id, moment in reported_at.items():
        if reporter_id and reporter_id != admin.id:
            tell(reporter_id, "report-upheld" if measures else "report-closed", now, moment=moment)


def _carry_out(measure: str, case: Case, member: Member, decision: Decision, now: datetime) -> None:
    note, post = case.note, post_of(case)
    if measure == "remove" and post:
        post.removed_at = now
        withdraw_held_edits(post.id)  # or undoing could bring back words that no admin saw
        tell(member.id, "removed", now, note=note, excerpt=_excerpt(post), moment=post.created_at)
    elif measure == "warn":
        # Never with the message: if only one member got it, that would name the reporter.
        tell(member.id, "warned", now, note=note)
    elif measure == "reset-name":
        member.name, member.wanted_name = member.username, None
        _drop_scores(member, ["name"])
        tell(member.id, "name-reset", now, note=note)
    elif measure == "clear-profile":
        cleared = [name for name in PROFILE_TEXTS if name != "name"]
        for name in cleared:
            setattr(member, name, "")
        _drop_scores(member, cleared)
        tell(member.id, "profile-cleared", now, note=note)
    elif measure == "pause":
        until = now + timedelta(days=decision.pause_days)
        member.paused_until = max(until, member.paused_until or until)
        tell(member.id, "paused", now, note=note, moment=member.paused_until)
    elif measure in ("suspend", "hide"):
        suspend(member, hide_posts=measure == "hide", note=note)


def _drop_scores(member: Member, names: list[str]) -> None:
    if member.profile_scores:
        member.profile_scores = {k: v for k, v in member.profile_scores.items() if k not in names}


def _excerpt(post: Post) -> str:
    return post.body if len(post.body) <= _MAX_EXCERPT else f"{post.body[:_MAX_EXCERPT]}…"


def erase_cases(closed_before: datetime) -> None:
    """With the posts that were removed then. Call inside a transaction."""
    _erase(Case.closed_at < closed_before)
    removed = delete(Post).where(Post.removed_at < closed_before).returning(Post.picture)
    for picture in db.session.scalars(removed).all():
        delete_after_commit(picture)


def erase_cases_about(member_id: int) -> None:
    _erase(Case.member_id == member_id)


def _erase(chosen: ColumnElement[bool]) -> None:
    for picture in db.session.scalars(select(Report.picture).join(Case).where(chosen)).all():
        delete_after_commit(picture)
    db.session.execute(delete(Case).where(chosen))
