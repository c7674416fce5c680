"""Where one member stands with another's wall, and so what they may do there."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from sqlalchemy import Integer, bindparam, exists, func, select
from sqlalchemy.orm import aliased

from fwsite.models.bans import Ban, in_force
from fwsite.models.base import UtcDateTime, db
from fwsite.models.friendships import Friendship, share_a_friend
from fwsite.models.members import Member
from fwsite.models.prepared import Prepared
from fwsite.models.site import site_filters

_owners, _visitors = aliased(Friendship), aliased(Friendship)
_VISITOR = bindparam("visitor", type_=Integer)
_their_bans = (Ban.member_id == _VISITOR) & (Ban.wall_id == Member.id)
# Each column fills the field of its name.
_columns = (
    select(
        Member.id.label("owner_id"),
        Member.read_audience,
        Member.post_audience,
        Member.chose_post_audience,
        _owners.asking.label("invited"),
        _owners.blist.label("blacklisted"),
        _owners.barred,
        _owners.hides_wall.label("wall_is_hidden"),
        _visitors.muted.label("mutes_owner"),
        _visitors.asking,
        _visitors.blist.label("blacklists_owner"),
        exists().where(_their_bans, in_force(bindparam("now", type_=UtcDateTime))).label("banned"),
        exists().where(_their_bans, Ban.ends_at.is_(None)).label("banned_for_good"),
        select(func.max(Ban.ends_at)).where(_their_bans).label("last_ban_end"),
    )
    .select_from(Member)
    .outerjoin(_owners, (_owners.sender_id == Member.id) & (_owners.getter_id == _VISITOR))
    .outerjoin(_visitors, (_visitors.sender_id == _VISITOR) & (_visitors.getter_id == Member.id))
)
_STANDING = Prepared(_columns.where(Member.id == bindparam("owner")))
_STANDINGS = _columns.where(Member.id.in_(bindparam("owners", expanding=True)))


@dataclass(frozen=True)
class Standing:
    owner_id: int
    visitor_id: int
    read_audience: str | None = None
    post_audience: str | None = None
    chose_post_audience: bool = False
    invited: bool | None = None
    blacklisted: bool | None = None
    barred: bool | None = None
    wall_is_hidden: bool | None = None
    mutes_owner: bool | None = None
    asking: bool | None = None
    blacklists_owner: bool | None = None
    banned: bool = False
    banned_for_good: bool = False
    last_ban_end: datetime | None = None

    @property
    def is_owner(self) -> bool:
        return self.owner_id == self.visitor_id

    @property
    def is_friend(self) -> bool:
        return bool(self.invited and self.asking)

    @property
    def banned_until(self) -> datetime | None:
        return self.last_ban_end if self.banned and not self.banned_for_good else None

    @cached_property
    def may_read(self) -> bool:
        return not self.wall_is_hidden and self._is_among(self.read_audience)

    @cached_property
    def may_post(self) -> bool:
        return not (self.blacklisted or self.banned) and self._is_among(writers(self))

    @property
    def may_ask(self) -> bool:
        """Anyone may accept what the owner offers."""
        shut_out = self.blacklisted or self.barred or self.banned
        return not self.is_owner and bool(self.invited or not shut_out)

    def _is_among(self, audience: str | None) -> bool:
        if self.is_owner or self.is_friend or audience == "members":
            return True
        return audience == "friends-of-friends" and share_a_friend(self.owner_id, self.visitor_id)


def writers(wall: Member | Standing) -> str | None:
    """Who may post. Where everyone is a classmate, a wall that nobody narrowed is open to all."""
    is_as_new = (wall.read_audience, wall.post_audience) == ("members", "friends")
    if is_as_new and not wall.chose_post_audience and site_filters().everyone_is_classmate:
        return "members"
    return wall.post_audience


def standing(owner_id: int, visitor_id: int, now: datetime) -> Standing:
    found = _STANDING.run(owner=owner_id, visitor=visitor_id, now=now)
    return Standing(visitor_id=visitor_id, **found) if found else Standing(owner_id, visitor_id)


def standings(owner_ids: Collection[int], visitor_id: int, now: datetime) -> dict[int, Standing]:
    values = {"owners": list(owner_ids), "visitor": visitor_id, "now": now}
    rows = db.session.connection().execute(_STANDINGS, values).mappings()
    gone = {owner_id: Standing(owner_id, visitor_id) for owner_id in owner_ids}
    return gone | {row["owner_id"]: Standing(visitor_id=visitor_id, **row) for row in rows}
