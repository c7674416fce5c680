import json
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.engine import rule_json
from fwsite.engine.bans import BanRule, BlockedShare, EarlierBans
from fwsite.engine.conditions import AllOf, AnyOf, Level, Not
from fwsite.engine.policy import Rule, Word
from fwsite.engine.sentences import describe_ban_rule, describe_rule
from fwsite.engine.verdict import OUTCOMES
from fwsite.engine.who import AttributeTest, Author, Relation, RelationshipTest, Who
from fwsite.vocabulary import ACTIONS, SCORE_NAMES
from tests.engine.deciding import FixedScores, judge

seeded = settings(derandomize=True, max_examples=150, deadline=None, database=None)

VOCABULARY = ["bad", "dog", "god", "null", "hello", "you"]
tenths = st.integers(0, 10).map(lambda n: n / 10)
actions = st.sampled_from(ACTIONS)


def tuples_of(items, **size):
    return st.lists(items, **size).map(tuple)


conditions = st.recursive(
    st.builds(Level, st.sampled_from(SCORE_NAMES), tenths),
    lambda inner: (
        st.builds(Not, inner)
        | st.builds(AnyOf, tuples_of(inner, min_size=1, max_size=3))
        | st.builds(AllOf, tuples_of(inner, max_size=3))
    ),
    max_leaves=4,
)
whos = st.builds(
    Who,
    tuples_of(st.just(AttributeTest("age", "below", 16)), max_size=1),
    tuples_of(
        st.builds(RelationshipTest, max_depth=st.integers(1, 4), trust_below=st.none() | tenths),
        max_size=1,
    ),
    unknown=st.sampled_from(["apply", "skip", "hold"]),
)
rules = st.builds(Rule, conditions, actions, tenths, whos, st.booleans())
words = st.lists(
    st.builds(Word, st.sampled_from([*VOCABULARY[:4], "bad dog"]), action=actions),
    unique_by=lambda word: word.word,
)
texts = st.lists(st.sampled_from(VOCABULARY), min_size=1, max_size=5).map(" ".join)
scenes = st.fixed_dictionaries(
    {
        "author": st.builds(
            Author,
            attributes=st.sampled_from([{}, {"age": 15}, {"age": 20}]),
            relations=st.dictionaries(
                st.just("any"), st.builds(Relation, st.integers(1, 3), tenths)
            ),
        ),
        "model": st.builds(
            FixedScores, st.sampled_from(["", *VOCABULARY]), **dict.fromkeys(SCORE_NAMES, tenths)
        ),
    }
)


def strictness(verdict):
    return OUTCOMES.index(verdict.outcome)


@seeded
@given(texts, words, st.lists(rules, max_size=4), scenes, st.randoms())
def test_the_order_of_rules_does_not_matter(text, words, rules, scene, random):
    shuffled = random.sample(rules, len(rules))
    assert judge(text, *words, rules=rules, **scene) == judge(text, *words, rules=shuffled, **scene)


@seeded
@given(texts, words, st.lists(rules, max_size=3), rules, scenes)
def test_adding_a_rule_is_never_more_lenient(text, words, rules, extra, scene):
    before = judge(text, *words, rules=rules, **scene)
    assert strictness(judge(text, *words, rules=[*rules, extra], **scene)) >= strictness(before)


@seeded
@given(texts, words, st.lists(rules, max_size=3), scenes)
def test_every_verdict_but_published_has_a_reason(text, words, rules, scene):
    verdict = judge(text, *words, rules=rules, **scene)
    assert verdict.reasons or verdict.outcome == "published"
    assert verdict.text == text or verdict.outcome != "published"


@seeded
@given(texts, words)
def test_what_readers_get_has_no_forbidden_word(text, words):
    verdict = judge(text, *words)
    if verdict.outcome == "changed":
        assert {r.action for r in judge(verdict.text, *words).reasons} <= {"warn", "notify"}


@seeded
@given(rules)
def test_a_rule_survives_its_json(rule):
    assert rule_json.rule_from_json(json.loads(json.dumps(rule_json.rule_to_json(rule)))) == rule
    assert describe_rule(rule).endswith(".")


days, scopes = st.integers(1, 365), st.sampled_from(["wall", "site"])


@seeded
@given(
    st.builds(
        BanRule,
        st.builds(BlockedShare, tenths, st.integers(1, 9), days, scopes),
        st.none() | st.builds(EarlierBans, st.integers(1, 9), days, scopes),
        st.none() | st.integers(1, 999),
        whos.filter(lambda who: who.unknown != "hold"),
    )
)
def test_a_ban_rule_survives_its_json(rule):
    text = json.dumps(rule_json.ban_rule_to_json(rule))
    assert rule_json.ban_rule_from_json(json.loads(text)) == rule
    assert describe_ban_rule(rule).startswith("Ban ")


KEYS = "when who any all not class min action attributes relationships members name test value "
KEYS += "type hours blocked_share earlier_bans days above hate age"
names = st.sampled_from(KEYS.split())
junk = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | names,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(names, inner, max_size=3),
    max_leaves=8,
)


@seeded
@given(junk)
def test_any_json_is_read_or_refused_with_a_reason(value):
    for key, read in (("rules", rule_json.read_rules), ("ban_rules", rule_json.read_ban_rules)):
        with suppress(rule_json.RuleError):
            assert len(read({key: [value]})) == 1
