"""Prepares posts and verdicts for a page."""

from collections.abc import Sequence
from dataclasses import dataclass

from flask import url_for
from markupsafe import Markup

from fwsite.engine.links import Listings, domains_of, judge
from fwsite.engine.verdict import RULE_SOURCES, Reason, Verdict
from fwsite.models.posts import Post, latest_comments
from fwsite.models.site import domain_listings
from fwsite.screening import Link, find_links
from fwsite.wall.reader import reader

_SAFE_LINK = Markup('<a href="{}" rel="nofollow noopener noreferrer ugc">{}</a>')
_RISKY_LINK = Markup('<a href="{}" class="risky-link">{}<span> (risky link)</span></a>')


@dataclass(frozen=True)
class Threads:
    comments: dict[int, tuple[list[Post], int]]
    bodies: dict[int, Markup]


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
    return Threads(comments, linked_bodies([*posts, *replies]))


def linked_bodies(posts: Sequence[Post]) -> dict[int, Markup]:
    """Links are judged as they are shown, so a newly denied domain covers old posts too."""
    reader().meet(post.author for post in posts)
    links = {post.id: find_links(reader().see(post).texts["body"]) for post in posts}
    listings = domain_listings(domains_of(link for found in links.values() for link in found))
    return {post.id: _linked_body(post, links[post.id], listings) for post in posts}


def _linked_body(post: Post, links: list[Link], listings: Listings) -> Markup:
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
        html += body[position : link.start] + anchor
        position = link.end
    return html + body[position:]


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
        marks = [reason for reason in blocking if reason.source not in ("word", *RULE_SOURCES)]
    notes = [r.detail for r in blocking if r.source in ("link", "picture", "rewrite")]
    if any(reason.source == "house rule" for reason in blocking):
        notes.append("The site's house rules allow this on no wall.")
    if any(reason.part in ("picture", "hidden") for reason in blocking):
        notes.append("The filter objects to text in the picture.")
    categories = [reason.category for reason in blocking if reason.category]
    return AuthorWarning(list(dict.fromkeys(categories)), marks, list(dict.fromkeys(notes)))
