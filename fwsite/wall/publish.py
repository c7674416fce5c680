"""The only way a message gets onto a wall."""

from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from fwsite.engine.decide import decide
from fwsite.engine.distress import blocked_for_own_pain
from fwsite.engine.verdict import Message, Verdict
from fwsite.filters.classifiers import active_model
from fwsite.filters.policy.authors import authors_on
from fwsite.filters.policy.building import filters_of, policy_of
from fwsite.models import attempts, posts
from fwsite.models.base import after_commit, writing
from fwsite.models.friendships import blacklists
from fwsite.models.members import Member
from fwsite.models.standing import Standing, standing
from fwsite.models.stored_reasons import packed
from fwsite.models.tallies import add_to_tallies
from fwsite.models.throttles import RateLimit
from fwsite.models.words import count_hits
from fwsite.screening import ScreenedPicture
from fwsite.settings import settings
from fwsite.wall.consent import AWAITS_CONSENT, members_to_ask, require_may_ask
from fwsite.wall.consequences import Conduct
from fwsite.wall.drafts import Draft, Refused
from fwsite.wall.holding import hold
from fwsite.wall.pictures import delete_picture, store_picture
from fwsite.wall.placing import Placement, notice_kind, place, withdraw_held_edits
from fwsite.wall.scanning import scan

MAX_HELD_PER_AUTHOR = 200  # on one wall
PICTURES = RateLimit("pictures", times=60, minutes=10)
# How long the same form, or the same text sent without a form, counts as a double click.
_SAME_FORM, _SAME_TEXT = timedelta(minutes=10), timedelta(seconds=3)


@dataclass(frozen=True)
class Result:
    verdict: Verdict
    post_id: int | None
    attempt_id: int | None


def publish(author: Member, owner: Member, draft: Draft, now: datetime) -> Result:
    """Judge the draft and store what follows. Raises Refused if it may not even be judged."""
    require_not_paused(author, now)
    require_may_post(standing(owner.id, author.id, now))
    conduct, message, picture, verdict = _judge(author, owner, draft, now)
    for_owner = verdict.outcome == "held"
    asked = members_to_ask(author.id, draft, message) if verdict.outcome != "blocked" else []
    if asked:
        require_may_ask(asked, author.id, owner.id, now)
        verdict = replace(verdict, outcome="held", reasons=(*verdict.reasons, AWAITS_CONSENT))
    file = store_picture(picture) if picture and verdict.outcome != "blocked" else None
    placement = placement_of(owner.id, author.id, draft, message, verdict, file)
    with ExitStack() as unless_stored:
        if file:
            unless_stored.callback(delete_picture, file)
        with writing(owner.id, author.id):
            pace = attempts.pace(author.id, owner.id, draft.fingerprint, now)
            if _is_double_click(pace, draft, verdict, now):
                return Result(verdict, pace.twin_post_id, pace.twin_id)
            here = standing(owner.id, author.id, now)
            _require_room(here, pace, draft, verdict)
            counts = _counts_for_bans(draft, message, verdict)
            result = _record(placement, draft, message, verdict, counts, now)
            if verdict.outcome == "held" and result.attempt_id:
                hold(placement, result.attempt_id, now, for_owner, [each.id for each in asked])
            if verdict.outcome == "blocked" and counts:
                conduct.after_blocked_attempt(here)
            after_commit(unless_stored.pop_all)
    return result


def _judge(
    author: Member, owner: Member, draft: Draft, now: datetime
) -> tuple[Conduct, Message, ScreenedPicture | None, Verdict]:
    """The wall's compiled words can be large, so they are let go before the wait to write."""
    filters = filters_of(owner)
    seen_as = authors_on(owner, [author], now, filters.rules + filters.ban_rules)[author.id]
    conduct = Conduct(owner, author, seen_as, filters.ban_rules, now)
    if ban := conduct.ban_on_arrival():
        raise _ban_refusal(ban.ends_at)
    if draft.picture is not None and not PICTURES.allows(author.id):
        raise Refused(429, PICTURES.refusal)
    message, picture = scan(draft, owner.pictures != "refuse" or author.id == owner.id)
    verdict = decide(message, seen_as, policy_of(owner, filters), active_model(), now)
    return conduct, message, picture, verdict


def placement_of(
    wall_id: int, author_id: int, draft: Draft, message: Message, verdict: Verdict, file: str | None
) -> Placement:
    return Placement(
        wall_id, author_id, draft.kind, draft.target_id,
        verdict.text, verdict.alt_text, verdict.warning, file,
        message.picture_text, {name: round(s, 3) for name, s in verdict.scores.items()} or None,
    )  # fmt: skip


def require_not_paused(author: Member, now: datetime) -> None:
    if author.is_paused(now):
        raise Refused(403, "An admin has stopped you posting for a time.", author.paused_until)


def require_may_post(here: Standing) -> None:
    if here.blacklisted:
        raise Refused(403, "The owner of this wall has blacklisted you.")
    if here.banned:
        raise _ban_refusal(here.banned_until)
    if not here.may_post:
        audience = "friends of friends" if here.post_audience == "friends-of-friends" else "friends"
        raise Refused(403, f"Only {audience} may write on this wall.")


def _require_open_thread(draft: Draft, author_id: int) -> None:
    if draft.target_id is None:
        return
    if (starter_id := posts.thread_starter(draft.target_id)) is None:
        raise Refused(404, "That post has been deleted.")
    if blacklists(starter_id, author_id):
        raise Refused(403, "The author of this post has blacklisted you.")


def _ban_refusal(until: datetime | None) -> Refused:
    lifted = "" if until else " until its owner lifts the ban"
    return Refused(403, f"You are banned from this wall{lifted}.", until)


def _is_double_click(pace: attempts.Pace, draft: Draft, verdict: Verdict, now: datetime) -> bool:
    if pace.twin_at is None or pace.twin_outcome != verdict.outcome:
        return False
    if verdict.outcome in ("published", "changed") and pace.twin_post_id is None:
        return False  # deleted since
    if pace.twin_decision and pace.twin_post_id is None:
        return False  # it was held, and waits no longer
    if draft.submission:
        return now - pace.twin_at < _SAME_FORM
    return now - pace.twin_at < _SAME_TEXT and verdict.outcome != "blocked"


def _require_room(here: Standing, pace: attempts.Pace, draft: Draft, verdict: Verdict) -> None:
    require_may_post(here)
    if pace.last_minute >= (limit := settings().posts_per_minute):
        raise Refused(429, f"You can send {limit} messages a minute. Wait a moment, then retry.")
    _require_open_thread(draft, here.visitor_id)
    is_held = verdict.outcome == "held"
    if is_held and posts.held_count(here.owner_id, here.visitor_id) >= MAX_HELD_PER_AUTHOR:
        raise Refused(429, f"{MAX_HELD_PER_AUTHOR} of your messages wait for review here already.")


def _counts_for_bans(draft: Draft, message: Message, verdict: Verdict) -> bool:
    if verdict.outcome == "blocked":
        return not blocked_for_own_pain(message, verdict)
    return draft.kind != "edit"  # or a comma moved to and fro would water the share down


def _record(
    placement: Placement,
    draft: Draft,
    message: Message,
    verdict: Verdict,
    counts: bool,
    now: datetime,
) -> Result:
    post_id = None
    if draft.kind == "edit" and draft.target_id and verdict.outcome != "blocked":
        withdraw_held_edits(draft.target_id)
    if verdict.outcome in ("published", "changed"):
        post_id = place(placement, now, notice_kind(draft.kind, verdict.reasons))
    attempt_id = attempts.add_attempt(
        wall_id=placement.wall_id,
        author_id=placement.author_id,
        kind=draft.kind,
        outcome=verdict.outcome,
        counts_elsewhere=counts and verdict.counts_elsewhere,
        counts_for_bans=counts,
        target_id=draft.target_id,
        created_at=now,
        fingerprint=draft.fingerprint,
        post_id=post_id,
        scores=placement.scores or {},
        reason_data=packed(verdict.reasons),
        texts=message.logged_texts() if verdict.reasons else None,
    )
    count_hits(Counter(reason.word_id for reason in verdict.reasons if reason.word_id))
    add_to_tallies(Counter([("outcome", verdict.outcome), *verdict.hits()]), now)
    return Result(verdict, post_id, attempt_id)
