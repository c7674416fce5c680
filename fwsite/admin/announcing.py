"""Pins an announcement, and prepares it for each reader."""

from datetime import datetime, timedelta
from typing import NamedTuple

from markupsafe import Markup

from fwsite.engine.links import domains_of, judge
from fwsite.engine.sights import Sight
from fwsite.filters.classifiers import active_model
from fwsite.models.admin_log import log_action
from fwsite.models.announcements import Announcement, current_announcements
from fwsite.models.base import SITE, db, writing
from fwsite.models.members import Member
from fwsite.models.site import domain_listings
from fwsite.screening import find_links
from fwsite.wall.reader import reader

MAX_PINNED = 5
_LINK = Markup('<a href="{}" rel="nofollow noopener noreferrer">{}</a>')


class TooManyPinned(Exception):
    def __init__(self) -> None:
        super().__init__(f"At most {MAX_PINNED} can be pinned at once. Take one down first.")


def announce(author: Member, body: str, days: int, now: datetime) -> None:
    scores = {name: round(score, 3) for name, score in active_model().score(body).items()}
    ends = now + timedelta(days=days)
    with writing(SITE):
        pinned = current_announcements(now)
        if twin := next((each for each in pinned if each.body == body), None):
            twin.expires_at = ends  # a double click, or a wish to keep it up longer
        elif len(pinned) >= MAX_PINNED:
            raise TooManyPinned
        else:
            new = Announcement(author_id=author.id, body=body, scores=scores)
            new.created_at, new.expires_at = now, ends
            db.session.add(new)
        log_action(author.username, "pin an announcement", days=days)


class Seen(NamedTuple):
    sight: Sight
    body: Markup


def seen(announcement: Announcement) -> Seen:
    """Through the reader's filters. A risky link, or one that they rewrote, stays plain text."""
    sight = reader().see_text(announcement.body, announcement.author, announcement.scores)
    text, html, position = sight.texts["body"], Markup(), 0
    written = {link.url for link in find_links(announcement.body)}
    links = [link for link in find_links(text) if link.url in written]
    listings = domain_listings(domains_of(links))
    for link in links:
        if not judge(link, listings):
            anchor = _LINK.format(link.url, text[link.start : link.end])
            html, position = html + text[position : link.start] + anchor, link.end
    return Seen(sight, html + text[position:])
