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
from fwsite.filters.rules.switches import apply_preset
from fwsite.filters.words.editing import WordListEditor
from fwsite.models.admin_log import log_action
from fwsite.models.attempts import Attempt
from fwsite.models.bans import Ban
from fwsite.models.base import SITE, db, writing
from fwsite.models.cases import Case, Report
from fwsite.models.members import Member, demo_members, unknown_usernames
from fwsite.models.tallies import add_to_tallies
from fwsite.models.words import changing_policy
from fwsite.people import friends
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
