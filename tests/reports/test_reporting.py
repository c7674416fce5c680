from datetime import timedelta

import pytest

from fwsite.housekeeping import erase_old
from fwsite.models.base import utcnow
from tests.driver import INSULT, PASSWORD, soup, table, upload, words

MENACE = "See you behind the gym at four"


def erase_after(site, days):
    with site.app.app_context():
        erase_old(utcnow() + timedelta(days=days))


def test_the_copy_outlives_an_edit_a_deletion_and_both_accounts(site, owner, friend, admin):
    owner.set_wall(read_audience="friends")
    owner.publish(owner, "my private diary")
    post = friend.publish(owner, MENACE, picture=upload())
    owner.comment(post, "please stop")
    case = owner.report(f"/posts/{post}", "threat", note="third time")
    friend.do(f"/posts/{post}/edit", body="just kidding")
    friend.do(f"/posts/{post}/delete")
    for member in (friend, owner):
        member.do("/account/delete", password=PASSWORD)
    shown = admin.read(case)
    assert all(text in shown for text in (MENACE, "please stop", "third time", "@friend"))
    assert "diary" not in shown
    assert admin.get(f"{case}/pictures/0").mimetype.startswith("image/")
    erase_after(site, 1000)
    assert site.count("reports") == 1  # it is still open
    admin.decide(case)
    erase_after(site, 89)
    assert site.count("reports") == 1
    erase_after(site, 91)
    assert (site.count("cases"), site.count("reports"), site.pictures()) == (0, 0, [])


def test_a_mention_that_was_edited_away_is_still_reported(owner, friend, stranger, admin):
    post = friend.publish(friend, "@owner hello")
    for body in (MENACE, "good luck in the quiz"):
        friend.do(f"/posts/{post}/edit", body=body)
    shown = admin.read(stranger.report(f"/posts/{post}"))
    assert "edited before it was reported" in shown
    assert MENACE not in shown  # it never reached this reporter
    assert MENACE in admin.read(owner.report(f"/posts/{post}"))


def test_a_profile_report_has_what_was_sent_and_taken_back(site, owner, friend, stranger, admin):
    mention = friend.publish(friend, f"@owner {MENACE}")
    friend.publish(friend, "@stranger a private joke")
    reply = friend.comment(owner.publish(friend, "hello"), "bring the money")
    for post in (mention, reply):
        friend.do(f"/posts/{post}/delete")
    for name in ("Gym At Four", "Fred"):
        friend.do("/profile", name=name)
    assert MENACE not in owner.read("/u/friend/report") + owner.read("/inbox") + owner.data()
    assert MENACE in friend.data()
    shown = admin.read(owner.report("/u/friend"))
    assert all(text in shown for text in (MENACE, "bring the money", "Gym At Four"))
    assert "private joke" not in shown
    erase_after(site, 31)
    assert site.count("traces") == 0


def test_only_a_members_newest_traces_are_kept(site, owner, friend, monkeypatch):
    monkeypatch.setattr("fwsite.models.traces.MAX_TRACES", 2)
    for member, names in ((owner, ("Ann", "Anna")), (friend, ("Fred", "Finn", "Femi", "Farah"))):
        for name in names:
            member.do("/profile", name=name)
    assert site.sql("SELECT text FROM traces ORDER BY id") == [("Ann",), ("Finn",), ("Femi",)]


def test_the_admin_log_tells_when_a_reported_member_leaves(owner, friend, stranger, admin):
    owner.report("/u/friend")
    owner.report("/u/stranger", "worried")
    for member in (friend, stranger):
        member.do("/account/delete", password=PASSWORD)
    log = admin.read("/admin/log")
    assert "friend" in log
    assert "stranger" not in log


def test_reports_on_a_post_make_one_case_and_remove_nothing(site, owner, friend, stranger, admin):
    post = friend.publish(owner, MENACE)
    for reporter in (owner, owner, stranger):
        reporter.report(f"/posts/{post}")
    assert (site.count("cases"), site.count("reports")) == (1, 2)
    assert stranger.wall(owner) == [MENACE]
    (mail,) = site.mails()
    assert mail["To"] == "admin@example.org"
    assert not any(text in mail.as_string() for text in ("gym", "owner", "friend"))
    assert admin.page("/").select_one("a[href='/admin/'] .badge").text == "1"
    assert table(admin.page("/admin/"), "reports-table")["Bullying"] == [2]


def test_the_reported_member_can_tell_nothing(site, owner, friend, stranger, admin):
    post = friend.publish(owner, MENACE)

    def view():
        return [friend.read(p) for p in ("/", "/inbox", "/u/owner", "/u/stranger")], friend.data()

    view()  # reading the inbox changes it
    before = view()
    admin.decide(stranger.report(f"/posts/{post}", note="a secret note", mute="y"))
    assert view() == before
    admin.decide(stranger.report(f"/posts/{post}"), "remove", "warn")
    told = friend.read("/inbox") + friend.data()
    assert "stranger" not in told + admin.read("/admin/log")
    assert "report" not in friend.read("/inbox").lower()
    assert "a secret note" in stranger.data()
    assert stranger.read("/inbox").count("has been dealt with: ") == 2


def test_reporting_can_blacklist_and_returns_to_the_page(owner, friend):
    post = friend.publish(owner, MENACE)
    sent = owner.do(f"/posts/{post}/report?next=/inbox", reason="threat", blacklist="y")
    assert sent.location == "/inbox"
    assert friend.write(owner, "hello").status_code == 403


def test_a_blocked_message_and_a_profile_can_be_reported(site, owner, friend, admin):
    friend.do(
        "/profile", name="Fred", bio="ask me about owner", course="Art", hidden_attributes="course"
    )
    friend.write(owner, INSULT)
    assert INSULT in admin.read(owner.report(f"/filters/log/{site.last_id('attempts')}"))
    shown = admin.read(owner.report("/u/friend"))
    assert "ask me about owner" in shown
    assert "Art" not in shown


def test_reject_and_report_keeps_the_held_picture(site, owner, friend, admin):
    owner.set_wall(pictures="hold")
    friend.write(owner, "look", picture=upload())
    owner.do(owner.page("/review").find("a", string="Reject and report")["href"], reason="sexual")
    assert site.count("held_messages") == 0
    assert admin.get("/admin/reports/1/pictures/0").status_code == 200


@pytest.mark.parametrize(
    "fields", [{}, {"reason": "nonsense"}, {"reason": "hate", "note": "x" * 1001}]
)
def test_a_refused_report_keeps_the_note(site, owner, friend, fields):
    fields = {"note": "my note"} | fields
    refused = owner.post("/u/friend/report", **fields)
    assert (refused.status_code, soup(refused).textarea.text.strip()) == (400, fields["note"])
    assert site.count("cases") == 0


def test_reports_are_rate_limited(owner, friend):
    answers = [owner.post("/u/friend/report", reason="other", note=str(n)) for n in range(31)]
    assert [answer.status_code for answer in answers] == [303] * 30 + [429]
    assert "Too many reports" in words(answers[-1])


def test_the_log_keeps_what_was_edited_or_deleted_for_30_days_more(site, owner, friend, admin):
    post = friend.publish(owner, MENACE)
    friend.comment(post, "come alone")
    site.sql("UPDATE attempts SET created_at = '2001-01-01 00:00:00.000000'")
    friend.do(f"/posts/{post}/edit", body="second thoughts")
    assert MENACE in admin.read(owner.report(f"/posts/{post}"))
    friend.do(f"/posts/{post}/delete")
    erase_after(site, 29)
    log = owner.read("/filters/log")
    assert all(text in log for text in (MENACE, "come alone", "second thoughts"))
    assert MENACE not in owner.glance("/filters/log")
    assert "come alone" in admin.read(owner.report("/filters/log/2"))
    erase_after(site, 31)
    assert site.count("attempts WHERE kept_texts IS NOT NULL") == 0


def test_a_picture_that_waits_for_my_approval_can_be_reported(site, owner, friend, stranger, admin):
    stranger.do("/pictures", on="1")
    owner.write(owner, "this is you, @stranger", picture=upload())
    path = stranger.page("/pictures").select_one("article a[href*='/report']")["href"]
    assert friend.post(path, reason="bullying").status_code == 404
    stranger.do(path, reason="bullying")
    assert (site.count("held_messages"), site.count("posts")) == (0, 0)
    assert "this is you" in admin.read("/admin/reports/1")
    assert admin.get("/admin/reports/1/pictures/0").mimetype.startswith("image/")
