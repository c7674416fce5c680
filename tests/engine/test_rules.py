import json

import pytest

from fwsite.engine.bans import DEFAULT_BAN_RULE
from fwsite.engine.conditions import AllOf, AnyOf, Level, Not
from fwsite.engine.policy import Rule, Word
from fwsite.engine.presets import PRESETS
from fwsite.engine.rule_json import RuleError, read_ban_rules, read_rules
from fwsite.engine.sentences import describe_ban_rule, describe_rule
from fwsite.engine.verdict import Message
from fwsite.engine.who import AttributeTest, Author, Relation, RelationshipTest, Who
from tests.engine.deciding import FixedScores, judge

EXAMPLE = Rule(
    AnyOf((Level("vulgar", 0.6), Level("offensive", 0.7))),
    "hold",
    who=Who(relationships=(RelationshipTest("friend", 2, 2, trust_below=0.5),)),
)


def outcome(rule, author=None, **scores):
    return judge("hi", rules=[rule], model=FixedScores(**scores), author=author or Author()).outcome


@pytest.mark.parametrize(
    ("score", "expected"), [(0.79, "published"), (0.8, "held"), (0.89, "held"), (0.9, "blocked")]
)
def test_a_close_call_is_held(score, expected):
    assert outcome(Rule(Level("hate", 0.8), "block", 0.1), hate=score) == expected


def test_and_or_and_not():
    either = AnyOf((Level("vulgar", 0.5), Level("sex", 0.5)))
    rule = Rule(AllOf((either, Level("nonneutral", 0.5), Not(Level("political", 0.5)))))
    assert outcome(rule, sex=0.6, nonneutral=0.6) == "blocked"
    assert outcome(rule, sex=0.6) == "published"
    assert outcome(rule, sex=0.6, nonneutral=0.6, political=0.5) == "published"


@pytest.mark.parametrize(
    ("relations", "expected"),
    [
        ({"friend": Relation(2, 0.4)}, "held"),
        ({"friend": Relation(2, 0.5)}, "published"),
        ({"friend": Relation(1, 0.1)}, "published"),
        ({"family": Relation(2, 0.1)}, "published"),
        ({}, "published"),
    ],
)
def test_relationship_conditions(relations, expected):
    assert outcome(EXAMPLE, Author(relations=relations), vulgar=0.7) == expected


@pytest.mark.parametrize(
    ("attributes", "unknown", "expected"),
    [
        ({"age": 15}, "skip", "blocked"),
        ({"age": 16}, "apply", "published"),
        ({}, "apply", "blocked"),
        ({}, "skip", "published"),
        ({}, "hold", "held"),
    ],
)
def test_the_rule_says_what_an_unknown_attribute_means(attributes, unknown, expected):
    rule = Rule(who=Who((AttributeTest("age", "below", 16),), unknown=unknown))
    assert outcome(rule, Author(attributes=attributes)) == expected


def test_a_rewrite_uses_the_classifiers_spans_or_holds():
    rules = PRESETS["rewrite"].rules
    blaming = FixedScores("hurt", violence=0.95)
    assert judge("I will hurt you", rules=rules, model=blaming).text == "I will null you"
    assert judge("I will get you", rules=rules, model=blaming).outcome == "held"


def test_a_failing_classifier_holds_the_message(caplog):
    class Broken:
        def score(self, text, context=""):
            raise RuntimeError("boom")

    assert judge("hello", model=Broken()).outcome == "held"
    assert judge("kill", Word("kill"), model=Broken()).outcome == "blocked"
    assert "boom" in caplog.text


def test_the_classifier_scores_a_hit_only_where_no_word_blocked():
    rules, model = PRESETS["balanced"].rules, FixedScores(hate=0.99)
    assert judge("x", rules=rules, model=model).hits() == [("classifier", "hate")]
    assert judge("dog", Word("dog"), rules=rules, model=model).hits() == [("word", "other")]


def test_rules_read_back_as_sentences():
    assert describe_rule(EXAMPLE) == (
        "Hold messages from friends of friends whom I trust less than 0.5, "
        "when they are rated vulgar above 0.6 or offensive above 0.7."
    )
    assert describe_ban_rule(DEFAULT_BAN_RULE) == (
        "Ban anyone for 24 hours, when more than 80% of at least 5 attempts on my wall "
        "were blocked in 7 days."
    )


@pytest.mark.parametrize(
    ("rule", "named"),
    [
        ({"when": {"class": "rude", "min": 0.5}}, "“class” must be one of"),
        ({"when": {"class": "hate", "min": 8}}, "“min” must be a number from 0 to 1"),
        ({"when": {"class": "hate", "min": float("nan")}}, "“min”"),
        ({"when": {"any": []}}, "a condition has"),
        ({"wen": {}}, "no key 'wen'"),
        ({"action": "explode"}, "“action”"),
        ({"who": {"members": ["\ud800"]}}, "must be text"),
        ({"who": {"members": ["İ" * 31]}}, "must be text"),
        (json.loads('{"when":' + '{"not":' * 50 + "{}" + "}" * 51), "nested 8 deep"),
    ],
)
def test_a_bad_rule_is_named_with_its_cause(rule, named):
    with pytest.raises(RuleError, match="Rule 2: ") as refusal:
        read_rules({"rules": [{}, rule]})
    assert named in str(refusal.value)


def test_a_ban_rule_needs_a_behaviour_or_a_who():
    with pytest.raises(RuleError, match="Ban rule 1: it needs"):
        read_ban_rules({"ban_rules": [{"hours": 3}]})


class ScoresByPhrase(FixedScores):
    def score(self, text, context=""):
        return {name: score * (self.blame in text) for name, score in self.scores.items()}


def test_stripping_cannot_assemble_what_a_rule_stops():
    model, strip = ScoresByPhrase("hurt you", violence=1.0), Word("dog", action="strip")
    verdict = judge("I hurt dog you", strip, rules=PRESETS["balanced"].rules, model=model)
    assert verdict.text == "I hurt *** you"


def test_a_rule_judges_the_parts_of_a_message_together():
    only_politics = Rule(Not(Level("political", 0.5)))
    message, model = Message("vote now", alt_text="a square"), ScoresByPhrase("vote", political=0.9)
    assert judge(message, rules=[only_politics], model=model).outcome == "published"
    masking = Rule(Level("political", 0.5), "mask")
    assert judge(message, rules=[masking], model=model).text == "**** now"


@pytest.mark.parametrize("action", ["null", "mask", "shuffle", "strip"])
def test_rules_judge_the_text_that_readers_would_get(action):
    rules, word = PRESETS["balanced"].rules, Word("stupid", action=action)
    for whose in ({"rules": rules}, {"house_rules": rules}):
        saved = judge("U are stupid", word, model=ScoresByPhrase("stupid", offensive=1), **whose)
        assert (saved.outcome, saved.scores["offensive"]) == ("changed", 0)
        still = judge("stupid, you pig", word, model=ScoresByPhrase("pig", offensive=1), **whose)
        assert (still.outcome, still.reasons[-1].spans) == ("blocked", ((12, 15),))


def test_what_a_rules_rewrite_leaves_meets_the_house_rules():
    rules, house = PRESETS["rewrite"].rules, (Rule(Level("violence", 0.9)),)
    cured, lasting = ScoresByPhrase("hurt", violence=1), FixedScores("hurt", violence=1)
    assert judge("I hurt you", rules=rules, house_rules=house, model=cured).text == "I null you"
    assert judge("I hurt you", rules=rules, house_rules=house, model=cured).outcome == "changed"
    assert judge("I hurt you", rules=rules, house_rules=house, model=lasting).outcome == "blocked"


@pytest.mark.parametrize("text", ["hello", "hello stupid", "I hurt you"])
def test_no_text_is_scored_twice(text):
    class Counting(ScoresByPhrase):
        def score(self, text, context=""):
            scored.append(text)
            return super().score(text)

    scored, rules = [], PRESETS["balanced"].rules
    word, model = Word("stupid", action="null"), Counting("hurt", violence=1)
    judge(text, word, rules=rules, house_rules=rules, model=model)
    assert scored == [text.replace("stupid", "null")]
