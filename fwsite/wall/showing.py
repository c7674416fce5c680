"""Prepares posts and verdicts for a page."""

from collections.abc import Sequence
from dataclasses import dataclass

from flask import url_for
from markupsafe import Markup

from fwsite.engine.links import Listings, domains_of, judge
from fwsite.engine.verdict import Reason, Verdict
from fwsite.models.posts import Post, latest_comments
from fwsite.models.site import domain_listings
from fwsite.screening import Link, find_links

_SAFE_LINK = Markup('<a href="{}" rel="nofollow noopener noreferrer ugc">{}</a>')
_RISKY_LINK = Markup('<a href="{}" class="risky-link">{}<span> (risky link)</span></a>')


@dataclass(frozen=True)
class Threads:
    comments: dict[int, tuple[list[Post], int]]
    bodies: dict[int, Markup]


def threads_of(posts: Sequence[Post], with_comments: bool = True) -> Threads:
    comments = latest_comments([post.id for post in posts]) if with_comments else {}
    replies = [comment for shown, _ in comments.values() for comment in shown]
    return Threads(comments, linked_bodies([*posts, *replies]))


def linked_bodies(posts: Sequence[Post]) -> dict[int, Markup]:
    """Links are judged as they are shown, so a newly denied domain covers old posts too."""
    links = {post.id: find_links(post.body) for post in posts}
    listings = domain_listings(domains_of(link for found in links.values() for link in found))
    return {post.id: _linked_body(post, links[post.id], listings) for post in posts}


def _linked_body(post: Post, links: list[Link], listings: Listings) -> Markup:
    html, position = Markup(), 0
    for number, link in enumerate(links):
        shown = post.body[link.start : link.end]
        if judge(link, listings):
            warning_page = url_for("wall.link_warning", post_id=post.id, number=number)
            anchor = _RISKY_LINK.format(warning_page, shown)
        else:
            anchor = _SAFE_LINK.format(link.url, shown)
        html += post.body[position : link.start] + anchor
        position = link.end
    return html + post.body[position:]


@dataclass(frozen=True)
class AuthorWarning:
    """What a blocked author is told. The owner's rules and trust stay private."""

    categories: list[str]
    marks: list[Reason]
    notes: list[str]


def warning_for_author(verdict: Verdict, reveal_words: bool) -> AuthorWarning:
    emptied = any(reason.source == "rewrite" for reason in verdict.reasons)
    blocking = [r for r in verdict.reasons if r.action == "block" or (emptied and r.spans)]
    marks = blocking
    if not reveal_words and any(reason.source == "word" for reason in blocking):
        # The classifier's marks would point at the same word.
        marks = [reason for reason in blocking if reason.source not in ("word", "rule")]
    notes = [r.detail for r in blocking if r.source in ("link", "picture", "rewrite")]
    if any(reason.part in ("picture", "hidden") for reason in blocking):
        notes.append("The filter objects to text in the picture.")
    categories = [reason.category for reason in blocking if reason.category]
    return AuthorWarning(list(dict.fromkeys(categories)), marks, list(dict.fromkeys(notes)))
