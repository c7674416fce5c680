"""The matcher and the classifier see through the same disguises."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.classifier import load, shipped_path
from fwsite.matching import Matcher

WORDS = ["idiot", "loser", "stupid", "kill", "fuck", "moron", "bitch", "pathetic"]
MATCHER = Matcher(WORDS)
STAND_INS = {
    "a": "4@аá", "e": "3еé", "i": "1!іíl", "o": "0оö", "s": "5$", "t": "7", "l": "1|I", "u": "v@ü",
    "c": "с", "p": "р",
}  # fmt: skip
TURNED = str.maketrans("abcdefhikmnprtu", "ɐqɔpǝɟɥᴉʞɯudɹʇn")
GAPS = [" ", ".", "-", "\n", "_", "👏", ". "]
INSERTS = ["\u200b", "\u00ad", "\u0301", "**", "<b>", "-", ".", "~~"]


@st.composite
def disguised(draw):
    word = draw(st.sampled_from(WORDS))
    at = draw(st.integers(1, len(word) - 2))
    before, letter, after = word[:at], word[at], word[at + 1 :]
    swapped = before + draw(st.sampled_from(STAND_INS.get(letter, letter))) + after
    spellings = [
        swapped,
        before + letter * draw(st.integers(3, 9)) + after,
        word + word[-1],
        word[0] + word,
        before + "*" + after,
        before + letter + draw(st.sampled_from(INSERTS)) + after,
        draw(st.sampled_from(GAPS)).join(word),
        "".join(chr(ord(each) + 0xFEE0) for each in word),
        f"\u202e{swapped[::-1]}\u202c",
        word[::-1].translate(TURNED),
        f"#What{word.title()}Ever",
        word + "99",
    ]
    return word, draw(st.sampled_from(spellings))


@pytest.fixture(scope="module")
def reader():
    return load(shipped_path("nb-lr")).reader


@settings(derandomize=True, deadline=None, max_examples=1500, database=None)
@given(disguised(), st.sampled_from(["{}", "well, {}!", "café {} then"]))
def test_what_one_sees_through_the_other_does_too(reader, disguise, frame):
    word, spelling = disguise
    text = frame.format(spelling)
    matched = word in [match.word for match in MATCHER.find(text)]
    classified = word in reader.words(reader.plain_text(text).text)
    assert (matched, classified) == (True, True)


@pytest.mark.parametrize(
    "text",
    [
        "I will kiII you",
        "I will ki!! you",
        "f@ck you",
        "you are an idlot",
        "\u202eresol citehtap a era uoy",
        "noʎ llᴉʞ llᴉʍ I",
        "#YouAreAnIdiot",
    ],
)
def test_a_new_wall_stops_disguised_abuse(owner, friend, text):
    assert friend.write(owner, text).status_code == 422
