"""A database at schema 0001, with rows as that release wrote them."""

import pytest
from sqlalchemy import MetaData

from fwsite.backups.rows import opened
from fwsite.models import schema
from fwsite.models.base import utcnow
from fwsite.settings import read_settings
from fwsite.vocabulary import SCORE_NAMES
from fwsite.wall.late_scores import score_some
from tests.driver import INSULT, KIND, QUICK_HASH, words

LOW = dict.fromkeys(SCORE_NAMES, 0.01)
HIGH = LOW | {"offensive": 0.99}


def released_rows():
    now = utcnow().replace(tzinfo=None)
    member = {"password_hash": QUICK_HASH, "login_token": "t", "joined_at": now}
    member |= dict.fromkeys(("bio", "gender", "course", "politics", "topic"), "")
    member |= {"is_suspended": False, "is_demo": False, "hidden_attributes": []}
    member |= {"read_audience": "members", "post_audience": "friends", "reveal_words": True}
    member |= {"risky_links": "warn", "pictures": "allow", "warn_after": 3, "policy_version": 1}
    for username, name in (("ann", "Ann"), ("bob", INSULT)):
        own = {"username": username, "email": f"{username}@example.org", "religion": "Quaker"}
        yield (
            "members",
            member | own | {"name": name, "folded_name": name, "is_admin": name == "Ann"},
        )
    link = {"asking": True, "blist": False, "barred": False, "type": "friend", "trust": 0.5}
    for sender, getter in ((1, 2), (2, 1)):
        yield "friendships", link | {"sender_id": sender, "getter_id": getter, "date": now}
    for name, level, action in (
        ("offensive", 0.7, "block"),  # the switch
        ("offensive", 0.5, "block"),  # an imported copy of Strict
        ("offensive", 0.95, "hold"),
        ("political", 0.9, "hold"),
    ):
        rule = {"when": {"class": name, "min": level}, "action": action, "tolerance": 0.1}
        yield "rules", {"owner_id": 1, "kind": "filter", "definition": rule}
    word = {"word": "whale", "key": "whale", "category": "other", "action": "block"}
    yield "filter_words", word | {"owner_id": 1, "exact": False, "hits": 0}
    for number, (wall, body, outcome, scores, more) in enumerate(
        [
            (2, KIND, "published", LOW, {}),
            (2, "scored as rude", "published", HIGH, {}),
            (2, "See you on ******", "changed", HIGH, {}),
            (1, "approved", "held", HIGH, {"decision": "approved"}),
            (2, "a picture", "published", LOW, {"texts": {"picture": "a whale"}}),
            (2, INSULT, None, None, {}),
        ],
        start=1,
    ):
        sent = {"wall_id": wall, "author_id": 2, "created_at": now}
        picture = "a.webp" if "texts" in more else None
        yield "posts", sent | {"body": body, "alt_text": "", "warning": "", "picture": picture}
        attempt = {"kind": "post", "counts_elsewhere": False, "fingerprint": "", "post_id": number}
        if outcome:
            yield "attempts", sent | attempt | {"outcome": outcome, "scores": scores} | more
    yield "posts", sent | {"body": "a comment", "alt_text": "", "warning": "", "parent_id": 1}


@pytest.fixture
def upgraded(tmp_path, database_url, make_site):
    given = {"FWSITE_INSTANCE": str(tmp_path / "state"), "FWSITE_DATABASE_URL": database_url}
    with opened(read_settings(given).database_url) as engine:
        schema.upgrade(engine, to="0001")
        released = MetaData()
        released.reflect(engine)
        with engine.begin() as connection:
            for table, row in released_rows():
                connection.execute(released.tables[table].insert(), row)
    ann = make_site().visitor()
    ann.sign_in("ann")
    ann.name = "ann"
    return ann


def test_old_posts_and_names_meet_the_readers_filters(upgraded):
    def home():
        return [text.text for text in upgraded.page("/").select(".text")]

    assert upgraded.site.count("posts") == 7
    assert "scored as rude" not in home()
    with upgraded.site.app.app_context():
        assert (score_some(), score_some()) == (True, False)
    assert home() == ["approved", "See you on ******", KIND, "a comment"]
    assert "idiot" not in upgraded.get("/").text


def test_an_upgraded_site_keeps_its_ways_and_is_offered_house_rules(upgraded):
    assert "Quaker" in upgraded.read("/u/ann")
    assert upgraded.write(upgraded, INSULT).status_code == 303
    upgraded.do(upgraded.page("/admin/").select_one(".alert form")["action"])
    assert upgraded.write(upgraded, INSULT + "!").status_code == 422


def test_the_switches_own_the_rules_that_they_steered(upgraded):
    upgraded.do("/filters/rules/preset", preset="off")
    rules = upgraded.page("/filters/rules").select(".list-group-item > p")
    assert [words(rule).split()[0] for rule in rules] == ["Paused", "Paused", "Hold", "Hold"]
