import pytest

from fwsite.engine.thresholds import Answer, Suggestion, spread_samples, suggest_threshold

SCORES = [(step + 0.5) / 8 for step in range(8)]


def test_memberships():
    assert [Answer(0, True, c).membership for c in (0, 3, 5)] == [0.5, 0.8, 1.0]
    assert [Answer(0, False, c).membership for c in (0, 3, 5)] == pytest.approx([0.5, 0.2, 0.0])


@pytest.mark.parametrize("true", [step / 20 for step in range(3, 19)])
@pytest.mark.parametrize("certainty", [3, 5, "by distance"])
def test_a_members_true_threshold_is_recovered(true, certainty):
    answers = [
        Answer(
            s,
            s >= true,
            min(5, round(15 * abs(s - true))) if certainty == "by distance" else certainty,
        )
        for s in SCORES
    ]
    assert suggest_threshold(answers).threshold == pytest.approx(true, abs=0.1)


def test_one_unsure_slip_changes_little():
    answers = [Answer(s, s >= 0.5, 5) for s in SCORES[1:]] + [Answer(SCORES[0], True, 1)]
    assert suggest_threshold(answers).threshold == pytest.approx(0.5, abs=0.05)


@pytest.mark.parametrize(
    ("answers", "expected"),
    [
        ([Answer(s, True, 5) for s in SCORES], Suggestion(0.1, "all filtered")),
        ([Answer(s, False, 5) for s in SCORES], Suggestion(0.95, "all passed")),
        ([Answer(s, s < 0.5, 5) for s in SCORES], Suggestion(0.8, "contradictory")),
        ([Answer(s, True, 0) for s in SCORES], Suggestion(0.8, "unsure")),
        ([], Suggestion(0.8, "unsure")),
    ],
)
def test_odd_answers_give_something_sensible(answers, expected):
    assert suggest_threshold(answers) == expected


def test_samples_are_spread_over_the_scores():
    chosen = spread_samples([(str(n), n / 100) for n in range(101)])
    assert [score for _, score in chosen] == pytest.approx(SCORES, abs=0.01)
