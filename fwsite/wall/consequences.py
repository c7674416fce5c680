"""What an author's conduct on a wall leads to: a warning, a ban, the end of a friendship."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from fwsite.engine.bans import BanRule, DueBan, due_ban
from fwsite.engine.sentences import describe_ban_rule
from fwsite.engine.who import Author
from fwsite.models import friendships
from fwsite.models.attempts import blocked_count
from fwsite.models.bans import AuthorRecord, Ban
from fwsite.models.base import db, writing
from fwsite.models.members import Member
from fwsite.models.notices import notify, was_notified
from fwsite.models.standing import Standing, standing
from fwsite.models.tallies import add_to_tallies
from fwsite.notices.outbox import queue_mail


@dataclass(frozen=True)
class Conduct:
    owner: Member
    author: Member
    seen_as: Author
    ban_rules: tuple[BanRule, ...]
    now: datetime

    def ban_on_arrival(self) -> DueBan | None:
        """A ban that came due while the author was away, such as by conduct on other walls."""
        rules = [rule for rule in self.ban_rules if rule.looks_past_this_attempt]
        if not rules or self.seen_as.is_owner:
            return None
        with writing(self.owner.id, self.author.id):
            here = standing(self.owner.id, self.author.id, self.now)
            return None if here.banned else self._ban_if_due(rules, here)

    def after_blocked_attempt(self, here: Standing) -> None:
        """Call inside the transaction that stores the attempt."""
        if not here.is_owner:
            self._warn_once_a_day()
            self._unfriend_if_due(here)
            self._ban_if_due(list(self.ban_rules), here)

    def _ban_if_due(self, rules: list[BanRule], here: Standing) -> DueBan | None:
        record = AuthorRecord(self.owner.id, self.author.id, here.last_ban_end)
        due = due_ban(rules, self.seen_as, record, self.now)
        if due:
            ban = Ban(
                wall_id=self.owner.id,
                member_id=self.author.id,
                started_at=self.now,
                ends_at=due.ends_at,
                reason=" ".join(map(describe_ban_rule, due.rules)),
                counts_elsewhere=due.counts_elsewhere,
                answers_earlier_bans=due.answers_earlier_bans,
            )
            db.session.add(ban)
            add_to_tallies({("sanction", "ban"): 1}, self.now)
            notify(self.author.id, "banned", self.owner.id, self.now, moment=due.ends_at)
            notify(self.owner.id, "ban-made", self.author.id, self.now, moment=due.ends_at)
        return due

    def _warn_once_a_day(self) -> None:
        since = self.now - timedelta(days=1)
        blocked = blocked_count(self.owner.id, self.author.id, since)
        if blocked < self.owner.warn_after:
            return
        if not was_notified(self.author.id, "warning", self.owner.id, since):
            notify(self.author.id, "warning", self.owner.id, self.now)
            subject = f"Your messages to @{self.owner.username} were blocked"
            queue_mail(self.author, subject, "warning", owner=self.owner, blocked=blocked)

    def _unfriend_if_due(self, here: Standing) -> None:
        if self.owner.unfriend_after is None or not here.is_friend:
            return
        row = friendships.ensure_row(self.owner.id, self.author.id)
        if blocked_count(self.owner.id, self.author.id, row.date) >= self.owner.unfriend_after:
            row.barred = True
            friendships.end_friendship(self.owner.id, self.author.id)
            notify(self.author.id, "unfriended", self.owner.id, self.now)
            notify(self.owner.id, "unfriend-made", self.author.id, self.now)
