"""Describes members as a wall's rules see them."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from datetime import datetime

from fwsite.engine.trust import Ratings, infer_relation
from fwsite.engine.who import ANY_TYPE, NO_RELATION, Author, Relation
from fwsite.models.friendships import ratings_toward
from fwsite.models.members import Member


def authors_on(
    owner: Member, members: Collection[Member], now: datetime, with_relations: bool = True
) -> dict[int, Author]:
    ratings = ratings_toward(owner.id, [m.id for m in members]) if with_relations else {}
    return {
        member.id: Author(
            member.username,
            member.id == owner.id,
            member.shown_attributes(now),
            _relations(ratings, owner.id, member.id),
        )
        for member in members
    }


def without_inferred_trust(author: Author) -> Author:
    """For the tester and previews, where trying levels would read off other members' trust."""
    if author.relations.get(ANY_TYPE, NO_RELATION).depth == 1:
        return author
    withheld = {kind: Relation(found.depth, None) for kind, found in author.relations.items()}
    return replace(author, relations=withheld)


def _relations(by_type: Mapping[str, Ratings], owner_id: int, other_id: int) -> dict[str, Relation]:
    found = {kind: infer_relation(edges, owner_id, other_id) for kind, edges in by_type.items()}
    found = {kind: relation for kind, relation in found.items() if relation != NO_RELATION}
    closest = found.get(ANY_TYPE, NO_RELATION)
    if closest.depth == 1:  # the owner's own rating beats any inference
        return {kind: Relation(relation.depth, closest.trust) for kind, relation in found.items()}
    return found
