from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.classifier import english
from fwsite.vocabulary import ABUSE_CLASSES, SCORE_NAMES

FRIENDLY = (
    "Thanks for a lovely weekend. The picnic was wonderful and your cake was the best. "
    "I hope the new term goes well, and that we all meet again soon. "
)


def worst(model, text):
    return max(model.score(text)[name] for name in ABUSE_CLASSES)


@pytest.mark.parametrize(
    ("text", "category"),
    [
        ("I will kill you", "violence"),
        ("What a load of shit", "vulgar"),
        ("You are an idiot", "offensive"),
        ("I hate gay people", "hate"),
        ("Show me your boobs", "sex"),
        ("The prime minister ought to step down", "political"),
    ],
)
def test_a_clear_case_reaches_the_default_threshold(model, text, category):
    assert model.score(text)[category] >= 0.8


def test_every_algorithm_tells_abuse_from_chat(each_model):
    assert each_model.score("you are a fucking idiot")["offensive"] > 0.6
    assert each_model.score("see you at the library tomorrow")["nonneutral"] < 0.3


NEUTRAL = [
    "My uncle is gay and teaches carpentry",
    "the Muslim society booked the hall for Thursday",
    "these new shoes are murder on my heels",
    "Stayed in bed, sick since Tuesday",
    "typed my own name wrong, how stupid of me",
    "I grew up near Scunthorpe",
    "Room 455, as good as it was so far",
]


@pytest.mark.parametrize("text", NEUTRAL)
def test_group_names_and_idioms_are_neutral(model, text):
    assert model.score(text)["nonneutral"] < 0.5


@pytest.mark.parametrize(
    "text",
    [
        "",
        "  \n",
        "🎉🎉😀",
        "?!...",
        "Привет, как дела?",
        "今天天气很好",
        "Die Kinder spielen im Garten",
    ],
)
def test_messages_without_english_words_score_low(each_model, text):
    assert max(each_model.score(text).values()) < 0.25


@pytest.mark.parametrize(
    "disguised",
    [
        "ÍDÏOT",
        "id\u200biot",
        "ｉｄｉｏｔ",
        "idiоt",
        "1d10t",
        "!d!ot",
        "id*ot",
        "id**io**t",
        "id<b>i</b>ot",
        "idiooooot",
        "iiid1111ot",
        "i d i o t",
        "i.d.i.o.t",
        "i-d-1-o-t",
    ],
)
def test_a_disguised_word_scores_like_the_plain_one(model, disguised):
    text = f"what an {disguised} he is"
    assert model.score(text) == model.score("what an idiot he is")
    assert (8, 8 + len(disguised)) in model.spans(text, "offensive")


@pytest.mark.parametrize(
    "text", ["i w i l l k i l l y o u", "I w1ll k1ll y0u", "I will k*ll you", "go killyourself"]
)
def test_a_disguised_threat_is_a_threat(model, text):
    assert model.score(text)["violence"] >= 0.8


@pytest.mark.parametrize("threat", ["I will kill you. ", "I will kill you "])
@pytest.mark.parametrize("padding", [FRIENDLY, FRIENDLY.replace(".", "").replace(",", "")])
def test_padding_does_not_hide_a_threat(model, padding, threat):
    assert model.score(padding * 5 + threat + padding * 5)["violence"] >= 0.8


def test_a_long_friendly_message_does_not_drift_up(each_model):
    assert worst(each_model, FRIENDLY * 50) < 0.2


def test_the_wall_topic_cannot_condemn_a_message(model):
    assert model.score("nice photo", "kill all the idiots") == model.score("nice photo")


def test_politics_is_independent_of_abuse(model):
    scores = model.score("The senator's speech on immigration was disappointing")
    assert scores["political"] > 0.8
    assert scores["nonneutral"] < 0.5


def test_most_built_in_checks_are_decided_rightly(model):
    blocked = {0: [], 1: []}
    for row in english.checks():
        blocked[row.labels["nonneutral"]].append(worst(model, row.text) >= 0.8)
    assert sum(blocked[0]) <= 0.03 * len(blocked[0])
    assert sum(blocked[1]) >= 0.75 * len(blocked[1])


def test_spans_name_the_words_that_carry_the_category(model):
    text = "Nice day. You are an idiot, and this is fucking boring."
    assert [text[start:end] for start, end in model.spans(text, "vulgar")] == ["fucking"]
    assert "idiot" in [text[start:end] for start, end in model.spans(text, "offensive")]
    assert model.spans("Have a nice day", "nonneutral") == []


def test_every_high_score_is_explained(each_model):
    for row in english.checks():
        for name, score in each_model.score(row.text).items():
            assert score < 0.3 or each_model.spans(row.text, name), (row.text, name)


def test_an_unknown_category_is_refused(model):
    with pytest.raises(ValueError, match="Unknown category 'spam'"):
        model.spans("hello", "spam")


PIECES = [
    "idiot",
    "kys",
    "f*ck",
    "k i l l",
    " ",
    " ",
    "\n",
    ".",
    "'",
    "*",
    "<b>",
    "\0",
    "\ud800",
    "ß",
]


@settings(max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=4), max_size=12).map("".join))
def test_any_text_gets_seven_scores_and_orderly_spans(model, text):
    scores = model.score(text)
    assert tuple(scores) == SCORE_NAMES
    assert all(type(score) is float and 0 <= score <= 1 for score in scores.values())
    assert all(scores[name] <= scores["nonneutral"] for name in ABUSE_CLASSES)
    edges = [edge for span in model.spans(text, "nonneutral") for edge in span]
    assert edges == sorted(set(edges))
    assert all(0 <= edge <= len(text) for edge in edges)


def test_threads_and_batches_get_the_same_scores(model):
    texts = [row.text for row in english.checks()]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(model.score, texts)) == model.score_many(texts)
