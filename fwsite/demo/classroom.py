"""Adds the demo class, whose messages pass the real filter, and removes it again."""

import random
import secrets
from collections import Counter
from contextlib import suppress
from datetime import datetime, timedelta

from sqlalchemy import select

from fwsite.auth import accounts
from fwsite.demo import script
from fwsite.engine.verdict import Verdict
from fwsite.engine.who import RELATIONSHIP_TYPES
from fwsite.filters.classifiers import active_model
from fwsite.filters.rules.switches import apply_preset
from fwsite.filters.words.editing import WordListEditor
from fwsite.models.admin_log import log_action
from fwsite.models.announcements import Announcement
from fwsite.models.attempts import Attempt
from fwsite.models.bans import Ban
from fwsite.models.base import SITE, db, writing
from fwsite.models.cases import Case, Report
from fwsite.models.likes import Like
from fwsite.models.members import Member, demo_members, unknown_usernames
from fwsite.models.posts import Post, post_with_id
from fwsite.models.standing import standing
from fwsite.models.tallies import add_to_tallies
from fwsite.models.words import changing_policy
from fwsite.people import friends
from fwsite.reports import evidence
from fwsite.reports.filing import add_report, new_case
from fwsite.reports.judging import erase_cases_about
from fwsite.wall.drafts import Draft, Refused
from fwsite.wall.publish import publish

USERNAMES = tuple(f"demo-{animal}" for animal in script.ANIMALS)
_DAYS = 21


class DemoExists(Exception):
    def __init__(self) -> None:
        super().__init__("The demo class is there already. The admin's Members page can remove it.")


def add_demo_class(admin: str, now: datetime) -> str:
    """Returns the accounts' password, which is stored nowhere."""
    password, chance = secrets.token_urlsafe(9), random.Random(7)
    start = now - timedelta(days=_DAYS)
    members = _add_members(accounts.hash_password(password), admin, start, chance)
    circles = _make_friends(members, start, chance)
    _add_filters(members, chance)
    for day in range(_DAYS):
        for minute in sorted(chance.sample(range(23 * 60), chance.randint(6, 14))):
            author = chance.choice(members)
            moment = start + timedelta(days=day, minutes=minute)
            _chat(author, chance.choice(circles[author]), moment, chance)
    _make_trouble(members, now - timedelta(minutes=45))
    _add_report(members, now - timedelta(hours=3))
    _add_latest(members, now - timedelta(minutes=12))
    _add_likes(circles, now, chance)
    _add_announcement(members[5], now)
    return password


def _add_members(
    password_hash: str, admin: str, start: datetime, chance: random.Random
) -> list[Member]:
    members = []
    with writing(SITE):
        if len(unknown_usernames(USERNAMES)) < len(USERNAMES):
            raise DemoExists
        for username in USERNAMES:
            member = accounts.add_member(username, f"{username}@demo.invalid", password_hash)
            member.is_demo, member.joined_at = True, start
            member.name, member.bio = username.replace("-", " ").title(), "A demo account."
            member.age, member.age_given_at = chance.randint(15, 22), start
            member.course = chance.choice(script.COURSES)
            member.topic = chance.choice(script.TOPICS)
            members.append(member)
        members[0].post_audience = "members"  # so that a new admin can try a filter at once
        log_action(admin, "add the demo class")
    return members


def _make_friends(
    members: list[Member], start: datetime, chance: random.Random
) -> dict[Member, list[Member]]:
    circles: dict[Member, list[Member]] = {member: [member] for member in members}
    for index, member in enumerate(members):
        for step in (1, 2, 5):
            other, kind = members[(index + step) % len(members)], chance.choice(RELATIONSHIP_TYPES)
            friends.ask_or_accept(member, other, start)
            friends.ask_or_accept(other, member, start)
            for one, two in ((member, other), (other, member)):
                friends.rate(one, two, kind, chance.randint(3, 10) / 10, start)
                circles[one].append(two)
    friends.ask_or_accept(members[4], members[0], start)
    return circles


def _add_filters(members: list[Member], chance: random.Random) -> None:
    apply_preset(members[1].id, "rewrite")
    apply_preset(members[2].id, "strict")
    for member in members:
        count = len(script.FILTERS) if member is members[0] else chance.randint(4, 9)
        with changing_policy(member.id):
            editor = WordListEditor(member.id, member.username)
            editor.insert_new(chance.sample(script.FILTERS, count))


def _chat(author: Member, owner: Member, moment: datetime, chance: random.Random) -> None:
    is_rude = author.username.removeprefix("demo-") in script.TROUBLEMAKERS and author is not owner
    moods = (script.FRIENDLY, script.BORDERLINE, script.NASTY)
    (mood,) = chance.choices(moods, (3, 2, 5) if is_rude else (7, 3, 0))
    with suppress(Refused):  # a troublemaker may be banned by now
        result = publish(author, owner, Draft(chance.choice(mood)), moment)
        deserves_reply = result.post_id and mood is script.FRIENDLY and author is not owner
        if deserves_reply and chance.random() < 0.4:
            reply = Draft(chance.choice(script.REPLIES), "comment", result.post_id)
            publish(owner, owner, reply, moment + timedelta(seconds=50))


def _make_trouble(members: list[Member], moment: datetime) -> None:
    """Leaves the first wall with a held message, a ban and a blacklist entry to look at."""
    owner, *_, hornet, magpie = members
    lines = [(members[2], text) for text in script.BORDERLINE]
    lines += [(hornet, text) for text in script.NASTY * 2]
    lines += [(members[1], text) for text in script.FRIENDLY[:2]]
    for minute, (author, text) in enumerate(lines):
        with suppress(Refused):
            publish(author, owner, Draft(text), moment + timedelta(minutes=minute))
    friends.blacklist(owner, magpie)


def _add_report(members: list[Member], moment: datetime) -> None:
    """Stored directly, as a made-up report should not mail the admins."""
    *_, wren, _, magpie = members
    with suppress(Refused):
        result = publish(magpie, magpie, Draft(script.REPORTED), moment)
        if result.post_id and (post := post_with_id(result.post_id)):
            copy = evidence.of_post(post, standing(magpie.id, wren.id, moment))
            with writing(SITE):
                case = new_case(copy, moment)
                add_report(case, copy, None, wren, "bullying", script.REPORT_NOTE, moment)


def _add_latest(members: list[Member], moment: datetime) -> None:
    named = dict(zip(script.ANIMALS, members, strict=True))
    for author, text, friend, reply in script.LATEST:
        owner, moment = named[author], moment + timedelta(minutes=4)
        with suppress(Refused):
            if post_id := publish(owner, owner, Draft(text), moment).post_id:
                comment = Draft(reply, "comment", post_id)
                publish(named[friend], owner, comment, moment + timedelta(minutes=2))


def _add_likes(circles: dict[Member, list[Member]], now: datetime, chance: random.Random) -> None:
    kind_texts = [*script.FRIENDLY, *(text for _, text, _, _ in script.LATEST)]
    with writing(SITE):
        for owner, circle in circles.items():
            kind = select(Post).where(Post.wall_id == owner.id, Post.body.in_(kind_texts))
            for post in db.session.scalars(kind.order_by(Post.id)).all():
                others = [member for member in circle if member.id != post.author_id]
                for member in chance.sample(others, chance.randint(1, 4)):
                    db.session.add(Like(post_id=post.id, member_id=member.id, created_at=now))


def _add_announcement(author: Member, now: datetime) -> None:
    """By a demo account, so that it goes with the class."""
    scores = active_model().score(script.ANNOUNCEMENT)
    pinned = Announcement(author_id=author.id, body=script.ANNOUNCEMENT, scores=scores)
    pinned.created_at, pinned.expires_at = now, now + timedelta(days=_DAYS)
    with writing(SITE):
        db.session.add(pinned)


def remove_demo_class(admin: str) -> None:
    """Its numbers leave the dashboard with it."""
    for member in demo_members():
        with changing_policy(member.id, SITE):
            _uncount(member.id)
            erase_cases_about(member.id)
            accounts.delete_member(member)
    with writing():
        log_action(admin, "remove the demo class")


def _uncount(member_id: int) -> None:
    involved = (Attempt.wall_id == member_id) | (Attempt.author_id == member_id)
    for attempt in db.session.scalars(select(Attempt).where(involved)).all():
        hits = Verdict(attempt.outcome, "", reasons=tuple(attempt.reasons)).hits()
        first_outcome = "blocked" if attempt.appeal == "upheld" else attempt.outcome
        counted = Counter([("outcome", first_outcome), *hits])
        if attempt.decision in ("approved", "rejected"):
            counted["review", attempt.decision] = 1
        add_to_tallies({key: -count for key, count in counted.items()}, attempt.created_at)
    for report in db.session.scalars(select(Report).join(Case).where(Case.member_id == member_id)):
        add_to_tallies({("report", report.reason): -1}, report.created_at)
    banned = (Ban.wall_id == member_id) | (Ban.member_id == member_id)
    for started_at in db.session.scalars(select(Ban.started_at).where(banned)).all():
        add_to_tallies({("sanction", "ban"): -1}, started_at)
