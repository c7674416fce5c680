import json
from datetime import timedelta

import pytest

from fwsite.models.backup_record import record_good_backup
from fwsite.models.base import utcnow
from tests.driver import INSULT, KIND, table, words


@pytest.fixture
def busy(owner, friend):
    kill = owner.add_filter("walrus", "violence")
    owner.add_filter("newt", "hate", action="mask")
    friend.add_filter("toad", "hate")
    for text in ("walrus, walrus, secretplan", "a newt", INSULT, KIND):
        friend.write(owner, text)
    return kill


def slices(page, chart):
    (pie,) = json.loads(page.select_one(f"#{chart}")["data-figure"])["data"]
    return dict(zip(pie["labels"], pie["values"], strict=True))


def test_the_pies_and_their_tables_agree(admin, busy):
    page = admin.page("/admin/")
    assert slices(page, "filters-pie") == {"Violence": 1, "Hate": 2}
    hits = table(page, "hits-table")
    assert (hits["Violence"][0], hits["Hate"][0], hits["Offensive"]) == (2, 1, [0, 1, 1])
    del hits["Total"]
    assert slices(page, "hits-pie") == {name: row[2] for name, row in hits.items() if row[2]}
    assert slices(admin.page("/admin/?hits=word"), "hits-pie") == {"Violence": 2, "Hate": 1}
    outcomes = {"Published": [1], "Changed": [1], "Held": [0], "Blocked": [2], "Total": [4]}
    assert table(page, "outcomes-table") == outcomes


def test_deleting_a_filter_keeps_its_hits(owner, admin, busy):
    owner.do("/filters/words/bulk", ids=busy, do="delete")
    owner.do("/filters/words/bulk", all="1", do="change", category="sex")
    page = admin.page("/admin/")
    assert slices(page, "filters-pie") == {"Hate": 1, "Sex": 1}
    assert table(page, "hits-table")["Violence"][0] == 2


def test_the_date_range_and_the_export(owner, friend, admin, busy, time_machine):
    time_machine.move_to(timedelta(days=2))
    friend.write(owner, KIND)
    today = utcnow().date()
    assert table(admin.page(f"/admin/?from={today}"), "outcomes-table")["Total"] == [1]
    assert admin.get(f"/admin/counts.csv?from={today}").text.splitlines() == [
        "day,kind,name,count", f"{today},outcome,published,1",
        ",filter,hate,2", ",filter,violence,1",
    ]  # fmt: skip
    assert admin.get("/admin/?from=soon").status_code == 400


def test_the_admin_sees_numbers_and_no_private_text(admin, busy):
    assert "Filters: 1 Sent: 1 published, 1 changed, 0 held, 2 blocked" in admin.read(
        "/admin/members"
    )
    for page in ("", "members", "words", "log", "learning", "counts.csv", "words/policy.json"):
        assert not any(w in admin.get(f"/admin/{page}").text for w in ("walrus", "secretplan"))
    assert admin.get(f"/admin/words/{busy}").status_code == 404


def test_site_words_apply_to_every_wall_and_to_names(site, owner, friend, admin):
    admin.import_list("word,category\nwalrus,vulgar\n", "/admin/words")
    assert [m.write(owner, "a w4lrus").status_code for m in (friend, owner)] == [422, 422]
    for path, fields in (
        ("/profile", {"name": "The Walrus"}),
        ("/profile", {"name": "F", "bio": "I love walruses"}),
        ("/filters/wall", {"topic": "walrus"}),
        ("/register", {"username": "BigWalrus"}),
        ("/register", {"username": "big_walrus7"}),
    ):
        assert "is not allowed on this site" in words(friend.post(path, **fields))
    assert "import site words" in admin.read("/admin/log")


def test_plotly_is_served_compressed_and_cached_on_chart_pages_only(admin):
    source = admin.page("/admin/").select_one("script[src*=plotly]")["src"]
    script = admin.get(source, headers={"Accept-Encoding": "gzip"})
    assert (script.content_encoding, script.cache_control.max_age) == ("gzip", 31536000)
    assert "plotly" not in admin.get("/admin/members").text


def test_the_dashboard_says_when_the_last_good_backup_was_made(site, admin):
    assert "No backup has been made" in admin.read("/admin/")
    record_good_backup(site.folder)
    assert "Last good backup" in admin.read("/admin/")
