"""The only way out: whatever one member wrote and another is shown passes through a Reader.

Views and templates call `reader()`. It uses stored scores and the reader's compiled words, so it
runs no classifier and counts nothing.

    a list nobody asked for (Home, inbox)     passing(posts), with web.paging.paginate_passing
    a list opened on purpose (wall, thread)   query.where(listed()), then see(post) for each
    a list across walls (search)              query.where(readable()), then passing(posts)
    a member                                  name(member), handle(username), shows(member, field)
    any other text by a member                see_text(text, author), or the macro ui.theirs
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

from flask import g
from sqlalchemy import ColumnElement

from fwsite.engine.conditions import Scores
from fwsite.engine.policy import NO_WORDS, Rule
from fwsite.engine.rewriting import mask
from fwsite.engine.sights import Sight, sight_of
from fwsite.engine.verdict import Reason
from fwsite.engine.who import Author
from fwsite.filters.policy.authors import authors_on, without_inferred_trust
from fwsite.filters.policy.building import filters_of
from fwsite.models.base import utcnow
from fwsite.models.friendships import ignored_by
from fwsite.models.members import Member
from fwsite.models.posts import STANDS, Post
from fwsite.models.readable import may_read
from fwsite.models.standing import Standing, standings
from fwsite.wall import blueprint
from fwsite.web.access import me
from fwsite.web.directions import isolated, without_controls

_IGNORED = Reason("ignored", "block", "You have blacklisted or muted its author.")
_HIDDEN = Reason("hidden", "block", "The author of the post has hidden this comment.")


@blueprint.app_template_global()
def reader() -> "Reader":
    """The signed-in member's, for this request."""
    if "reader" not in g:
        g.reader = Reader(me(), utcnow())
    return g.reader


class Reader:
    def __init__(self, member: Member, now: datetime) -> None:
        self.member, self.now = member, now
        self.ignored = ignored_by(member.id)
        filters, is_on = filters_of(member), member.filters_reading
        self._words = filters.words if is_on else NO_WORDS
        self._rules = [rule for rule in filters.rules if is_on and not rule.paused]
        self._authors: dict[int, Author] = {}
        self._sights: dict[int, Sight] = {}
        self._standings = {member.id: Standing(member.id, member.id)}
        self._names: dict[int, str] = {}
        self._handles: dict[str, str] = {}

    def listed(self, with_hidden: bool = False) -> ColumnElement[bool]:
        """The posts and comments that exist for this reader, be it folded."""
        wanted = STANDS & Post.author_id.not_in(self.ignored) if self.ignored else STANDS
        if with_hidden:
            return wanted
        return wanted & (~Post.is_hidden | (Post.author_id == self.member.id))

    def readable(self) -> ColumnElement[bool]:
        """What is `listed`, on the walls that this reader may read."""
        return self.listed() & may_read(Post.wall_id, self.member.id)

    def may_open(self, post: Post) -> bool:
        return post.author_id == self.member.id or self.standing_with(post.wall_id).may_read

    def visit(self, owner_ids: set[int]) -> None:
        """Looks up a page's walls together, so that `standing_with` needs no query for each."""
        if new := owner_ids - self._standings.keys():
            self._standings |= standings(new, self.member.id, self.now)

    def standing_with(self, owner_id: int) -> Standing:
        self.visit({owner_id})
        return self._standings[owner_id]

    def passing(self, posts: Sequence[Post]) -> list[Post]:
        self.meet(post.author for post in posts)
        return [post for post in posts if not self.see(post).is_stopped]

    def meet(self, authors: Iterable[Member]) -> None:
        """Looks up a page's authors together, so that `see` needs no query for each."""
        if new := {author for author in authors if author.id not in self._authors}:
            for key, author in authors_on(self.member, new, self.now, self._rules).items():
                self._authors[key] = without_inferred_trust(author)

    def see(self, post: Post) -> Sight:
        if post.id not in self._sights:
            self._sights[post.id] = self._see(post)
        return self._sights[post.id]

    def _see(self, post: Post) -> Sight:
        if post.author_id == self.member.id or post.is_placeholder:
            return Sight(post.texts())
        if post.author_id in self.ignored:
            return Sight(dict.fromkeys(post.texts(), ""), (_IGNORED,))
        self.meet([post.author])
        author, rules = self._authors[post.author_id], self._rules
        is_my_wall = post.wall_id == self.member.id
        if is_my_wall and any(relation.trust is None for relation in author.relations.values()):
            # They were applied with the real trust when it was posted.
            rules = [rule for rule in rules if not _bounds_trust(rule)]
        sight = sight_of(post.texts(), post.scores, author, self._words, rules, self.now)
        reasons = sight.reasons
        if is_my_wall and post.is_approved:
            reasons = tuple(r for r in reasons if r.source == "word" and r.action != "hold")
        return Sight(sight.texts, (_HIDDEN, *reasons) if post.is_hidden else reasons)

    def see_text(self, text: str, author: Member | None, scores: Scores | None = None) -> Sight:
        """A text that is no post. Rules about relationships are taken to fit its author."""
        if author and author.id == self.member.id:
            return Sight({"body": text})
        seen_as = Author()  # for a text from the site, such as an admin's note
        if author:
            seen_as = Author(author.username, attributes=author.shown_attributes(self.now))
        rules = self._rules_for_text
        sight = sight_of({"body": text}, scores, seen_as, self._words, rules, self.now)
        # A rule that no class has set off is about who may post, and not about these words.
        reasons = tuple(r for r in sight.reasons if r.source != "rule" or r.category)
        return Sight(sight.texts, reasons)

    @cached_property
    def _rules_for_text(self) -> list[Rule]:
        return [replace(rule, who=replace(rule.who, relationships=())) for rule in self._rules]

    def name(self, member: Member) -> str:
        """Empty where the reader gets the plain username."""
        if member.id not in self._names:
            self._names[member.id] = isolated(member.name) if self.shows(member, "name") else ""
        return self._names[member.id]

    def handle(self, username: str) -> str:
        """A username is always shown, so the reader's words in it are masked."""
        if username not in self._handles:
            is_mine = username == self.member.username
            found = [] if is_mine else self._words.find(username, username, self.now, "reading")
            edits = [((m.start, m.end), "mask") for word, m in found if word.action != "notify"]
            self._handles[username] = mask(username, edits)
        return self._handles[username]

    def initials(self, member: Member) -> str:
        name = self.name(member) or self.handle(member.username)
        words = [word for word in re.split(r"[\s._\u2068-]+", name) if word[:1].isalnum()]
        return "".join(word[0].upper() for word in words[:1] + words[1:][-1:])

    def label(self, member: Member) -> str:
        """Name and username as plain text, for a title or a choice."""
        name, handle = self.name(member), f"@{self.handle(member.username)}"
        if name.lower() == member.username:
            return name
        return f"{name} ({handle})" if name else handle

    def shows(self, member: Member, *fields: str) -> bool:
        """Whether these texts of a profile all pass. Print one-line texts `isolated`."""
        if self.ignored.get(member.id):
            return False
        for field in fields:
            text, scores = getattr(member, field), (member.profile_scores or {}).get(field)
            shown = text if field == "bio" else without_controls(text)
            if shown and self.see_text(shown, member, scores).reasons:
                return False
        return True


def _bounds_trust(rule: Rule) -> bool:
    bounds = [(test.trust_below, test.trust_at_least) for test in rule.who.relationships]
    return any(pair != (None, None) for pair in bounds)
