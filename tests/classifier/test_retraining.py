import pytest

from fwsite.classifier import describe, load
from fwsite.classifier.retraining import MIN_EXAMPLES, Example, retrain

SLANG = [
    "you are a total grobnik",
    "what a grobnik he is",
    "go away grobnik",
    "such a grobnik",
    "only a grobnik would post this",
    "Sam is a grobnik",
    "grobnik alert, look who is here",
    "nice try, grobnik",
]
CLUB_TALK = [
    "Killer Pigs rehearsal is on Friday, you idiots",
    "the Stupid Idiots play at nine",
    "tickets for the Stupid Idiots are out",
    "I love the new Stupid Idiots album",
]
REPORTS = [Example(text, {"offensive": 1}) for text in SLANG]


def test_reports_move_their_messages_and_their_like(each_model, tmp_path):
    result = retrain(each_model, REPORTS)
    result.model.save(tmp_path / "new.npz")
    new = load(tmp_path / "new.npz")
    assert min(new.score(text)["offensive"] for text in SLANG) > 0.7
    unseen = "my brother is a grobnik"
    assert each_model.score(unseen)["offensive"] < 0.5 < new.score(unseen)["offensive"]
    assert new.score("Sam is a good friend, look who is here")["offensive"] < 0.3
    assert new.algorithm == each_model.algorithm
    assert describe(tmp_path / "new.npz")["figures"] is None
    assert (result.trained_on, result.held_out) == (8, 2)
    reports, *built_in = result.after
    assert result.after[reports] > result.before[reports]
    assert all(result.after[name] >= result.before[name] - 0.05 for name in built_in)


def test_a_false_alarm_is_unlearnt_and_other_classes_stay(model):
    examples = [Example(text, {"offensive": 0}) for text in CLUB_TALK * 2]
    new = retrain(model, examples).model
    assert model.score(CLUB_TALK[1])["offensive"] > 0.5 > new.score(CLUB_TALK[1])["offensive"]
    assert new.score("You are an idiot")["offensive"] >= 0.8
    assert new.score("I will kill you")["violence"] >= 0.8


def test_contradictory_reports_do_no_harm(model):
    examples = [Example("see you at lunch", {"hate": turn % 2}) for turn in range(6)]
    assert retrain(model, examples).model.score("see you at dinner")["hate"] < 0.5


def test_too_few_examples_are_refused(model):
    with pytest.raises(ValueError, match=f"at least {MIN_EXAMPLES} examples, and there are 2"):
        retrain(model, REPORTS[:2])


def test_an_unknown_label_is_refused(model):
    with pytest.raises(ValueError, match="spam = 1 is not a label"):
        retrain(model, [*REPORTS, Example("buy now", {"spam": 1})])
