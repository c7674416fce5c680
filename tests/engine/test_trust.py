import pytest

from fwsite.engine.trust import infer_relation
from fwsite.engine.who import NO_RELATION, Relation

ME, TARGET = 0, 9


def test_my_own_rating_is_final():
    assert infer_relation({ME: {TARGET: 0.2, 1: 1}, 1: {TARGET: 1}}, ME, TARGET) == Relation(1, 0.2)


def test_friends_opinions_are_weighted_by_my_trust_in_them():
    ratings = {ME: {1: 0.9, 2: 0.3}, 1: {TARGET: 0.8}, 2: {TARGET: 0.4}}
    assert infer_relation(ratings, ME, TARGET) == Relation(2, pytest.approx(0.7))


def test_yes_and_no_ratings_become_a_vote_among_trusted_friends():
    opinions = {1: {TARGET: 1}, 2: {TARGET: 0}, 3: {TARGET: 1}}
    assert infer_relation({ME: {1: 1, 2: 1, 3: 0}} | opinions, ME, TARGET) == Relation(2, 0.5)


@pytest.mark.parametrize("trust", [0, 0.1])
def test_a_distrusted_friend_cannot_vouch(trust):
    assert infer_relation({ME: {1: trust}, 1: {TARGET: 1}}, ME, TARGET) == Relation(2, trust)


def test_paths_end_at_depth_three():
    chain = {ME: {1: 1}, 1: {2: 1, ME: 1}, 2: {3: 0.6, 1: 1}, 3: {4: 1}}
    assert infer_relation(chain, ME, 3) == Relation(3, 0.6)
    assert infer_relation(chain, ME, 4) == NO_RELATION
