"""Hides edges of a simulated network and infers them, beside guessing the mean rating.

Each member has a true trustworthiness. A rating is that plus noise. In the second kind of
network, the untrustworthy also rate at random.
"""

import random
import statistics

from fwsite.engine.trust import infer_relation
from fwsite.engine.who import NO_RELATION

MEMBERS, CLASS_SIZE, FRIENDS, NOISE, HIDDEN = 600, 30, 10, 0.1, 2000


def network(chance: random.Random, yes_no: bool, liars: bool) -> dict[int, dict[int, float]]:
    worth = [chance.betavariate(2, 1.2) for _ in range(MEMBERS)]
    ratings: dict[int, dict[int, float]] = {member: {} for member in range(MEMBERS)}
    for one in range(MEMBERS):
        for _ in range(FRIENDS // 2):
            classmate = one - one % CLASS_SIZE + chance.randrange(CLASS_SIZE)
            other = classmate if chance.random() < 0.8 else chance.randrange(MEMBERS)
            for rater, rated in ((one, other), (other, one)) if one != other else ():
                lies = liars and worth[rater] < 0.4
                value = chance.random() if lies else chance.gauss(worth[rated], NOISE)
                ratings[rater][rated] = float(value >= 0.5) if yes_no else min(max(value, 0), 1)
    return ratings


def measure(yes_no: bool, liars: bool) -> str:
    chance = random.Random(1)
    ratings = network(chance, yes_no, liars)
    edges = [(rater, rated) for rater in ratings for rated in ratings[rater]]
    mean = statistics.mean(ratings[rater][rated] for rater, rated in edges)
    ours, baseline = [], []
    for rater, rated in chance.sample(edges, HIDDEN):
        true = ratings[rater].pop(rated)
        if (found := infer_relation(ratings, rater, rated)) != NO_RELATION:
            ours.append(abs(found.trust - true))
            baseline.append(abs(mean - true))
        ratings[rater][rated] = true
    error, guess = statistics.mean(ours), statistics.mean(baseline)
    return (
        f"mean absolute error {error:.3f}, guessing the mean {guess:.3f}, "
        f"ratio {error / guess:.2f}, reached {len(ours) / HIDDEN:.0%}"
    )


if __name__ == "__main__":
    for yes_no in (False, True):
        for liars in (False, True):
            kind = f"{'yes/no' if yes_no else 'graded'}, {'some lie' if liars else 'honest'}"
            print(f"{kind:17} {measure(yes_no, liars)}")
