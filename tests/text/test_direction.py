import pytest

from fwsite.matching import Matcher
from fwsite.text import read

RLO, LRO, RLE, PDF, RLM = "\u202e", "\u202d", "\u202b", "\u202c", "\u200f"
LRI, RLI, PDI = "\u2066", "\u2067", "\u2069"


@pytest.mark.parametrize(
    ("typed", "seen"),
    [
        (f"{RLO}uoy llik lliw I", "i will kill you"),
        (f"an id{RLO}toi{PDF}, yes", "an idiot, yes"),
        (f"{RLO}evil{PDF} music", "live music"),
        (f"{RLO}eno\ntwo", "one\ntwo"),
        (f"{RLO}t{LRO}dio{PDF}i", "idiot"),
        (RLM + RLM.join("toidi"), "idiot"),
        (RLI + "".join(f"{LRI}{letter}{PDI}" for letter in "resol"), "loser"),
        (f"{RLO}t01d1", "1d10t"),
        (f"{RLE}plain words stay{PDF}", "plain words stay"),
        (f"{PDI}{PDF}stray", "stray"),
        (f"{RLM}שלום לכל החברה", "שלומ לכל החברה"),
        (f"he said {RLI}مرحبا بكم{PDI} twice", "he said مرحبا بكم twice"),
        (f"{LRO}שפיט", "טיפש"),
    ],
)
def test_text_is_read_in_the_order_in_which_it_is_shown(typed, seen):
    assert read(typed).text == seen


def test_a_reversed_word_is_found_where_it_was_typed():
    text = f"so {RLO}toidi na ma I{PDF}!"
    for exact in ([], ["idiot"]):
        (match,) = Matcher(["idiot"], exact=exact).find(text)
        assert text[match.start : match.end] == "toidi"


def test_controls_alone_or_nested_too_deep_do_no_harm():
    assert read(RLO).text == ""
    assert "idiot" in read((RLO + LRO) * 200 + PDF * 400 + "idiot").text
