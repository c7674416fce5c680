from hypothesis import given, settings
from hypothesis import strategies as st

from fwsite.matching import Matcher
from fwsite.text.folding import fold

seeded = settings(derandomize=True, deadline=None, max_examples=300, database=None)

FILTERS = [
    "ass",
    "kill",
    "dog",
    "Dogs",
    "don",
    "s",
    "bad dog",
    "hit*",
    "C++",
    ":)",
    "loser",
    "69",
    "*ill",
    "*og*",
    "$dog",
]
PIECES = [
    *("a", "s", "ss", "k", "i", "I", "l", "ll", "ki", "d", "o", "g", "dog", "kill", "oser", "bad"),
    *("don", "t", "hit", "C", "<b>", "[b]", "69", "**", " ", " ", " ", " ", " "),
    *"015$@!*_|+`'’.-:)\n\x00\u200b\u0301…“о🐶❤\ufe0f\u202e\u2067ʇ",
]
tricky_text = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
any_text = tricky_text | st.text(st.characters(), max_size=30)
plain_word = st.text("abcdefghijklmnopqrstuvwxyz", min_size=3, max_size=9)
MATCHER = Matcher(FILTERS)


@seeded
@given(tricky_text, st.sampled_from([" ; é", " ; 🐱\ufe0f", " ; привет", " ; \u202e"]))
def test_an_unusual_word_elsewhere_changes_no_match(text, ending):
    assert MATCHER.find(text + ending) == MATCHER.find(text + " ; x2x")


@seeded
@given(st.lists(any_text, max_size=4), any_text)
def test_any_filter_on_any_text_gives_ordered_spans_inside_it(words, text):
    found = Matcher([*words, *FILTERS], exact=words[:1]).find(text)
    assert all(0 <= match.start < match.end <= len(text) for match in found)
    assert found == sorted(set(found), key=lambda match: (match.start, match.end, match.word))


@seeded
@given(any_text)
def test_a_filter_matches_the_same_among_others_as_alone(text):
    alone = {match for word in FILTERS for match in Matcher([word]).find(text)}
    assert set(Matcher(FILTERS).find(text)) == alone


@seeded
@given(plain_word, st.sampled_from(["", "\u200b", "\u0301", " ", "."]), any_text)
def test_a_word_is_found_whatever_parts_its_letters(word, filler, before):
    spelling = filler.join(word.upper())
    text = f"{before}\nthen {spelling}, yes"
    spans = [text[match.start : match.end] for match in Matcher([word]).find(text)]
    assert spelling in spans


@seeded
@given(any_text)
def test_folded_positions_map_into_the_original_in_order(text):
    folded = fold(text)
    spans = [folded.span(i, i + 1) for i in range(len(folded.text))]
    assert spans == sorted(spans)
    assert all(0 <= start < end <= len(text) for start, end in spans)
