"""An author asks a person to look at what the classifier blocked.

An appeal must not become a way to reach a victim. It carries no words of its own, there are few
of them, and what broke a house rule reaches the wall's owner only if an admin finds it harmless.
"""

from dataclasses import replace
from datetime import datetime, timedelta

from sqlalchemy.orm import make_transient

from fwsite.engine.bans import due_ban
from fwsite.engine.decide import decide
from fwsite.engine.verdict import RULE_SOURCES, Verdict
from fwsite.engine.who import Author
from fwsite.filters.classifiers import active_model
from fwsite.filters.distress import distress_in
from fwsite.filters.policy.authors import authors_on
from fwsite.filters.policy.building import filters_of, policy_of
from fwsite.models import posts
from fwsite.models.admin_log import log_action
from fwsite.models.appeals import appeals_since
from fwsite.models.attempts import Attempt
from fwsite.models.bans import AuthorRecord, Ban, bans_in_force
from fwsite.models.base import db, writing
from fwsite.models.friendships import blacklists
from fwsite.models.members import Member
from fwsite.models.notices import notify, tell
from fwsite.models.standing import standing
from fwsite.wall.consent import members_to_ask
from fwsite.wall.drafts import Draft, Refused
from fwsite.wall.placing import notice_kind, place, withdraw_held_edits
from fwsite.wall.publish import placement_of, require_not_paused
from fwsite.wall.scanning import scan

MAX_APPEALS_A_DAY = 3
APPEAL_WITHIN = timedelta(days=7)
QUIET_AFTER_DECLINE = timedelta(days=7)


def judge_for(attempt: Attempt, owner: Member) -> str | None:
    """Who would hear an appeal: the "admin", the "owner", or nobody."""
    blocking = [reason for reason in attempt.reasons if reason.action == "block"]
    if attempt.outcome != "blocked" or attempt.appeal or not (attempt.texts or {}).get("body"):
        return None
    if not all(r.source in RULE_SOURCES and r.category and r.part == "body" for r in blocking):
        return None
    if any(reason.source == "house rule" for reason in blocking):
        return "admin"
    return "owner" if owner.takes_appeals else None


def lodge(attempt: Attempt, now: datetime) -> str:
    """Returns who will look. Raises Refused."""
    require_not_paused(attempt.author, now)
    with writing(attempt.wall_id, attempt.author_id):
        db.session.refresh(attempt, ["appeal"])
        judge = judge_for(attempt, attempt.wall)
        if judge is None or now - attempt.created_at > APPEAL_WITHIN:
            raise Refused(400, "This message cannot be appealed, or has been already.")
        if not _may_write(attempt, now):
            raise Refused(403, "You can no longer write on that wall.")
        recent = appeals_since(attempt.author_id, now - QUIET_AFTER_DECLINE)
        if any(a.appeal == "declined" and a.wall_id == attempt.wall_id for a in recent):
            raise Refused(429, "An appeal of yours on that wall was declined in the last week.")
        if len(appeals_since(attempt.author_id, now - timedelta(days=1))) >= MAX_APPEALS_A_DAY:
            raise Refused(429, f"You can appeal {MAX_APPEALS_A_DAY} times a day.")
        attempt.appeal, attempt.appealed_at = judge, now
        if judge == "owner":
            notify(attempt.wall_id, "appeal", attempt.author_id, now)
    return judge


def decline(attempt: Attempt, judge: str, decider: Member, now: datetime) -> None:
    with writing(attempt.wall_id, attempt.author_id):
        if _still_waits(attempt, judge):
            attempt.appeal = "declined"
            tell(attempt.author_id, "appeal-declined", now, moment=attempt.created_at)
            _log(judge, decider, "decline an appeal", attempt)


def uphold(attempt: Attempt, judge: str, decider: Member, now: datetime) -> str:
    """Lifts only the judge's own rules: the rest of the filter sees the message again.

    Returns "published", "passed on" to the owner, "cleared" but not published, or "settled" before.
    """
    texts = attempt.texts or {}
    draft = Draft(
        texts["body"], attempt.kind, attempt.target_id, distress=distress_in(texts["body"])
    )
    if attempt.kind == "edit":
        draft = replace(draft, alt_text=texts.get("alt", ""))
    message, _ = scan(draft, takes_pictures=False)
    filters = filters_of(attempt.wall)
    rules = filters.rules + filters.ban_rules
    seen_as = authors_on(attempt.wall, [attempt.author], now, rules)[attempt.author_id]
    policy = replace(policy_of(attempt.wall, filters), house_rules=())
    if judge == "owner":
        lenient = tuple(rule for rule in policy.rules if rule.action not in ("block", "hold"))
        policy = replace(policy, rules=lenient)
    verdict = decide(message, seen_as, policy, active_model(), now)
    placement = placement_of(attempt.wall_id, attempt.author_id, draft, message, verdict, None)
    is_stopped = _is_stopped(verdict, judge)
    with writing(attempt.wall_id, attempt.author_id):
        if not _still_waits(attempt, judge):
            return "settled"
        _log(judge, decider, "uphold an appeal", attempt)
        attempt.counts_elsewhere = False
        if judge == "admin" and is_stopped and _owner_hears(attempt, now):
            attempt.appeal = "owner"
            notify(attempt.wall_id, "appeal", attempt.author_id, now)
            return "passed on"
        attempt.appeal, attempt.counts_for_bans = "upheld", False
        needs_consent = members_to_ask(attempt.author_id, draft, message)
        if not is_stopped and not needs_consent and _has_its_place(attempt, now):
            if attempt.kind == "edit" and attempt.target_id:
                withdraw_held_edits(attempt.target_id)
            by_owner = judge == "owner"
            told = None if by_owner else notice_kind(draft.kind, verdict.reasons)
            attempt.post_id = place(placement, now, told, approved=by_owner)
            attempt.outcome = "changed" if verdict.outcome == "changed" else "published"
            attempt.counts_for_bans = attempt.kind != "edit"
        kind = "appeal-upheld" if attempt.post_id else "appeal-cleared"
        tell(attempt.author_id, kind, now, moment=attempt.created_at, post_id=attempt.post_id)
        _reconsider_ban(attempt, seen_as, now)
    return "published" if attempt.post_id else "cleared"


def _is_stopped(verdict: Verdict, judge: str) -> bool:
    """What the owner approves needs no further review by them."""
    return verdict.outcome == "blocked" or (verdict.outcome == "held" and judge == "admin")


def _still_waits(attempt: Attempt, judge: str) -> bool:
    db.session.refresh(attempt, ["appeal"])
    return attempt.appeal == judge


def _log(judge: str, decider: Member, action: str, attempt: Attempt) -> None:
    if judge == "admin":
        log_action(decider.username, action, member=attempt.author.username)


def _may_write(attempt: Attempt, now: datetime) -> bool:
    """A ban does not count, as wrong blocks may have caused it."""
    if attempt.author.is_suspended or attempt.author.is_paused(now):
        return False
    return replace(standing(attempt.wall_id, attempt.author_id, now), banned=False).may_post


def _owner_hears(attempt: Attempt, now: datetime) -> bool:
    is_own_wall = attempt.wall_id == attempt.author_id
    return attempt.wall.takes_appeals and not is_own_wall and _may_write(attempt, now)


def _has_its_place(attempt: Attempt, now: datetime) -> bool:
    if not _may_write(attempt, now):
        return False
    if attempt.kind == "post":
        return True
    target = posts.post_with_id(attempt.target_id or 0)
    if target is None or target.is_placeholder:
        return False
    if attempt.kind == "edit" and target.edited_at and target.edited_at > attempt.created_at:
        return False  # it must not overwrite a newer edit
    starter_id = posts.thread_starter(target.id)
    return starter_id is not None and not blacklists(starter_id, attempt.author_id)


def _reconsider_ban(attempt: Attempt, seen_as: Author, now: datetime) -> None:
    """A ban that would not have begun without this block is taken back altogether."""
    theirs = bans_in_force(attempt.wall_id, now).where(Ban.member_id == attempt.author_id)
    ban = db.session.scalar(theirs.where(Ban.started_at >= attempt.created_at))
    if ban is None:
        return
    db.session.delete(ban)
    db.session.flush()
    last_ban_end = standing(attempt.wall_id, attempt.author_id, now).last_ban_end
    record = AuthorRecord(attempt.wall_id, attempt.author_id, last_ban_end)
    if due_ban(filters_of(attempt.wall).ban_rules, seen_as, record, ban.started_at):
        make_transient(ban)
        db.session.add(ban)
    else:
        tell(attempt.author_id, "ban-undone", now)
