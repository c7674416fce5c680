import pytest

from fwsite.engine.conditions import AllOf, AnyOf, Level, Not
from fwsite.engine.policy import Rule
from fwsite.engine.sentences import describe_rule
from tests.engine.deciding import FixedScores, judge

HATE = Level("hate", 0.95)


@pytest.mark.parametrize(
    ("when", "scores", "outcome"),
    [
        (HATE, {"hate": 0.94}, "published"),
        (HATE, {"hate": 0.96}, "held"),
        (HATE, {"hate": 0.975}, "blocked"),
        (Level("hate", 0.9), {"hate": 0.95}, "blocked"),
        (Level("hate", 0.85), {"hate": 0.94}, "held"),
        (AnyOf((Level("sex", 0.5), HATE)), {"hate": 0.99}, "blocked"),
        (AnyOf((Level("sex", 0.5), HATE)), {"sex": 0.59}, "held"),
        (AllOf((HATE, Not(Level("sex", 0.06)))), {"hate": 0.99, "sex": 0.01}, "blocked"),
        (AllOf((HATE, Not(Level("sex", 0.06)))), {"hate": 0.99, "sex": 0.05}, "held"),
        (Not(AnyOf((HATE, Level("sex", 0.5)))), {"sex": 0.45}, "held"),
        (Not(AllOf((HATE, Level("sex", 0.5)))), {"sex": 0.45}, "blocked"),
    ],
)
def test_every_level_of_a_block_rule_can_block(when, scores, outcome):
    rule = Rule(when, tolerance=0.1)
    assert judge("words", rules=[rule], model=FixedScores(**scores)).outcome == outcome


def test_a_rule_states_the_tolerance_that_it_uses():
    assert "(within 0.025)" in describe_rule(Rule(HATE, tolerance=0.1))
