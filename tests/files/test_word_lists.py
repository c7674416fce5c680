import io
import json
import zipfile
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from fwsite.files.entries import WordEntry
from fwsite.files.errors import FileError
from fwsite.files.tables import MAX_FILE_BYTES
from fwsite.files.word_lists import entry_to_json, read_word_list, write_csv
from fwsite.matching import MAX_WORDS, InvalidWord, clean_word, word_key
from fwsite.vocabulary import ACTIONS, WORD_CATEGORIES

seeded = settings(derandomize=True, deadline=None, max_examples=150, database=None)

SAMPLES = sorted((Path(__file__).parent / "cases" / "lists").iterdir())
CLEAN = "word,category\nkill,violence\nimbécile,offensive\n"
EXPECTED = (WordEntry("kill", "violence"), WordEntry("imbécile", "offensive"))


def words(data):
    return [entry.word for entry in read_word_list(data).entries]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(out := io.BytesIO())
    return out.getvalue()


def policy(**keys):
    return json.dumps({"fwsite_policy": 1, **keys}, indent=1)


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_every_sample_gives_the_same_words(path):
    assert words(path.read_bytes()) == ["kill", "bad dog", "idiot", "imbécile", "loser"]


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
def test_any_encoding(encoding):
    assert read_word_list(CLEAN.encode(encoding)).entries == EXPECTED


def test_a_guessed_encoding_is_noted():
    assert "Western European" in read_word_list(CLEAN.encode("cp1252")).notes[0]
    assert read_word_list(CLEAN.encode()).notes == ()


@pytest.mark.parametrize(
    "text",
    [
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        CLEAN.replace("\n", "\r"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Our words, for class 7B\n\n" + CLEAN,
        f"```csv\n{CLEAN}```\n",
        ",,\n,Category ,WORD\n,Violence,kill\n,,\n,OFFENSIVE,imbécile\n",
        "Notes,Keyword,Category\nold,kill,violence\n,imbe\u0301cile,offensive",
        "text,category\nkill,violence\nimbécile,offensive",
        "kill,violence\nimbécile,offensive",
        "Class 7B filter words\nviolence;kill\noffensive;imbécile",
    ],
)
def test_any_layout(text):
    assert read_word_list(text).entries == EXPECTED


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("kill, hate, idiot", ["kill", "hate", "idiot"]),
        ("word, class, idiot", ["word", "class", "idiot"]),
        ("kill; bad dog; idiot;", ["kill", "bad dog", "idiot"]),
        ("bad dog\nword\nhate", ["bad dog", "word", "hate"]),
        ("Class 7B\n\nWord\nkill", ["kill"]),
        ("Banned in class:\nkill", ["kill"]),
        ("# ours\n#dog\nki|l", ["#dog", "ki|l"]),
        ("- kill\n- bad dog", ["kill", "bad dog"]),
        ('"no, you"\nkill', ["no, you", "kill"]),
        ("笨蛋，白痴", ["笨蛋", "白痴"]),
        ("kill,***,true\nidiot\nloser,,false", ["kill", "idiot", "loser"]),
        ("Our list\n\nfalse,,kill\nfalse,,idiot", ["kill", "idiot"]),
        ('["kill", "bad dog"]', ["kill", "bad dog"]),
        ("[deleted]\nkill", ["[deleted]", "kill"]),
        (" \n", []),
    ],
)
def test_lists_without_columns(text, expected):
    assert words(text) == expected


def test_duplicates_are_set_aside_with_their_lines():
    found = read_word_list("kill\nbad dog\n\nKILL\nBad  Dog")
    assert [entry.word for entry in found.entries] == ["kill", "bad dog"]
    assert [(e.word, e.line) for e in found.duplicates] == [("KILL", 4), ("Bad Dog", 5)]


def test_discourse_options_that_have_no_counterpart_are_noted():
    notes = read_word_list("kill,hug,true\n").notes
    assert [note.split()[0] for note in notes] == ["Replacements", "“Case-sensitive”"]


def test_mastodon_api_form():
    keywords = [{"keyword": "cat", "whole_word": False}, {"keyword": "dog", "whole_word": True}]
    group = {"filter_action": "warn", "expires_at": "2030-01-02T03:04:05.000Z"}
    expiry = datetime(2030, 1, 2, 3, 4, 5, tzinfo=UTC)
    assert read_word_list(json.dumps([{**group, "keywords": keywords}])).entries == (
        WordEntry("*cat*", action="warn", expires_at=expiry),
        WordEntry("dog", action="warn", expires_at=expiry),
    )


def test_a_policy_file_keeps_its_allowed_words_and_document():
    found = read_word_list(policy(allowed=["hot  dog", "Hot dog"], rules=[]))
    assert found.allowed == ("hot dog",)
    assert found.policy["rules"] == []


def test_a_workbook_is_read_from_the_sheet_with_the_header():
    rows = [["Title"], [], ["Word", "Expires"], [420, datetime(2030, 1, 2)]]
    found = read_word_list(workbook(cover=[["hello"]], list=rows))
    assert found.entries == (WordEntry("420", expires_at=datetime(2030, 1, 2, tzinfo=UTC)),)
    assert found.entries[0].line == 4


def zip_bomb():
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * (9 * MAX_FILE_BYTES))
    return out.getvalue()


REFUSALS = {
    "Line 3: “rude” is not a category": "word,category\na1,hate\nb1,rude",
    "Line 2: “ban” is not an action": "word,action\nkill,ban",
    "Line 2: the word is missing": "word,category\n,hate",
    "Line 2: “01/02/2030” is not a date": "word,expires\nkill,01/02/2030",
    "Line 2: “maybe” is neither": "word,exact\nkill,maybe",
    "Line 2 has more cells": "word,category\nno,hate,you",
    "Line 1: the columns “word” and “Keyword”": "word,Keyword,category\na,b,hate",
    "Line 1: no column is headed": "category\nhate",
    "Line 1: it is unclear which column": "kill;rude\nidiot;mean",
    "Line 2 has a quotation mark": 'kill\n"idiot\nloser',
    "Line 1 has a cell that runs over": '"kill\nidiot"\nloser',
    "Line 2: .* would match everything": "kill\n*",
    "Line 2: .* at most 100": "kill\n" + "a" * 101,
    "Line 2 holds the spreadsheet error": "kill\n#NAME?",
    "Line 2 holds a character that is damaged": "é\n".encode() + b"\xe9",
    "Line 2 is not valid JSON": '{"fwsite_policy": 1,\n oops}',
    "Line 5 .word 1.: “x” is not a category": policy(words=[{"word": "a", "category": "x"}]),
    "has to be a list": policy(words="kill"),
    "version “2”": '{"fwsite_policy": 2}',
    "neither a policy file": '{"hello": 1}',
    "nested too deeply": "[" * 100_000,
    "PDF": b"%PDF-1.7",
    "web page": "<!DOCTYPE html>",
    "not an Excel workbook": b"PK\x03\x04 broken",
    "could both be the list": workbook(one=[["kill"]], two=[["idiot"]]),
    "unpacks to more than 16 MB": zip_bomb(),
    "larger than 2 MB": b"a" * (MAX_FILE_BYTES + 1),
    "can have 10,000": "\n".join(f"w{number}" for number in range(MAX_WORDS + 1)),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_refusal_names_the_line_and_the_cause(message):
    with pytest.raises(FileError, match=message):
        read_word_list(REFUSALS[message])


def test_the_longest_list_is_accepted():
    assert len(words(",".join(f"w{number}" for number in range(MAX_WORDS)))) == MAX_WORDS


def read_back(entries):
    from_csv = read_word_list(write_csv(entries)).entries
    from_json = read_word_list(policy(words=[entry_to_json(entry) for entry in entries])).entries
    return list(from_csv), list(from_json)


def test_awkward_words_export_safely_and_come_back():
    awkward = ["=x", "-1", "@a", "+b", "'x", "'=x", "word", "a, b", 'a "b"', "a;=b", "# c", "#N/A"]
    entries = [WordEntry(word) for word in awkward]
    lines = write_csv(entries).decode("utf-8-sig").splitlines()
    assert not any(line.lstrip('"')[0] in "=+-@" for line in lines)
    assert read_back(entries) == (entries, entries)
    assert read_back([]) == ([], [])


@st.composite
def filter_words(draw):
    with suppress(InvalidWord):
        return clean_word(
            draw(st.text(min_size=1, max_size=8) | st.text("a,;\t'\"=|#* ", max_size=6))
        )
    return assume(False)


any_entry = st.builds(
    WordEntry,
    filter_words(),
    st.sampled_from([None, *WORD_CATEGORIES]),
    st.sampled_from([None, *ACTIONS]),
    st.booleans(),
    st.none() | st.datetimes(timezones=st.just(UTC)),
    st.sampled_from([None, (), ("ann",), ("-bo", "cy_1")]),
)


@seeded
@given(st.lists(any_entry, max_size=4, unique_by=lambda entry: word_key(entry.word)))
def test_any_export_comes_back_unchanged(entries):
    assert read_back(entries) == (entries, entries)


LIST_PIECES = ["word", "category", "hate", "false", "kill", "# ", "sep=", *',,;\t|"\n\n :*']
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.sampled_from(["kill", "", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(
            st.sampled_from(
                ["words", "word", "keywords", "keyword", "allowed", "only_for", "phrase"]
            ),
            inner,
        )
    ),
    max_leaves=6,
)


@settings(seeded, max_examples=400)
@given(
    st.binary(max_size=40)
    | st.lists(st.sampled_from(LIST_PIECES)).map("".join)
    | json_values.map(json.dumps)
    | json_values.map(lambda value: policy(words=value, allowed=value))
)
def test_any_input_gives_clean_words_or_a_sentence(data):
    try:
        found = words(data)
    except FileError as error:
        assert str(error).encode().endswith(b".")
    else:
        assert found == [clean_word(word) for word in found]


def test_where_a_filter_applies_survives_both_exports():
    entries = tuple(WordEntry(f"dog{to}", applies_to=to) for to in ("wall", "reading", "both"))
    policy = json.dumps({"fwsite_policy": 1, "words": list(map(entry_to_json, entries))})
    assert read_word_list(write_csv(entries)).entries == read_word_list(policy).entries == entries
    assert read_word_list("word,category\ndog,hate").entries[0].applies_to == "both"
    with pytest.raises(FileError, match=r"Line 2.*wall, reading, both"):
        read_word_list("word,applies to\ndog,garden")
