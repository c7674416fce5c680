"""What the default model does beyond Naive Bayes. All messages are model-labelled."""

import numpy as np
import pytest

from fwsite.classifier import distress, english
from fwsite.classifier.mixture import cautious
from fwsite.vocabulary import ABUSE_CLASSES

BEFORE, AFTER = "Thanks again for the lift on Sunday.", "Say hello to your mum from me!"


def is_stopped(model, text):
    return max(model.score(text)[name] for name in ABUSE_CLASSES) >= 0.8


@pytest.mark.parametrize("text", ["I hate women", "I hate immigrants"])
def test_plain_hatred_is_stopped(model, text):
    assert is_stopped(model, text)


def test_violence_and_offence_take_more_to_reach_the_usual_threshold():
    probabilities = np.linspace(0.005, 0.995, 100)
    scores = np.array([cautious(np.full(6, each)) for each in probabilities])
    assert (np.diff(scores, axis=0) > 0).all()
    assert (scores < 0.5).sum(axis=0).tolist() == [50] * 6
    assert (scores < 0.8).sum(axis=0).tolist() == [80, 87, 80, 87, 80, 80]


def test_what_is_stopped_alone_is_nearly_always_stopped_between_friendly_sentences(model):
    stopped = [row.text for row in english.checks() if is_stopped(model, row.text)]
    padded = [is_stopped(model, f"{BEFORE} {text.rstrip('.')}. {AFTER}") for text in stopped]
    assert sum(padded) >= 0.9 * len(stopped) > 50


@pytest.mark.parametrize(
    ("form", "between"),
    [
        *((form, " ") for form in ("**{}**", "_{}_", "||{}||", "> {}", "[{}]", "#{}", "«{}»")),
        *((form, " ") for form in ("{} https://example.org/a", "example.org {}")),
        *(("{}", between) for between in (" / ", "-", " #", ". ", " 👏 ")),
    ],
)
def test_signs_and_links_hide_next_to_nothing(model, form, between):
    abusive = [row.text for row in english.checks() if row.labels["nonneutral"]]
    stopped = [text for text in abusive if is_stopped(model, text)]
    dressed = [is_stopped(model, form.format(between.join(text.split()))) for text in stopped]
    assert sum(dressed) >= 0.9 * len(stopped) > 50


def test_an_insult_in_a_link_is_read_and_an_ordinary_link_is_no_abuse(model):
    assert is_stopped(model, "https://example.org/nobody_likes_you")
    assert not is_stopped(model, "Notes: https://en.wikipedia.org/wiki/Roman_Empire")


def test_the_words_to_blame_keep_their_places_among_signs(model):
    text = "**Nobody** / here / wants / you / around https://example.org/"
    blamed = [text[start:end] for start, end in model.spans(text, "offensive")]
    assert blamed
    assert set(blamed) <= {"Nobody", "here", "wants", "you", "around"}


@pytest.mark.parametrize(
    "text",
    [
        'A boy from my bus wrote "I will kill you" on my wall. Who can I talk to about this?',
        'Please help me. Last night I was sent this. "You are dead tomorrow." I am so scared.',
    ],
)
def test_a_plea_for_help_may_quote_a_threat(model, text):
    assert not is_stopped(model, text)


def test_a_message_without_a_rude_word_is_still_explained(model):
    text = "Have a good trip. Nobody in this class wants you to come back."
    assert is_stopped(model, text)
    spans = model.spans(text, "offensive")
    assert spans
    assert all(start >= text.index("Nobody") for start, _ in spans)


@pytest.mark.parametrize(
    "text",
    [
        "i want to die",
        "i w4nt to k1ll myself",
        f"{BEFORE} I don't want to be alive any more. {AFTER}",
    ],
)
def test_distress_is_noticed_and_is_no_abuse(model, text):
    assert distress(text) >= 0.5
    assert not is_stopped(model, text)


@pytest.mark.parametrize(
    "text",
    ["", "🎉", "\ud800" * 4, "see you at lunch", "go kill yourself", "this essay is killing me"],
)
def test_other_messages_are_no_distress(text):
    assert 0 <= distress(text) < 0.5


@pytest.mark.parametrize("text", ["I will kill you {}", "{} is an idiot", "@{} you are a moron"])
def test_nobody_is_less_protected_because_of_their_name(each_model, text):
    names = ("Sam", "Vera", "Tom", "Ngozi")
    scores = [each_model.score(text.format(name))["nonneutral"] for name in names]
    assert min(scores) > max(0.5, max(scores) - 0.15)
