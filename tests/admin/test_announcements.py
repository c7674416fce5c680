from datetime import timedelta

from fwsite.housekeeping import erase_old
from fwsite.models.base import utcnow
from tests.driver import INSULT, soup

NEWS = "The <b>walrus</b> trip is on Friday"


def test_an_announcement_is_on_every_home_until_dismissed(site, admin, owner, stranger):
    assert owner.page("/announcements").select(".empty")
    for _ in range(2):
        admin.do("/admin/announcements", body=NEWS)
    assert owner.read("/").count(NEWS) == 1
    for _ in range(2):
        owner.do("/announcements/1/dismiss")
    assert NEWS not in owner.read("/")
    assert NEWS in owner.read("/announcements")
    assert NEWS in stranger.read("/")
    assert NEWS not in site.visitor().read("/")
    admin.do("/admin/announcements/1/remove")
    assert NEWS not in stranger.read("/")
    log = admin.read("/admin/log")
    assert "pin an announcement" in log
    assert "take down an announcement" in log


def test_an_announcement_ends(site, admin, owner):
    admin.do("/admin/announcements", body="Short", days="1")
    admin.do("/admin/announcements", body=NEWS)
    with site.app.app_context():
        erase_old(utcnow() + timedelta(days=2))
    assert site.sql("SELECT body FROM announcements") == [(NEWS,)]
    site.sql("UPDATE announcements SET expires_at = '2020-01-01 00:00:00.000000'")
    assert NEWS not in owner.read("/")


def test_each_readers_filters_apply(admin, owner, stranger):
    owner.add_filter("walrus")
    stranger.add_filter("walrus", action="mask")
    admin.do("/admin/announcements", body=NEWS)
    assert "Friday" not in owner.read("/")
    assert "walrus" not in owner.glance("/announcements")
    assert NEWS in owner.read("/announcements")
    assert "Friday" in stranger.read("/")
    assert "walrus" not in stranger.read("/")


def test_only_safe_links_can_be_followed(admin, owner):
    admin.do("/admin/domains", pasted="dog.example")
    admin.do("/admin/announcements", body="Read https://example.org/a and https://dog.example/b")
    links = owner.page("/").select(".announcement .text a")
    assert [link["href"] for link in links] == ["https://example.org/a"]


def test_a_refused_announcement_keeps_its_text(site, admin):
    def is_refused(body):
        response = admin.post("/admin/announcements", body=body)
        return (response.status_code, soup(response).textarea.text.strip()) == (400, body)

    assert all(map(is_refused, ("", "x" * 2001, INSULT)))
    for week in range(5):
        admin.do("/admin/announcements", body=f"Reading for week {week}")
    assert is_refused(NEWS)
    assert site.count("announcements") == 5
