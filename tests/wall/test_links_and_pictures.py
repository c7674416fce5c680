import io
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest
from PIL import Image, ImageDraw, ImageFont

from fwsite.screening import ocr_available, screen_picture
from fwsite.wall import scanning
from tests.driver import soup, table, upload, words
from tests.running import wait_for
from tests.screening.drawing import photo, with_low_bits

RISKY = "http://paypal.com@203.0.113.9/login"
SAFE = "https://en.wikipedia.org/wiki/Wall"


def links(member):
    return [a["href"] for a in member.page("/u/owner").select("article .text a")]


def test_only_web_addresses_become_links(owner, friend):
    friend.publish(owner, f'See {SAFE}, not javascript:alert(1) or "><img src=x>')
    assert links(owner) == [SAFE]
    assert not owner.page("/u/owner").select("article img")


def test_a_risky_link_leads_to_a_warning_and_alerts_the_owner(owner, friend, admin):
    friend.publish(owner, f"Log in at {RISKY}")
    (warning_page,) = links(owner)
    assert "really leads to 203.0.113.9" in owner.read(warning_page)
    assert "risky link" in owner.read("/inbox")
    assert "Link to 203.0.113.9" in owner.read("/filters/log")
    assert table(admin.page("/admin/"), "findings-table")["Risky link"] == [1]


@pytest.mark.parametrize(("choice", "outcome"), [("hold", "held"), ("block", "blocked")])
def test_the_owner_can_hold_or_block_risky_links(site, owner, friend, choice, outcome):
    owner.set_wall(risky_links=choice)
    friend.write(owner, RISKY)
    assert site.sql("SELECT outcome FROM attempts") == [(outcome,)]


def test_the_admins_domain_lists(owner, friend, admin):
    friend.publish(owner, "https://old.dog.example/")
    admin.do("/admin/domains", pasted="127.0.0.1 localhost\n0.0.0.0 dog.example", listing="denied")
    admin.do("/admin/domains", pasted="good.dog.example", listing="allowed")
    assert "Open it anyway" not in owner.read(links(owner)[0])
    tries = ["www.dog.example", "bulldog.example", "good.dog.example"]
    assert [friend.write(owner, f"https://{host}/").status_code for host in tries] == [
        422,
        303,
        303,
    ]
    admin.do("/admin/domains/remove", domain="dog.example")
    assert friend.write(owner, "https://www.dog.example/").status_code == 303


def test_a_picture_is_served_to_readers_only_and_goes_with_its_post(site, owner, friend, stranger):
    owner.set_wall(read_audience="friends")
    post = friend.publish(owner, "", picture=upload(), alt_text="a gradient")
    image = owner.page("/u/owner").select_one("article img")
    assert image["alt"] == "a gradient"
    served = owner.get(image["src"])
    assert served.mimetype == Image.open(io.BytesIO(served.data)).get_format_mimetype()
    assert stranger.get(image["src"]).status_code == 404
    owner.do(f"/posts/{post}/delete")
    assert site.pictures() == []


def test_alt_text_is_filtered(site, owner, friend):
    owner.add_filter("dog")
    assert friend.write(owner, "look", picture=upload(), alt_text="a dog").status_code == 422
    assert site.pictures() == []


@pytest.mark.parametrize(("choice", "outcome"), [("hold", "held"), ("refuse", "blocked")])
def test_the_owner_can_hold_or_refuse_pictures(site, owner, friend, choice, outcome):
    owner.set_wall(pictures=choice)
    friend.write(owner, "look", picture=upload())
    assert site.sql("SELECT outcome FROM attempts") == [(outcome,)]


def with_hidden(text):
    return upload(with_low_bits(photo(), text.encode() + b"\0"))


def test_a_hidden_message_holds_the_post_and_is_shown_as_text(site, owner, friend, stranger):
    friend.write(owner, "look", picture=with_hidden("meet <b>me</b> behind the gym at nine"))
    assert "meet <b>me</b> behind the gym" in owner.read("/review")
    held = f"/review/{site.last_id('attempts')}"
    assert b"behind the gym" not in owner.get(f"{held}/picture").data
    assert stranger.get(f"{held}/picture").status_code == 404
    owner.do(f"{held}/reject")
    assert site.pictures() == []


def test_a_hidden_message_meets_the_filter(owner, friend):
    owner.add_filter("gym")
    assert friend.write(owner, "", picture=with_hidden("meet me behind the gym")).status_code == 422


@pytest.mark.skipif(not ocr_available(), reason="needs the ocr extra")
@pytest.mark.parametrize(("action", "outcome"), [("block", "blocked"), ("mask", "held")])
def test_visible_text_meets_the_filter(make_site, action, outcome):
    site = make_site(FWSITE_READ_PICTURES="1")
    owner = site.member("owner")
    friend = site.member("friend").befriend(owner)
    assert "Pictures are not read" not in owner.read("/filters/wall")
    owner.add_filter("walrus", action=action)
    image = Image.new("RGB", (640, 160), "white")
    ImageDraw.Draw(image).text((20, 40), "You are a walrus", "black", ImageFont.load_default(60))
    friend.write(owner, "look", picture=upload(image))
    assert site.sql("SELECT outcome FROM attempts") == [(outcome,)]


def test_the_filter_pages_say_when_pictures_are_not_read(owner):
    for path in ("/filters/wall", "/filters/words"):
        assert "Pictures are not read" in owner.read(path)


@pytest.mark.parametrize(
    ("content", "reason"),
    [(b"not a picture", "JPEG"), (b"\xff\xd8\xff" * 9_000_000, "10 MB")],
    ids=["damaged", "huge"],
)
def test_a_bad_file_is_refused_and_the_draft_kept(site, owner, content, reason):
    refused = owner.write(owner, "my draft", picture=(io.BytesIO(content), "cat.jpg"))
    assert (refused.status_code, soup(refused).textarea.text) == (400, "my draft")
    assert reason in words(soup(refused).select_one(".alert"))
    assert site.count("attempts") == 0


def test_a_failed_scan_holds_the_post(site, owner, friend, monkeypatch):
    tries = []

    def failing_once(data, filename, read_text):
        tries.append(read_text)
        if len(tries) == 1:
            raise RuntimeError("the engine crashed")
        return screen_picture(data, filename, read_text=False)

    monkeypatch.setattr(scanning, "screen_picture", failing_once)
    friend.write(owner, "look", picture=upload())
    assert "picture scan could not check" in owner.read("/review")


def test_scanning_holds_no_write_lock(site, owner, friend, monkeypatch, database_url):
    def writing_meanwhile(*arguments, **options):
        if database_url:
            assert (
                site.count(
                    "pg_locks WHERE locktype = 'advisory' AND database = "
                    "(SELECT oid FROM pg_database WHERE datname = current_database())"
                )
                == 0
            )
        else:
            with closing(sqlite3.connect(site.folder / "fwsite.db", timeout=0)) as other:
                other.execute("BEGIN IMMEDIATE")
        return screen_picture(*arguments, **options)

    monkeypatch.setattr(scanning, "screen_picture", writing_meanwhile)
    friend.publish(owner, "look", picture=upload())


def test_links_in_alt_text_are_judged_and_stripping_makes_none(owner, friend, admin):
    admin.do("/admin/domains", pasted="evil.example")
    described = friend.write(owner, "look", picture=upload(), alt_text="https://evil.example/")
    assert described.status_code == 422
    owner.add_filter("dog", action="strip")
    friend.publish(owner, "https://evil dog.example/x")
    assert owner.wall(owner) == ["https://evil ***.example/x"]


def test_waiting_pictures_leave_room_for_other_requests(site, monkeypatch):
    members = [site.member(f"m{n}") for n in range(scanning.MAX_PICTURES_AT_ONCE + 1)]
    screened, waiting, go_on = screen_picture(upload()[0].read(), read_text=False), [], Event()

    def slow_scan(*arguments, **options):
        waiting.append(1)
        go_on.wait(60)
        return screened

    monkeypatch.setattr(scanning, "screen_picture", slow_scan)
    last = members.pop()
    with ThreadPoolExecutor() as pool:
        uploads = pool.map(lambda m: m.write(m, "look", picture=upload()).status_code, members)
        wait_for(lambda: len(waiting) == len(members))
        refused = last.write(last, "my draft", picture=upload())
        last.publish(last, "text alone")
        go_on.set()
    assert (refused.status_code, soup(refused).textarea.text) == (429, "my draft")
    assert list(uploads) == [303] * len(members)
