"""Describes members as a wall's rules see them."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import datetime

from fwsite.engine.bans import BanRule
from fwsite.engine.policy import Rule
from fwsite.engine.trust import infer_relation
from fwsite.engine.who import ANY_TYPE, NO_RELATION, Author, Relation
from fwsite.models.members import Member
from fwsite.models.paths import ratings_toward
from fwsite.models.site import site_filters

# One step away, but not trusted for that: the site's switch must not weaken a rule about trust.
_UNRATED_CLASSMATE = Relation(1, NO_RELATION.trust)


def authors_on(
    owner: Member, members: Collection[Member], now: datetime, rules: Iterable[Rule | BanRule]
) -> dict[int, Author]:
    """Their relations to the owner are followed only as far as these rules can tell apart."""
    others = {member.id for member in members} - {owner.id}
    by_kind = {
        kind: _search(owner.id, others, kind, depth) for kind, depth in _depths(rules).items()
    }
    if "classmate" in by_kind and site_filters().everyone_is_classmate:
        by_kind["classmate"] = dict.fromkeys(others, _UNRATED_CLASSMATE)
    return {
        member.id: Author(
            member.username,
            member.id == owner.id,
            member.shown_attributes(now),
            _relations(by_kind, member.id),
        )
        for member in members
    }


def stranger() -> Author:
    """Any member whom no friendship connects to the owner."""
    is_classmate = site_filters().everyone_is_classmate
    return Author(relations={"classmate": _UNRATED_CLASSMATE} if is_classmate else {})


def without_inferred_trust(author: Author) -> Author:
    """For the tester and previews, where trying levels would read off other members' trust."""
    if author.relations.get(ANY_TYPE, NO_RELATION).depth == 1:
        return author
    withheld = {
        kind: found if found.depth == 1 else Relation(found.depth, None)
        for kind, found in author.relations.items()
    }
    return replace(author, relations=withheld)


def _depths(rules: Iterable[Rule | BanRule]) -> dict[str, int]:
    """How far to search along each kind of relationship."""
    tests = [test for rule in rules if not rule.paused for test in rule.who.relationships]
    depths = {ANY_TYPE: 1} if tests else {}  # for the owner's own ratings
    for test in tests:
        depths[test.type] = max(test.depth_to_search, depths.get(test.type, 0))
    return depths


def _search(owner_id: int, member_ids: set[int], kind: str, depth: int) -> dict[int, Relation]:
    """One step at a time, as each reads far more friendships than the last."""
    found: dict[int, Relation] = {}
    for steps in range(1, depth + 1):
        if not (missing := member_ids - found.keys()):
            break
        ratings = ratings_toward(owner_id, missing, kind, steps)
        for member_id in missing:
            if (relation := infer_relation(ratings, owner_id, member_id)) != NO_RELATION:
                found[member_id] = relation
    return found


def _relations(by_kind: dict[str, dict[int, Relation]], member_id: int) -> dict[str, Relation]:
    closest = by_kind.get(ANY_TYPE, {}).get(member_id, NO_RELATION)
    if closest.depth == 1:  # the owner's own rating holds in rules about every kind
        return {
            kind: Relation(found.get(member_id, NO_RELATION).depth, closest.trust)
            for kind, found in by_kind.items()
        }
    return {kind: found[member_id] for kind, found in by_kind.items() if member_id in found}
