"""The friendships that lie on the short paths from one member to some others."""

from collections import defaultdict
from collections.abc import Collection

from sqlalchemy import ColumnElement, Executable, Integer, Select, Text, bindparam, select, tuple_
from sqlalchemy.orm import aliased

from fwsite.engine.trust import Ratings
from fwsite.engine.who import ANY_TYPE, RELATIONSHIP_TYPES
from fwsite.models.base import db
from fwsite.models.friendships import Friendship, mutual

# Up to here, looking up each pair of the two circles beats reading all of one circle's friendships.
_MAX_PAIRS = 20_000

_SOURCE = bindparam("source", type_=Integer)
_TYPES = bindparam("types", type_=Text, expanding=True)
_TARGETS, _NEAR_SOURCE, _NEAR_TARGETS = (
    bindparam(name, type_=Integer, expanding=True)
    for name in ("targets", "near_source", "near_targets")
)
_sender, _getter, _edge = Friendship.sender_id, Friendship.getter_id, aliased(Friendship)


def _edges(*ends: ColumnElement[bool]) -> Select:
    # SQLite tests these in order, and the ends rule out most rows at the least cost.
    return select(_sender, _getter, Friendship.trust).where(
        *ends, Friendship.type.in_(_TYPES), mutual()
    )


# Built once: with a rule about relationships, every post and page runs them.
_TO_FRIENDS = _edges(_sender == _SOURCE)
_DIRECT = _edges(_sender == _SOURCE, _getter.in_(_TARGETS))
_FROM_FRIENDS = _edges(_sender.in_(_NEAR_SOURCE), _getter.in_(_TARGETS))
_FROM_ANYONE = _edges(_getter.in_(_TARGETS))
_MIDDLE_BY_PAIRS = _edges(_sender.in_(_NEAR_SOURCE), _getter.in_(_NEAR_TARGETS))
# This reads the index alone. "+ 0" keeps the planner from looking up pairs.
_bridges = select(_edge.sender_id, _edge.getter_id).where(
    _edge.sender_id.in_(_NEAR_SOURCE), (_edge.getter_id + 0).in_(_NEAR_TARGETS)
)
_MIDDLE_BY_READING = _edges(tuple_(_sender, _getter).in_(_bridges))


def ratings_toward(source_id: int, target_ids: Collection[int], kind: str, steps: int) -> Ratings:
    """Every friendship of this kind that can lie on a path of so many steps."""
    types = RELATIONSHIP_TYPES if kind == ANY_TYPE else (kind,)
    ratings: dict[int, dict[int, float]] = defaultdict(dict)

    def read(query: Executable, **more: list[int]) -> None:
        values = {"source": source_id, "targets": list(target_ids), "types": list(types), **more}
        for sender, getter, trust in db.session.connection().execute(query, values).all():
            ratings[sender][getter] = trust

    read(_DIRECT if steps == 1 else _TO_FRIENDS)
    near_source = list(ratings[source_id])
    if steps == 2:
        read(_FROM_FRIENDS, near_source=near_source)
    elif steps == 3:
        read(_FROM_ANYONE)
        near_targets = list(ratings.keys() - {source_id})
        are_few = len(near_source) * len(near_targets) <= _MAX_PAIRS
        middle = _MIDDLE_BY_PAIRS if are_few else _MIDDLE_BY_READING
        read(middle, near_source=near_source, near_targets=near_targets)
    return ratings
