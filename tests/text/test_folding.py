import pytest

from fwsite.matching import fold
from fwsite.text.spelling import squeeze, undo_leet


@pytest.mark.parametrize(
    ("text", "folded"),
    [
        ("Plain, ASCII.\n", "plain, ascii.\n"),
        ("It’s ÍD\u200bIØT", "it's idiot"),
        ("𝐝ｏɢ", "dog"),
        ("dоg дурaк сор", "dog дурак сор"),
        ("мои\u0306 か\u3099 कुत्ता", "мой が कुत्ता"),
        ("kill™", "kill™"),
    ],
)
def test_fold(text, folded):
    assert fold(text).text == folded


def test_spans_map_back_across_growing_and_vanishing_characters():
    folded = fold("ß \u200bdo\u0301g\u0301!")
    assert folded.text == "ss dog!"
    assert [folded.span(0, 1), folded.span(3, 6), folded.span(7, 7)] == [(0, 1), (3, 8), (9, 9)]


def test_leetspeak_is_undone_in_words_but_not_in_numbers():
    assert [undo_leet("l0$3r"), undo_leet("455")] == ["loser", "455"]


def test_squeezing_leaves_double_letters():
    assert [squeeze("goodddd"), squeeze("goodddd", keep=1)] == ["goodd", "good"]
