"""Lists that other sites and other people's tables hold."""

import json
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.files.dates import read_moment
from fwsite.files.entries import WordEntry
from fwsite.files.errors import FileError
from fwsite.files.word_formats.questions import EVERY_CELL, Answer, WhichColumn
from fwsite.files.word_lists import read_word_list, split_typed_words
from fwsite.matching import clean_word

IMPORTS = Path(__file__).parent / "cases" / "imports"
LAST_DAY = datetime(2030, 12, 31, tzinfo=UTC)


def words(data, answer=None):
    return [entry.word for entry in read_word_list(data, answer).entries]


@pytest.mark.parametrize(
    ("name", "actions", "note"),
    [
        ("words-unknown-header.csv", {"d0rk": None, "n1twit": None}, "from the column “text”"),
        ("discourse-replace.csv", {"darn": None, "heck": None}, "Replacements were ignored"),
        ("discourse-inner-wildcard.csv", dict.fromkeys(["dork", "ni*wit", "*head"]), "“ni*wit”"),
        ("mastodon-v1-irreversible.json", {"dork": "block", "*nitwit*": "warn"}, "whole word"),
        ("mastodon-warn-beats-hide.json", {"dork": "block"}, ""),
        ("mastodon-literal-brackets.json", {"dork": "warn", "[spoiler]s*": "warn"}, ""),
    ],
)
def test_samples(name, actions, note):
    found = read_word_list((IMPORTS / name).read_bytes())
    assert {entry.word: entry.action for entry in found.entries} == actions
    assert note in " ".join(found.notes)


def test_one_pair_may_be_two_filters_or_a_replacement():
    data = (IMPORTS / "discourse-replace-one.csv").read_bytes()
    with pytest.raises(WhichColumn, match="“gosh” is a filter or a replacement"):
        words(data)
    assert words(data, Answer(1)) == ["darn"]
    assert words(data, Answer(EVERY_CELL)) == words("darn, gosh") == ["darn", "gosh"]


@pytest.mark.parametrize(
    ("table", "column"),
    [
        ("Wort,Grad\ndork,1\ntwit,2", 1),
        ("1,dork\n2,twit", 2),
        ("id,spelling,lemma,category\n1,dork,a,rude\n2,twit,b,rude", 2),
        ("dork,insult,Mild,1,en\ntwit,insult,Strong,2,en", 1),
        ("dork,insult,1\ntwit,insult,2,old", 1),
    ],
)
def test_a_table_is_never_split_into_loose_words(table, column):
    with pytest.raises(WhichColumn) as question:
        words(table)
    assert "“dork”" in question.value.samples[column]
    assert words(table, Answer(column)) == ["dork", "twit"]


def test_another_tables_own_categories_are_ignored():
    found = read_word_list("Swear words\n\ntext,category,rating\ndork,general insult,1")
    assert found.entries == (WordEntry("dork"),)


def test_a_ragged_list_is_still_a_list():
    assert words("dork, twit, oaf\nloser\nnitwit, clot") == [
        "dork",
        "twit",
        "oaf",
        "loser",
        "nitwit",
        "clot",
    ]


def test_a_stricter_entry_that_has_expired_does_not_win():
    found = read_word_list("word,action,expires\ndork,warn,\ndork,block,2001-01-01")
    assert found.entries == (WordEntry("dork", action="warn"),)


MUTED = [
    {"value": "dork", "targets": ["content", "tag"], "expiresAt": "2030-12-31T00:00:00.000Z"},
    {"value": "twit", "targets": ["tag"], "actorTarget": "exclude-following"},
]
PREFERENCE = {"$type": "app.bsky.actor.defs#mutedWordsPref", "items": MUTED}
HIDDEN_POSTS = {"$type": "app.bsky.actor.defs#hiddenPostsPref", "items": ["at://x"]}


@pytest.mark.parametrize(
    "document", [MUTED, PREFERENCE, {"preferences": [HIDDEN_POSTS, PREFERENCE]}]
)
def test_bluesky(document):
    found = read_word_list(json.dumps(document))
    assert found.entries == (WordEntry("dork", expires_at=LAST_DAY), WordEntry("#twit"))
    assert "apply to everyone" in found.notes[0]


def test_discord():
    def rule(name, action, enabled=True, trigger_type=1, **metadata):
        fields = {"name": name, "enabled": enabled, "actions": [{"type": action}]}
        return fields | {"trigger_type": trigger_type, "trigger_metadata": metadata}

    rules = [
        rule("a", 1, keyword_filter=["dork*", "*"], allow_list=["dorking"], regex_patterns=["."]),
        rule("b", 2, keyword_filter=["*twit*"]),
        rule("c", 1, enabled=False, keyword_filter=["off"]),
        rule("d", 1, trigger_type=4, presets=[1]),
    ]
    found = read_word_list(json.dumps(rules))
    assert found.entries == (
        WordEntry("dork*", action="block"),
        WordEntry("*twit*", action="notify"),
    )
    assert found.allowed == ("dorking",)
    assert ["skipped" in note.lower() for note in found.notes] == [True] * 4


def test_objects_with_match():
    items = [
        {"id": "a", "match": "do*rk|twi*t*", "severity": 1},
        {"match": "x y", "tags": ["sexual"]},
    ]
    assert read_word_list(json.dumps(items)).entries == (
        WordEntry("dork"),
        WordEntry("twit"),
        WordEntry("x y", "sex"),
    )


KEYS = "match tags $type items value targets trigger_type trigger_metadata keyword_filter"
KEYS += " allow_list actions type phrase irreversible whole_word preferences"
json_values = st.recursive(
    st.none() | st.sampled_from([True, 1, 2, "dork|", "", "\ud800", "#mutedWordsPref"]),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS.split()), inner)
    ),
    max_leaves=8,
)


@settings(derandomize=True, deadline=None, max_examples=400, database=None)
@given(json_values)
def test_any_export_gives_clean_words_or_a_refusal(value):
    with suppress(FileError):
        assert all(clean_word(word) == word for word in words(json.dumps([value])))


@pytest.mark.parametrize(
    "written",
    [
        *("31 Dec 2030", "December 31st, 2030", "Tue, 31 Dec 2030 00:00:00 GMT", "31-dec-2030"),
        *("31/12/2030", "12/31/2030 12:00 AM", "31.12.2030", "2030/12/31", "20301231"),
        *("2030-12-31T01:00:00+01:00", "31st of December 2030", "30 Dec 2030 7:00 pm -05:00"),
    ],
)
def test_a_date_that_can_mean_one_day_only(written):
    assert read_moment(written) == LAST_DAY


@pytest.mark.parametrize(
    "written",
    ["01/02/2030", "1.2.2030", "31 Dec 30", "31 Feb 2030", "Dec 2030", "2030-31-12", "soon"],
)
def test_any_other_date_is_refused(written):
    with pytest.raises(ValueError, match="only one way"):
        read_moment(written)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("loser, freak,ugly, Loser,", ["loser", "freak", "ugly"]),
        ('"no, you", bad dog', ["no, you", "bad dog"]),
        ("笨蛋，白痴", ["笨蛋", "白痴"]),
        ("1,000 cuts", ["1,000 cuts"]),
        (";)", [";)"]),
    ],
)
def test_several_words_can_be_typed_at_once(typed, expected):
    assert split_typed_words(typed) == expected


def test_the_typed_word_that_cannot_be_used_is_named():
    with pytest.raises(ValueError, match=r"“\*” cannot be used"):
        split_typed_words("loser, *")
