"""Directed rows between members: requests, friendships, blacklisting, muting and trust."""

from sqlalchemy import (
    ColumnElement,
    Select,
    and_,
    bindparam,
    delete,
    exists,
    func,
    insert,
    select,
)
from sqlalchemy.orm import InstrumentedAttribute, Mapped, aliased, mapped_column, relationship

from fwsite.models.base import Base, Created, MemberId, db
from fwsite.models.members import Member

DEFAULT_TYPE = "friend"
DEFAULT_TRUST = 0.5


class Friendship(Base):
    """What the sender says about the getter. One asking row is a request; two are a friendship."""

    __tablename__ = "friendships"

    sender_id: Mapped[MemberId] = mapped_column(primary_key=True)
    getter_id: Mapped[MemberId] = mapped_column(primary_key=True, index=True)
    asking: Mapped[bool] = mapped_column(default=False)  # false in a row that only carries a flag
    blist: Mapped[bool] = mapped_column(default=False)
    barred: Mapped[bool] = mapped_column(default=False)  # unfriended for good
    hides_wall: Mapped[bool] = mapped_column(default=False)  # only beside blist
    muted: Mapped[bool] = mapped_column(default=False)
    date: Mapped[Created]
    type: Mapped[str] = mapped_column(default=DEFAULT_TYPE)
    trust: Mapped[float] = mapped_column(default=DEFAULT_TRUST)

    sender: Mapped[Member] = relationship(foreign_keys="Friendship.sender_id", lazy="raise")
    getter: Mapped[Member] = relationship(foreign_keys="Friendship.getter_id", lazy="raise")


def row(sender_id: int, getter_id: int) -> Friendship | None:
    return db.session.get(Friendship, (sender_id, getter_id), populate_existing=True)


def ensure_row(sender_id: int, getter_id: int) -> Friendship:
    if found := row(sender_id, getter_id):
        return found
    new = insert(Friendship).values(sender_id=sender_id, getter_id=getter_id)
    return db.session.scalars(new.returning(Friendship)).one()


def end_friendship(one_id: int, other_id: int) -> None:
    """Withdraw both sides. Blacklist flags outlive this."""
    for found in (row(one_id, other_id), row(other_id, one_id)):
        if found:
            found.asking, found.type, found.trust = False, DEFAULT_TYPE, DEFAULT_TRUST
    drop_empty_rows(one_id, other_id)


def drop_empty_rows(*ids: int) -> None:
    between = Friendship.sender_id.in_(ids) & Friendship.getter_id.in_(ids)
    empty = ~Friendship.asking & ~Friendship.blist & ~Friendship.barred & ~Friendship.muted
    db.session.execute(delete(Friendship).where(between, empty))


def _answered(edge: type[Friendship] = Friendship) -> ColumnElement[bool]:
    back = aliased(Friendship)
    answers = (back.sender_id == edge.getter_id, back.getter_id == edge.sender_id, back.asking)
    return exists().where(*answers)


def mutual(edge: type[Friendship] = Friendship) -> ColumnElement[bool]:
    return and_(edge.asking, _answered(edge))


def friend_ids(member_id: int) -> Select:
    edge = aliased(Friendship)
    return select(edge.getter_id).where(edge.sender_id == member_id, mutual(edge))


def friends_of(member_id: int) -> list[Member]:
    query = select(Member).where(Member.id.in_(friend_ids(member_id))).order_by(Member.folded_name)
    return list(db.session.scalars(query))


def share_a_friend(one_id: int, other_id: int) -> bool:
    common = friend_ids(one_id).intersect(friend_ids(other_id))
    return db.session.scalar(common.limit(1)) is not None


def _toward_others(member_id: int, *conditions: ColumnElement[bool]) -> Select:
    return (
        select(Friendship, Member)
        .join(Friendship.getter)
        .where(Friendship.sender_id == member_id, *conditions)
        .order_by(Member.folded_name, Member.id)
    )


def friendships_of(member_id: int) -> Select:
    return _toward_others(member_id, mutual())


def requests_sent(member_id: int) -> Select:
    return _toward_others(member_id, and_(Friendship.asking, ~_answered()))


def flagged_by(member_id: int) -> Select:
    return _toward_others(member_id, Friendship.blist | Friendship.barred | Friendship.muted)


_IGNORED = select(Friendship.getter_id, Friendship.blist).where(
    Friendship.sender_id == bindparam("member"), Friendship.blist | Friendship.muted
)


def ignored_by(member_id: int) -> dict[int, bool]:
    """Those whom the member has blacklisted (True) or only muted (False)."""
    return dict(db.session.connection().execute(_IGNORED, {"member": member_id}).all())


def blacklists(member_id: int, other_id: int) -> bool:
    found = row(member_id, other_id)
    return bool(found and found.blist)


def walls_hidden_from(member_id: int) -> Select:
    return select(Friendship.sender_id).where(
        Friendship.getter_id == member_id, Friendship.hides_wall
    )


def not_ignored(column: InstrumentedAttribute[int], member_id: object) -> ColumnElement[bool]:
    edge = aliased(Friendship)
    ignored = select(edge.getter_id).where(edge.sender_id == member_id, edge.blist | edge.muted)
    return column.not_in(ignored)


def requests_received(member_id: int) -> Select:
    return (
        select(Friendship, Member)
        .join(Friendship.sender)
        .where(Friendship.getter_id == member_id, Friendship.asking, ~_answered())
        .where(not_ignored(Friendship.sender_id, member_id))
        .order_by(Friendship.date.desc())
    )


def request_count(member_id: int) -> int:
    received = requests_received(member_id).order_by(None).subquery()
    return db.session.scalar(select(func.count()).select_from(received)) or 0


def friend_counts(member_ids: list[int]) -> dict[int, int]:
    query = select(Friendship.sender_id, func.count()).group_by(Friendship.sender_id)
    rows = db.session.execute(query.where(Friendship.sender_id.in_(member_ids), mutual()))
    return dict(rows.all())


def asking_count(member_id: int) -> int:
    asking = select(func.count()).where(Friendship.sender_id == member_id, Friendship.asking)
    return db.session.scalar(asking) or 0
