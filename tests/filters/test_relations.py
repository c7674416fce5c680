import random
from itertools import permutations

import pytest

from fwsite.auth.accounts import add_member
from fwsite.engine.policy import Rule
from fwsite.engine.trust import infer_relation
from fwsite.engine.who import ANY_TYPE, Author, Relation, RelationshipTest, Who
from fwsite.filters.policy.authors import authors_on
from fwsite.models import paths
from fwsite.models.base import db, utcnow, writing
from fwsite.models.friendships import Friendship


@pytest.mark.parametrize(("trust", "status"), [("1", 303), ("0.2", 422)])
def test_the_owners_rating_holds_in_a_rule_about_another_type(owner, friend, trust, status):
    owner.do("/u/friend/trust", type="classmate", trust=trust)
    not_family = {"type": "family", "min_depth": 2, "trust_below": 0.5}
    owner.set_policy(rules=[{"who": {"relationships": [not_family]}}])
    assert friend.write(owner, "hello").status_code == status


@pytest.mark.parametrize("max_pairs", [0, 10_000])
def test_the_search_agrees_with_the_whole_network(site, monkeypatch, max_pairs):
    monkeypatch.setattr(paths, "_MAX_PAIRS", max_pairs)
    chance, kinds = random.Random(3), (ANY_TYPE, "friend", "family")
    with site.app.app_context(), writing():
        owner, *others = members = [add_member(f"m{n}", f"{n}@a.test", "") for n in range(30)]
        ids = [member.id for member in members]
        pairs = {pair for _ in range(60) for pair in permutations(chance.sample(ids, 2))}
        asked = {pair for pair in sorted(pairs) if chance.random() < 0.9}
        network = {kind: {member_id: {} for member_id in ids} for kind in kinds}
        for sender, getter in sorted(pairs):
            kind, trust = chance.choice(kinds[1:]), chance.random()
            row = {"asking": (sender, getter) in asked, "type": kind, "trust": trust}
            db.session.add(Friendship(sender_id=sender, getter_id=getter, **row))
            if {(sender, getter), (getter, sender)} <= asked:
                network[kind][sender][getter] = network[ANY_TYPE][sender][getter] = trust
        db.session.flush()

        depths_seen = set()
        for _ in range(120):
            nearest, farthest = sorted(chance.choices(range(1, 5), k=2))
            bounds = [chance.choice([None, chance.random()]) for _ in range(2)]
            test = RelationshipTest(chance.choice(kinds), nearest, farthest, *bounds)
            found = authors_on(owner, others, utcnow(), [Rule(who=Who(relationships=(test,)))])
            for member in others:
                true = infer_relation(network[test.type], owner.id, member.id)
                trust = network[ANY_TYPE][owner.id].get(member.id, true.trust)
                expected = Author(relations={test.type: Relation(true.depth, trust)})
                assert test.passes(found[member.id]) == test.passes(expected), (test, member.id)
                depths_seen.add(true.depth)
    assert depths_seen == {1, 2, 3, 4}
