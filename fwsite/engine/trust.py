"""Infers how far, and how trusted, somebody is along a network of friendships."""

from collections.abc import Mapping

from fwsite.engine.who import MAX_DEPTH, NO_RELATION, Relation

Ratings = Mapping[int, Mapping[int, float]]  # who rated whom, from 0 to 1


def infer_relation(ratings: Ratings, source: int, target: int) -> Relation:
    """Follow the shortest paths from source to target, to MAX_DEPTH.

    Each member on the way averages what their friends think of the target, weighted by
    their trust in those friends. Nobody passes on more trust than their best such friend
    has from them, so a distrusted friend cannot vouch for anyone.
    """
    opinions = {member: rated[target] for member, rated in ratings.items() if target in rated}
    for depth in range(1, MAX_DEPTH + 1):
        if source in opinions:
            return Relation(depth, round(opinions[source], 9))
        opinions = {
            member: _ask_friends(advice)
            for member, rated in ratings.items()
            if member != target
            and (advice := [(trust, opinions[f]) for f, trust in rated.items() if f in opinions])
        }
    return NO_RELATION


def _ask_friends(advice: list[tuple[float, float]]) -> float:
    weight = sum(trust for trust, _ in advice)
    if weight == 0:
        return 0.0
    mean = sum(trust * opinion for trust, opinion in advice) / weight
    return min(mean, max(trust for trust, _ in advice))
