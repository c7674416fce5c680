"""Each row is a filter, a message, and the text of every match. All are model-labelled."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from fwsite.matching import Match, Matcher

CASES = [
    line
    for file in sorted(Path(__file__).with_name("cases").glob("*.jsonl"))
    for line in file.read_text("utf-8").splitlines()
]


def matched(word, message, exact=False):
    matcher = Matcher([word], exact=[word] if exact else [])
    return [message[match.start : match.end] for match in matcher.find(message)]


def pairs(table):
    """Read lines of `filter: spelling, spelling` as (filter, spelling) pairs."""
    rows = (line.strip().split(": ", 1) for line in table.split("\n") if line)
    return [(word, spelling) for word, spellings in rows for spelling in spellings.split(", ")]


@pytest.mark.parametrize(
    "case", [json.loads(line) for line in CASES], ids=lambda case: case["kind"]
)
def test_reported_case(case):
    assert bool(matched(case["word"], case["message"])) == case["match"]


FORMS = """
    stab: stabs, stabbed, stabbing, STAB'S, stab’s
    hate: hates, hated, hating
    bully: bullies, bullied, bullying
    die: dies, died, dying
    knife: knives, knifed
    punch: punches, punched
    ass: asses
    panic: panicked, panicking
    murder: murdered, murdering
    kidnap: kidnapped
    quiz: quizzes, quizzed
    kill: killin, killz
    bad dog: bad dogs, bad dog's
    kill yourself: killing yourself
    바보: 바보야
    غبي: الغبي, والغبي
    טיפש: הטיפש
"""
DISGUISES = """
    idiot: ÍDÌÖT, i̶d̶i̶o̶t̶, id\u00adiot, i\u2060d\ufeffiot, id\x00iot, id\U000e0041iot, İDİOT, ıdıøt
    idiot: ⓘⓓⓘⓞⓣ, 𝕚𝕕𝕚𝕠𝕥, ɪᴅɪᴏᴛ, 🅸🅳🅸🅾🆃, 🇮🇩🇮🇴🇹, іdіоt, ΙDΙΟΤ, idiοts
    idiot: 1d10t, !d!ot, 1D107, id10ts, 1d1000t, idlot, IDlOT, id*ot, i***t, 1d*ot, id*ots
    idiot: id**io**t, id_io_t, id~~io~~t, id`io`t, id<b>io</b>t, id||io||t, i*d*i*o*t, id[b]iot
    idiot: iiidiot, idiooooot, iiddiioott, idiott, iidiot, idiotsss
    idiot: i d i o t, i.d.i.o.t, I-D-I-O-T, i. d. i. o. t, i  d  i  o  t, 1 d 1 0 t, i d i о t
    idiot: i d i o t s, i_d_i_o_t, i👏d👏i👏o👏t, i/d/i/o/t
    kill: k1ll, k111, ki11, k!ll, ki||, kiII, KiII, k1II, ki!!, k**l
    kill: kiiillll, 🇰🇮🇱🇱, k ! l l, k1lled
    loser: l0s3r, 1oser, Ioser, lo$er, looooser, |oser, l0$3r$, 10ser
    ass: a$$, @ss, @$$, a55, 4ss, asssss, a s s, a $ $, a*s
    god: gggoooddd
    sex: 53x, s3x, $ex
    duck: dvck, d@ck, duuck, du**
    дурак: ДУРАК, дурaк, дура\u0301к, дууурак, д у р а к, д*рак, дур@к
    сор: cор
    straße: STRASSE
    μαλάκας: ΜΑΛΑΚΑΣ
    كلب: كَلْب, كـلـب
    バカ: ﾊﾞｶ
    笨蛋: 笨 蛋, 笨\u200b蛋
    idiot: iidiots, idiotts, id-iot, id.iot, ʇoᴉpᴉ, ʇoıpı
    bad dog: ƃop pɐq, BadDog
    바보: 바 보, 바1보, 바ㅋ보, 바@보야
    笨蛋: 笨@蛋, 笨!蛋, 笨🥚蛋
    ばか: バカ
    kill: ˥˥IꞰ, kiӏӏ
    черт: чёрт
    كثيف: کثیف
    bad dog: b4d d0g, b a d d o g, b.a.d d.o.g, bad\u200bdog, bad d o g, baaad dooog
"""
PHRASES_AND_SIGNS = """
    bad dog: bad-dog, bad \t dog, bad\u00a0dog, bad\u3000dog, bad‑dog, bad_dog, bad** **dog
    hot-dog: hot dog, hot-dogs
    cat & dog: cat&dog, cat  &  dogs
    you're bad: you’re bad, youre bad
    don't: DON’T
    C++: c++, Ｃ＋＋
    $GME: $gme
    :): :)
    f***: F***
    420: 420
    🖕: 🖕, 🖕🏽
    ❤️: ❤, ❤️
    🇺🇸: 🇺🇸
    idiot*: idiot, idiotic, 1d10tic, idiooootic, id*otic, i d i o t i c
    *dog: bulldog, bulldogs, bulld0g
    *dog*: hotdogging, x7dog9q
    hate*: hateful, hating
    bad dog*: bad doggy
    #dog*: #dogsofinstagram
"""
INNOCENT = """
    hat: hated, hating, hate, that
    scar: scared, scaring, scary
    car: caring, cared, cares
    but: butter, butted, butt
    hop: hoping, hoped
    new: news
    see: seed
    wick: wicked
    hi: his, hi5ve
    us: uses, bus
    unit: united
    sing: singed
    cops: copses
    the: thing
    with: within
    can: can't, can’t
    re: you're
    hell: he'll, he’ll, he`ll, hello, shell, he11o
    well: we'll, we!!
    ill: I'll, III, sk!ll
    ass: as, 455, 45s, $455, 4.55, 4 5 5, a s s i g n, c l a s s, cl@ss, a$$ume, as*, **as**, a's
    ass: has s, cl**ass**, **ass**ignment, ****, a***, $$$
    god: good, g00d, goooood, g o o d, gooddd, go d
    loser: looser, closer
    diner: dinner
    kill: s**kill**ful, s\u200bkill, s k i l l, kilo, ki ll, k*l, ****
    shit: *hit*, s hit
    fall: FAIL, fail
    lice: Ice
    ale: a 1/3 share
    boom: 600ms
    sos: 50s
    dog: hot🌭dogma, 3dog4, do g, d.og, do-gooder
    cop: сор, СОР
    pot: рот
    сор: cop
    мой: мои
    かき: かぎ, がき
    कम: काम, कमी
    หม: หมู
    hot dog: hot; dog, hot! Dog, hot - dog, shot dog, hot dogma
    the rapist: therapist
    C++: abc++, C+, C + +
    $GME: GME, $GMEX
    #dog: dog, #dogma
    a$$: a$$ume
    🇺🇸: 🇦🇺🇸🇪
    care: 🇨🇦🇷🇪
    loser: #CloserToHome
    donald: McDonald
    ass: clASS, ClAsS
    笨蛋: 笨！蛋, 笨。蛋, 笨、蛋
    バカ: 食べてばかり
    👍🏿: 👍🏻
    *dog: dogma
"""


@pytest.mark.parametrize(("word", "spelling"), pairs(FORMS + DISGUISES + PHRASES_AND_SIGNS))
@pytest.mark.parametrize("frame", ["{}", "Oh, {} again.", "Maße… ({})"])
def test_the_span_covers_the_whole_spelling(word, spelling, frame):
    assert matched(word, frame.format(spelling)) == [spelling]


@pytest.mark.parametrize(("word", "spelling"), pairs(INNOCENT))
def test_no_false_alarm(word, spelling):
    assert matched(word, f"so {spelling} then") == []


@pytest.mark.parametrize(
    ("word", "message", "expected"),
    [
        ("idiot", "you are a i d i o t", ["i d i o t"]),
        ("dog", "u r a d.o.g", ["d.o.g"]),
        ("dog", "it's a d o g!", ["d o g"]),
        ("kill", "I k i l l u", ["k i l l"]),
        ("idiot", "**1d10t**!!", ["1d10t"]),
        ("idiot", "hey!1d10t", ["1d10t"]),
        ("idiot", "@idiot_99 and 7idiot", ["idiot", "idiot"]),
        ("loser", "l0ser123", ["l0ser"]),
        ("kill", "k!ll!", ["k!ll"]),
        ("kill", "kill™", ["kill"]),
        ("kill", "kill*you", ["kill"]),
        ("loser", "#LoserOfTheYear", ["Loser"]),
        ("loser", "#TotalL0ser2030", ["L0ser"]),
        ("loser", "@TotalLoser99", ["Loser"]),
        ("stupid", "youAreSTUPID", ["STUPID"]),
        ("笨蛋", "笨\n蛋", ["笨\n蛋"]),
        ("笨蛋", "我太笨\n蛋糕烤坏了", []),
        ("ɔdɔ", "me ɔdɔ", ["ɔdɔ"]),
        ("dog", "my_dog_rex", ["dog"]),
        ("dog", "<b>dog</b>", ["dog"]),
        ("idiot", "l'idiot, 'idiot'", ["idiot", "idiot"]),
        ("idiot", "你是idiot吗", ["idiot"]),
        ("ばか", "おまえはばかだ", ["ばか"]),
        ("โง่", "คุณโง่มาก", ["โง่"]),
        ("🐶", "a🐶🐶b", ["🐶", "🐶"]),
        ("ha ha", "ha ha ha", ["ha ha", "ha ha"]),
        ("dog", "\ud800 dog \x00 dog\udfff", ["dog", "dog"]),
    ],
)
def test_neighbours_stay_outside_the_span(word, message, expected):
    assert matched(word, message) == expected


def test_overlapping_filters_are_all_reported_in_order_as_passed():
    found = Matcher(["Dog", "hot dog", "dog*", "hot", "Dog"]).find("hot dogs")
    assert found == [
        Match("hot", 0, 3),
        Match("hot dog", 0, 8),
        Match("Dog", 4, 8),
        Match("dog*", 4, 8),
    ]


@pytest.mark.parametrize("spelling", ["kill", "KILL", "ｋｉｌｌ"])
def test_exact_spelling_ignores_case_and_width(spelling):
    assert matched("kill", f"é {spelling}!", exact=True) == [spelling]


@pytest.mark.parametrize("spelling", ["kills", "k1ll", "kíll", "k i l l", "kiiill", "s\u200bkill"])
def test_exact_spelling_has_no_forms_or_disguises(spelling):
    assert matched("kill", spelling, exact=True) == []


def test_exact_and_ordinary_filters_mix():
    matcher = Matcher(["rosé", "dog"], exact=["rosé", "not a filter"])
    assert matcher.find("rose\u0301 d0gs rose") == [Match("rosé", 0, 5), Match("dog", 6, 10)]


def test_filters_with_nothing_to_look_for_never_match():
    assert Matcher(["", " ", "*", "* *", "\u200b"]).find("any * text \u200b") == []


def test_threads_share_a_matcher():
    matcher = Matcher(["idiot", "kill"])
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(matcher.find, ["1d10t k*ll"] * 40))
    assert results == [[Match("idiot", 0, 5), Match("kill", 6, 10)]] * 40
