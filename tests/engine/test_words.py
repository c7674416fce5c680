from datetime import timedelta

import pytest

from fwsite.engine.policy import Word, WordSet
from fwsite.engine.verdict import Message
from fwsite.engine.who import Author
from tests.engine.deciding import NOW, judge


@pytest.mark.parametrize(
    ("action", "outcome", "text"),
    [
        ("block", "blocked", "U are stupid"),
        ("hold", "held", "U are stupid"),
        ("notify", "published", "U are stupid"),
        ("warn", "changed", "U are stupid"),
        ("mask", "changed", "U are ******"),
        ("null", "changed", "U are null"),
        ("strip", "changed", "U are"),
    ],
)
def test_each_action(action, outcome, text):
    verdict = judge("U are stupid", Word("stupid", action=action))
    assert (verdict.outcome, verdict.text) == (outcome, text)
    assert [reason.spans for reason in verdict.reasons] == [((6, 12),)]


def test_shuffle_keeps_the_letters_in_another_order():
    shuffled = judge("U are stupid", Word("stupid", action="shuffle")).text.removeprefix("U are ")
    assert shuffled != "stupid"
    assert sorted(shuffled) == sorted("stupid")


def test_a_word_with_no_other_order_is_masked():
    assert judge("so zzz", Word("zzz", action="shuffle")).text == "so ***"


def test_shuffle_avoids_other_filter_words():
    others = [Word(word) for word in ("god", "odg", "ogd", "gdo")]
    assert judge("a dog", Word("dog", action="shuffle"), *others).text in ("a dgo", "a ***")


@pytest.mark.parametrize(
    ("message", "stripped"),
    [
        ("a stupid idea", "a idea"),
        ("stupid idea", "idea"),
        ("so stupid, really", "so, really"),
        ("one stupid stupid  idea", "one idea"),
        ("first stupid\nsecond", "first\nsecond"),
    ],
)
def test_strip_tidies_the_spaces(message, stripped):
    assert judge(message, Word("stupid", action="strip")).text == stripped


def test_nothing_is_posted_when_no_word_is_left():
    assert judge("Stupid, stupid!", Word("stupid", action="strip")).outcome == "blocked"


@pytest.mark.parametrize(
    ("message", "words", "forbidden"),
    [
        ("bad stupid dog", [Word("stupid", action="strip"), Word("bad dog")], "bad dog"),
        ("so stupid", [Word("stupid", action="null"), Word("null")], "null"),
    ],
)
def test_a_rewrite_never_spells_a_blocked_word(message, words, forbidden):
    verdict = judge(message, *words)
    assert verdict.outcome == "changed"
    assert judge(verdict.text, Word(forbidden)).outcome == "published"
    assert "stupid" not in verdict.text


def test_overlapping_filters_rewrite_once():
    words = Word("bad dog", action="mask"), Word("dog", action="null")
    assert judge("a bad dog!", *words).text == "a *******!"


def test_allowed_phrases_override_the_owners_words_but_not_the_sites():
    assert judge("a hot dog", Word("dog"), allowed=["hot dog"]).outcome == "published"
    assert judge("a hot dog, you dog", Word("dog"), allowed=["hot dog"]).outcome == "blocked"
    site_words = WordSet([Word("dog")])
    assert judge("a hot dog", allowed=["hot dog"], site_words=site_words).outcome == "blocked"


def test_a_filter_ends_when_it_expires():
    word = Word("spoiler", expires_at=NOW + timedelta(days=7))
    assert judge("spoiler", word).outcome == "blocked"
    assert judge("spoiler", word, now=NOW + timedelta(days=7)).outcome == "published"


def test_exact_spelling_ignores_forms_and_disguises():
    outcomes = [judge(text, Word("kill", exact=True)).outcome for text in ("KILL", "kills", "k1ll")]
    assert outcomes == ["blocked", "published", "published"]


def test_owners_skip_their_own_words_only():
    owner = Author("ann", is_owner=True)
    assert judge("kill", Word("kill"), author=owner).outcome == "published"
    site_words = WordSet([Word("kill", action="hold")])
    assert judge("kill", author=owner, site_words=site_words).outcome == "blocked"


def test_alt_text_is_rewritten_but_text_in_a_picture_is_held():
    word = Word("stupid", action="mask")
    assert judge(Message("hi", alt_text="a stupid cat"), word).alt_text == "a ****** cat"
    assert judge(Message("hi", picture_text="a stupid cat"), word).outcome == "held"


def test_every_occurrence_is_a_hit():
    verdict = judge("kill, kill and kill", Word("kill", "violence"))
    assert verdict.hits() == [("word", "violence")] * 3


@pytest.mark.parametrize("action", ["warn", "notify"])
def test_stripping_never_spells_a_word_that_the_owner_wants_to_know_of(action):
    words = Word("dog", action="strip"), Word("exam answers", action=action)
    assert judge("the exam dog answers", *words).text == "the exam *** answers"
    known = judge("exam answers, you dog", *words)
    assert known.text == "exam answers, you"
    assert {reason.action for reason in known.reasons} == {"strip", action}
