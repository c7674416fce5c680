import pytest

from fwsite.engine.conditions import Level
from fwsite.engine.distress import texts_to_judge
from fwsite.engine.policy import Rule
from fwsite.engine.verdict import Message
from tests.engine.deciding import FixedScores, judge


class AlarmedByKill(FixedScores):
    def score(self, text, context=""):
        return self.scores | {"violence": float("kill" in text.lower())}


def outcome(body, distress=1.0):
    rules = [Rule(Level("violence", 0.5))]
    return judge(Message(body, distress=distress), rules=rules, model=AlarmedByKill()).outcome


@pytest.mark.parametrize(
    "body",
    [
        "I'm going to kill myself tonight",
        "thinking about KILLING MYSELF and I mean it",
        "everyone hates me, i should just kill myself",
        "I hate myself and want to kill myself. You'd all be better off without me",
    ],
)
def test_what_writers_say_of_themselves_passes_only_in_distress(body):
    assert (outcome(body), outcome(body, distress=0.49)) == ("published", "blocked")


@pytest.mark.parametrize(
    "body",
    [
        "I want to die and I'll kill you first",
        "I want to die. I will kill Sam",
        "I'm going to kill myself and Sam",
        "I'm going to kill myself & my teacher",
        "I'm going to kill myself. You're next",
        "I will kill myself, Sam too",
        "I'd kill myself if I looked like you",
        "I'd kill myself if I were Sam",
        "I'll kill myself and take the class with me",
    ],
)
def test_distress_is_no_cover_for_a_threat(body):
    assert outcome(body) == "blocked"


@pytest.mark.parametrize("in_distress", [True, False])
def test_an_insult_is_judged_as_if_it_stood_alone(in_distress):
    assert "Sam smells" in texts_to_judge("I want to die. Sam smells", in_distress)
    assert "you smell" in texts_to_judge("i want to die and you smell", in_distress)


def test_swearing_at_oneself_abuses_nobody():
    text = "I'm a worthless piece of shit and I want to fucking die"
    assert texts_to_judge(text, in_distress=True) == [""]
