import json
from datetime import timedelta

import pytest

from fwsite.housekeeping import erase_old
from fwsite.models.base import utcnow
from tests.driver import INSULT, form_values, soup, words


def test_a_filter_catches_case_punctuation_and_plurals(owner, friend):
    owner.add_filter("kill", "violence")
    owner.set_policy(ban_rules=[])
    texts = ["Kill", "KILLS", "kill.", "KILL*", "skillful"]
    assert [friend.write(owner, text).status_code for text in texts] == [422] * 4 + [303]
    assert "4 hits" in owner.read("/filters/words")


def test_the_warning_names_the_category_and_marks_the_words(owner, friend):
    owner.add_filter("dog", "offensive")
    page = soup(friend.write(owner, "Bad <D0G>!"))
    assert [mark.text for mark in page.select("mark")] == ["D0G"]
    assert "Offensive" in words(page.select_one(".alert"))
    assert page.textarea.text == "Bad <D0G>!"


def test_the_owner_can_keep_the_word_secret(owner, friend):
    owner.add_filter("idiot", "offensive")
    owner.set_wall(reveal_words=[])
    alert = soup(friend.write(owner, INSULT)).select_one(".alert")
    assert "idiot" not in words(alert)
    assert "Offensive" in words(alert)


def test_a_filter_for_chosen_friends(site, owner, friend):
    owner.add_filter("dog", audience="chosen", friends=["friend"])
    owner.add_filter("cat")
    later = site.member("later").befriend(owner)
    assert [m.write(owner, "dog").status_code for m in (friend, later)] == [422, 303]
    assert later.write(owner, "cat").status_code == 422


def test_the_classifier_suggests_a_category(site, owner):
    for word in ("fuck", "teapot"):
        owner.do("/filters/words", word=word)
    assert site.sql("SELECT category FROM filter_words ORDER BY id") == [("vulgar",), ("other",)]


@pytest.mark.parametrize(
    ("word", "reason"),
    [(" DOG ", "already a filter"), ("*", "every"), ("x" * 101, "100")],
)
def test_a_bad_filter_is_refused_with_the_reason(site, owner, word, reason):
    owner.add_filter("dog")
    refused = owner.post("/filters/words", word=word, category="other")
    assert reason in words(soup(refused).select_one("#word-notes"))
    assert site.count("filter_words") == 1


def test_a_change_reaches_another_worker_by_the_next_message(make_site, owner, friend):
    elsewhere = make_site().visitor()
    elsewhere.sign_in("friend")
    assert elsewhere.write(owner, "a dog").status_code == 303
    word = owner.add_filter("dog")
    assert elsewhere.write(owner, "my dog").status_code == 422
    owner.do(f"/filters/words/{word}", word="cat", category="other")
    assert [elsewhere.write(owner, text).status_code for text in ("dog", "cat")] == [303, 422]
    owner.do("/filters/words/bulk", ids=word, do="delete")
    assert elsewhere.write(owner, "cat").status_code == 303


def test_a_filter_expires_and_an_edit_keeps_its_expiry(owner, friend, time_machine):
    path = f"/filters/words/{owner.add_filter('spoiler', expiry='week')}"
    owner.do(path, **form_values(owner.page(path)) | {"category": "political"})
    assert friend.write(owner, "spoiler").status_code == 422
    time_machine.move_to(timedelta(days=7, minutes=1))
    assert friend.write(owner, "spoiler").status_code == 303


def test_allowed_words(site, owner, friend):
    owner.add_filter("dog")
    owner.do("/filters/words/allowed", allowed="hot dog")
    assert friend.write(owner, "a hot dog").status_code == 303
    owner.do("/filters/words/allowed", remove=site.last_id("allowed_words"))
    assert friend.write(owner, "my hot dog").status_code == 422


def test_readers_never_receive_the_original_of_a_changed_message(owner, friend, stranger):
    owner.add_filter("walrus", action="mask")
    post = friend.publish(owner, "U are a walrus")
    assert "changed your message" in friend.read("/u/owner")
    assert stranger.wall(owner) == ["U are a ******"]
    assert "walrus" not in stranger.get(f"/posts/{post}").text


def test_warn_folds_and_notify_tells(owner, friend):
    owner.add_filter("election", "political", action="warn")
    owner.add_filter("party", action="notify")
    friend.publish(owner, "election party")
    fold = owner.page("/u/owner").select_one("article details:not([open])")
    assert words(fold) == "Content warning: Political election party"
    assert "asked to be told about" in owner.read("/inbox")


def test_the_log_explains_and_folds_the_text_until_it_is_erased(site, owner, friend):
    owner.add_filter("dog", "offensive")
    friend.write(owner, "private dog")
    entry = owner.page("/filters/log").article
    assert "Filter word “dog”" in words(entry)
    assert "private dog" in words(entry.select_one("details:not([open])"))
    for days, is_kept in ((29, True), (31, False)):
        with site.app.app_context():
            erase_old(utcnow() + timedelta(days=days))
        assert ("private" in owner.read("/filters/log")) == is_kept
    assert "1 hit" in owner.read("/filters/words")


def test_search_paging_and_bulk_changes(site, owner, friend):
    theirs = friend.add_filter("apple")
    owner.import_list(
        "word,category\n"
        + "".join(f"apple{c}{d},other\n" for c in "abcdefgh" for d in "abcdefgh")
        + "pear,sex"
    )
    assert len(owner.page("/filters/words?q=APPLE&page=2").select("[name=ids]")) == 14
    owner.do("/filters/words/bulk?q=apple", all="1", do="change", action="mask")
    assert site.count("filter_words WHERE action = 'mask'") == 64
    owner.do("/filters/words/bulk", ids=theirs, do="delete")
    owner.do("/filters/words/bulk?category=other", all="1", do="delete")
    assert site.sql("SELECT word FROM filter_words ORDER BY id") == [("apple",), ("pear",)]


def test_the_tester_stores_and_counts_nothing(site, owner, friend):
    owner.add_filter("dog", action="null", audience="chosen", friends=["friend"])
    verdict = words(
        soup(owner.post("/filters/tester", body="a dog", sender="friend")).select_one("#verdict")
    )
    assert "Changed" in verdict
    assert "a null" in verdict
    assert "Published" in words(owner.post("/filters/tester", body="a dog"))
    assert (site.count("attempts"), site.sql("SELECT hits FROM filter_words")) == (0, [(0,)])


def test_an_import_previews_first_and_reports_duplicates(site, owner):
    owner.add_filter("kill")
    preview = words(owner.preview("Kill\nidiot\nIDIOT\nloser\n"))
    assert "2 new filter words" in preview
    assert "left as they are (1): Kill" in preview
    assert "added once (1): IDIOT" in preview
    assert site.count("filter_words") == 1
    assert "2 new filter words" in words(
        owner.post("/filters/words/import", pasted="a cat, bad dog")
    )


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        ("word,category\ndog,other\ncat,rude\n", "Line 3"),
        ('{"fwsite_policy": 1, "words": [{"word": "dog"}], "rules": [{"action": 1}]}', "Rule 1"),
        ("dog\n" * 600_000, "2 MB"),
        ("\n".join(f"{'a b ' * 20}w{n}" for n in range(1300)), "50,000 words"),
    ],
    ids=["row", "rule", "size", "phrases"],
)
def test_a_bad_file_adds_nothing(site, owner, content, reason):
    refused = owner.preview(content)
    assert reason.lower() in words(soup(refused).select_one("#file-notes")).lower()
    assert site.count("filter_words") == 0


def test_an_import_is_all_or_nothing(site, owner):
    rules = [{"when": {"class": "hate", "min": n / 100}} for n in range(50)]
    policy = {"fwsite_policy": 1, "words": [{"word": "dog"}], "rules": rules}
    owner.import_list(json.dumps(policy), with_rules="add")
    assert "Nothing was imported" in owner.read("/filters/words/import")
    assert site.count("filter_words") == 0


def test_a_full_list_takes_no_more_and_exports_within_the_file_limit(site, owner, stranger):
    owner.import_list(
        "word,category\n" + "".join(f"filter word {n},other\n" for n in range(10_000))
    )
    assert "at most 10,000" in words(owner.post("/filters/words", word="dog", category="other"))
    stranger.import_list(owner.get("/filters/words/policy.json").data)
    assert site.count("filter_words") == 20_000


@pytest.mark.parametrize("export", ["export.csv", "policy.json"])
def test_exports_import_back_unchanged(owner, friend, stranger, export):
    owner.add_filter("=cmd", "hate", action="strip", exact="y", expiry="week")
    owner.add_filter("imbécile, toi", "offensive", audience="chosen", friends=["friend"])
    owner.do("/filters/words/allowed", allowed="hot dog")
    owner.do("/filters/rules/preset", preset="rewrite")
    owner.do(
        "/filters/bans/new",
        by_bans="y",
        at_least=2,
        ban_days=9,
        above=0.8,
        min_attempts=5,
        share_days=7,
        hours="",
        save="1",
    )
    exported = owner.get(f"/filters/words/{export}").data
    stranger.import_list(exported)
    assert stranger.get(f"/filters/words/{export}").data == exported
    assert b"\n=cmd" not in exported


def test_an_import_says_which_filters_catch_nobody(owner, friend):
    listed = "word,only_for\ndog,@Friend\ncat,absent\n"
    assert "catch nobody yet (1): cat" in words(owner.preview(listed))
    owner.import_list(listed)
    assert friend.write(owner, "dog").status_code == 422


def test_several_words_can_be_typed_at_once(site, owner):
    owner.add_filter("freak")
    owner.add_filter('loser, freak, ugly, "well, well"')
    added = [word for (word,) in site.sql("SELECT word FROM filter_words ORDER BY id")]
    assert added == ["freak", "loser", "ugly", "well, well"]
