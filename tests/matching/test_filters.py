import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.matching import InvalidWord, Matcher, clean_word, word_key


@pytest.mark.parametrize(
    "word",
    ["C++", "$GME", "d.g", ":)", "*dog*", "f*ck", "f***", "🐶", "*笨*", "[deleted]", "/r/x", "^_^"],
)
def test_ordinary_filters_are_kept_as_typed(word):
    assert clean_word(word) == word


def test_a_filter_is_tidied():
    assert clean_word("\ufeff Bad \t\u00a0imbe\u0301cile\u200b\n") == "Bad imbécile"


@pytest.mark.parametrize(
    ("reason", "words"),
    [
        ("match nothing", ["", "  ", "\u200d", "\u0301"]),
        ("everything", ["*", "**", "* *", "*a*", "e*", "."]),
        ("touch its word", ["dog *"]),
        ("at most 100", ["a" * 101]),
        ("control character", ["a\x00", "a\ud800"]),
        (
            "regular expression",
            [".*", r"\bdog\b", "k[i1]ll", "(cat|dog)", "^dog$", "/dog/i", "a{2}"],
        ),
    ],
)
def test_a_refusal_gives_the_reason(reason, words):
    for word in words:
        with pytest.raises(InvalidWord, match=reason):
            clean_word(word)


def test_duplicates_differ_only_in_case_spacing_or_styling():
    assert word_key("Bad  ＤＯＧ’s") == word_key("bad dog's")
    assert len({word_key(word) for word in ("rose", "rosé", "rose*", "r0se")}) == 4


@settings(derandomize=True, deadline=None, database=None, max_examples=400)
@given(st.text(max_size=6) | st.text("ab1 *-'$.#笨\u0301", max_size=6))
def test_an_accepted_filter_is_stable_and_matches_itself(raw):
    try:
        word = clean_word(raw)
    except InvalidWord:
        return
    assert clean_word(word) == word
    assert Matcher([word]).find(word)
    assert Matcher([word], exact=[word]).find(word)
