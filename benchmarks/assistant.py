"""Simulated members with a true threshold answer the assistant's real samples."""

import random
import statistics

from fwsite import classifier
from fwsite.classifier.samples import SAMPLES
from fwsite.engine.thresholds import MAX_CERTAINTY, Answer, spread_samples, suggest_threshold

MEMBERS = 500


def error_of_one_member(scores: list[float], noise: float, chance: random.Random) -> float:
    """They see each score through noise, and are surer the farther it is from their threshold."""
    true = chance.uniform(0.15, 0.9)
    gaps = [chance.gauss(score, noise) - true for score in scores]
    answers = [
        Answer(score, gap >= 0, min(MAX_CERTAINTY, 1 + round(15 * abs(gap))))
        for score, gap in zip(scores, gaps, strict=True)
    ]
    return abs(suggest_threshold(answers).threshold - true)


def main() -> None:
    model, chance = classifier.load(), random.Random(1)
    shown = [
        [score for _, score in spread_samples([(t, model.score(t)[name]) for t in texts])]
        for name, texts in SAMPLES.items()
    ]
    for noise in (0, 0.05, 0.1):
        errors = [error_of_one_member(s, noise, chance) for s in shown for _ in range(MEMBERS)]
        within = sum(error <= 0.1 for error in errors) / len(errors)
        print(
            f"noise {noise:.2f}: mean error {statistics.mean(errors):.3f}, within 0.1: {within:.1%}"
        )


if __name__ == "__main__":
    main()
