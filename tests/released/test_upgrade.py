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
    link = {"source": "link", "action": "notify", "detail": "Link to secret.example.", "spans": []}
    edit = {"wall_id": 1, "kind": "edit", "outcome": "published", "post_id": None, "scores": LOW}
    yield "attempts", sent | attempt | edit | {"reason_data": [link]}
    example = {"reporter_id": 1, "labels": {}, "status": "shared", "created_at": now}
    for attempt_id in (2, 3):
        yield "label_reports", example | {"attempt_id": attempt_id, "text": "an example"}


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
            connection.exec_driver_sql("DELETE FROM label_reports WHERE id = 2")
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


def test_an_old_post_can_be_reported_removed_and_learned_from(upgraded):
    assert "Nobody is alerted" in upgraded.read("/help")
    case = upgraded.report("/posts/1")
    upgraded.decide(case, "remove")
    assert KIND not in upgraded.read("/u/bob")
    upgraded.do(f"{case}/example")
    examples = upgraded.site.sql("SELECT id, attempt_id, text FROM label_reports ORDER BY id")
    assert examples == [(1, 2, "an example"), (3, None, KIND)]  # a deleted id is not used again


def test_old_edits_stop_counting_and_erased_links_go(upgraded):
    assert upgraded.site.sql("SELECT kind FROM attempts WHERE NOT counts_for_bans") == [("edit",)]
    log = upgraded.read("/filters/log")
    assert "A link." in log
    assert "secret.example" not in log


def test_old_posts_can_be_found_and_liked(upgraded):
    assert [text.text for text in upgraded.page("/search?q=library").select(".text")] == [KIND]
    upgraded.do("/posts/1/like")
    assert upgraded.site.count("likes") == 1
    assert upgraded.site.count("site WHERE checklist_done AND NOT everyone_is_classmate") == 1
