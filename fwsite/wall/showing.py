"""Prepares posts and verdicts for a page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from flask import url_for
from markupsafe import Markup

from fwsite.engine.links import Listings, domains_of, judge
from fwsite.engine.verdict import RULE_SOURCES, Reason, Verdict
from fwsite.models.likes import Likes, likes_of
from fwsite.models.members import Member
from fwsite.models.posts import Post, latest_comments
from fwsite.models.site import domain_listings
from fwsite.screening import Link, find_links
from fwsite.wall.mentions import MENTION, named_in
from fwsite.wall.offers import Offer, offers_for
from fwsite.wall.reader import reader
from fwsite.web import labels

_SAFE_LINK = Markup('<a href="{}" rel="nofollow noopener noreferrer ugc">{}</a>')
_RISKY_LINK = Markup('<a href="{}" class="risky-link">{}<span> (risky link)</span></a>')
_MENTION_LINK = Markup('<a href="{}" class="mention">{}</a>')
_WHY_STOPPED = {
    "word": "It has one of your filter words.",
    "site word": "It has a word that the site filters.",
    "rule": "One of your rules covers its author.",
    "link": "It has a risky link.",
    "picture": "Its picture needs your eye.",
    "fault": "It could not be checked.",
}


@dataclass(frozen=True)
class Card:
    """A post or comment, ready for this reader."""

    body: Markup
    likes: Likes
    may: Offer


@dataclass(frozen=True)
class Threads:
    comments: dict[int, tuple[list[Post], int]]
    cards: dict[int, Card]


def threads_of(
    posts: Sequence[Post], with_comments: bool = True, asked_for: bool = True
) -> Threads:
    """Comments that the reader would stop are folded where `asked_for`, and else left out."""
    comments = latest_comments([p.id for p in posts], reader().listed()) if with_comments else {}
    replies = [comment for shown, _ in comments.values() for comment in shown]
    if not asked_for:
        replies = reader().passing(replies)
        for shown, _ in comments.values():
            shown[:] = [comment for comment in shown if comment in replies]
    return Threads(comments, cards_of([*posts, *replies]))


def cards_of(posts: Sequence[Post]) -> dict[int, Card]:
    """Links are judged as they are shown, so a newly denied domain covers old posts too."""
    reader().meet(post.author for post in posts)
    bodies = {post.id: reader().see(post).texts["body"] for post in posts}
    links = {post_id: find_links(body) for post_id, body in bodies.items()}
    listings = domain_listings(domains_of(link for found in links.values() for link in found))
    named, offers = named_in(bodies.values()), offers_for(posts)
    likes = likes_of(list(bodies), reader().member.id, reader().ignored)
    return {
        post.id: Card(
            _linked_body(post, links[post.id], listings, named),
            likes.get(post.id, Likes()),
            offers[post.id],
        )
        for post in posts
    }


def _linked_body(
    post: Post, links: list[Link], listings: Listings, named: Mapping[str, Member]
) -> Markup:
    body, html, position = reader().see(post).texts["body"], Markup(), 0
    posted = [link.url for link in (links if body == post.body else find_links(post.body))]
    for link in links:
        if link.url not in posted:  # the reader's own rewriting has changed it
            continue
        shown = body[link.start : link.end]
        if judge(link, listings):
            warning_page = url_for(
                "wall.link_warning", post_id=post.id, number=posted.index(link.url)
            )
            anchor = _RISKY_LINK.format(warning_page, shown)
        else:
            anchor = _SAFE_LINK.format(link.url, shown)
        html += _linked_mentions(body[position : link.start], named) + anchor
        position = link.end
    return html + _linked_mentions(body[position:], named)


def _linked_mentions(text: str, named: Mapping[str, Member]) -> Markup:
    html, position = Markup(), 0
    for mention in MENTION.finditer(text):
        if member := named.get(mention[1].lower()):
            start, end = mention.start(), mention.start(1) + len(member.username)
            wall = url_for("wall.wall", name=member.username)
            html += text[position:start] + _MENTION_LINK.format(wall, text[start:end])
            position = end
    return html + text[position:]


@dataclass(frozen=True)
class AuthorWarning:
    """What a blocked author is told. The owner's rules and trust stay private."""

    categories: list[str]
    marks: list[Reason]
    notes: list[str]
    by_classifier: bool


def warning_for_author(verdict: Verdict, reveal_words: bool) -> AuthorWarning:
    emptied = any(reason.source == "rewrite" for reason in verdict.reasons)
    blocking = [r for r in verdict.reasons if r.action == "block" or (emptied and r.spans)]
    # Marking what the classifier noticed would show a bully which word to change.
    unmarked = RULE_SOURCES if reveal_words else ("word", *RULE_SOURCES)
    marks = [reason for reason in blocking if reason.source not in unmarked]
    by_classifier = any(reason.source in RULE_SOURCES and reason.category for reason in blocking)
    notes = [r.detail for r in blocking if r.source in ("link", "picture", "rewrite")]
    if any(reason.source == "house rule" for reason in blocking):
        notes.append("The site's house rules forbid this on every wall.")
    if any(reason.part in ("picture", "hidden") for reason in blocking):
        notes.append("The filter objects to text in the picture.")
    categories = [reason.category for reason in blocking if reason.category]
    return AuthorWarning(
        list(dict.fromkeys(categories)), marks, list(dict.fromkeys(notes)), by_classifier
    )


def why_stopped(reasons: Sequence[Reason]) -> str:
    """One plain line for the owner, which gives away nothing of the message."""
    stopping = [reason for reason in reasons if reason.action in ("block", "hold")] or reasons
    rated = [r.category for r in stopping if r.source in RULE_SOURCES and r.category]
    if rated:
        names = dict.fromkeys(labels.CATEGORIES[name].lower() for name in rated)
        return f"The classifier rates it: {', '.join(names)}."
    return _WHY_STOPPED.get(stopping[0].source if stopping else "", "Your filter stopped it.")
