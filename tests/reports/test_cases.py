from datetime import timedelta

import pytest

from fwsite.housekeeping import erase_old
from fwsite.models.base import utcnow
from tests.driver import INSULT, form_values, soup, upload, words

MENACE = "See you behind the gym, http://paypal.com.check.example/login"


@pytest.fixture
def post(owner, friend):
    return friend.publish(owner, MENACE, picture=upload())


def traces(post, *readers):
    """Wherever the post, its comments or a notice of them can still be found."""
    found = []
    for reader in readers:
        for path in ("/", "/u/owner", "/inbox"):
            page = reader.page(path)
            if page.select("[id^=post-], a[href^='/posts/']"):
                found.append(path)
        paths = (f"/posts/{post}{end}" for end in ("", "/picture", "/links/0", "/report"))
        found += [p for p in (*paths, f"/posts/{post + 1}") if reader.get(p).status_code != 404]
    return found


def test_a_removal_is_thorough_explained_logged_and_undone(site, owner, friend, admin, post):
    owner.comment(post, "please stop")
    friend.do("/u/admin/mute")
    admin.do(f"/admin/posts/{post}/remove", note="No threats here.")
    assert traces(post, owner, friend, admin) == []
    assert friend.post(f"/posts/{post}/edit", body="hello").status_code == 404
    assert all(text in friend.read("/inbox") for text in ("removed", "No threats here.", "gym"))
    admin.do("/admin/reports/1/restore")
    assert len(owner.wall(owner)) == 2
    assert all(
        text in admin.read("/admin/log") for text in ("remove the message", "undo a removal")
    )


def test_a_removed_post_is_in_no_download_or_log_and_is_erased_with_its_case(
    site, owner, friend, admin
):
    post = friend.publish(owner, "behind the gym", picture=upload())
    admin.do(f"/admin/posts/{post}/remove")
    assert "gym" not in owner.data() + owner.read("/filters/log?show=all")
    assert not any(picture.name in friend.data() for picture in site.pictures())
    with site.app.app_context():
        erase_old(utcnow() + timedelta(days=91))
    assert (site.count("posts"), site.pictures()) == (0, [])


def test_on_a_private_wall_only_what_was_reported_can_be_removed(owner, admin, post):
    owner.set_wall(read_audience="friends")
    assert admin.post(f"/admin/posts/{post}/remove", note="no").status_code == 404
    owner.report(f"/posts/{post}")
    assert admin.get(f"/posts/{post}").status_code == 404
    admin.do(f"/admin/posts/{post}/remove", note="no")
    assert "has been dealt with" in owner.read("/inbox")
    assert "No report is waiting" in admin.read("/admin/reports")


def test_suspension_can_hide_posts_until_the_member_is_reinstated(site, owner, friend, admin, post):
    owner.comment(post, "please stop")
    admin.decide(owner.report(f"/posts/{post}"), "hide", note="Come and see me.")
    assert friend.get("/inbox").status_code == 302
    assert traces(post, owner, admin) == []
    (mail,) = [mail for mail in site.mails() if mail["To"] == "friend@example.org"]
    assert "Come and see me." in mail.get_content()
    admin.do("/admin/members/friend/reinstate")
    assert len(owner.wall(owner)) == 2
    admin.do("/admin/members/friend/suspend")
    assert len(owner.wall(owner)) == 2


def test_a_pause_stops_all_writing_and_ends(owner, friend, admin, post, time_machine):
    admin.decide(owner.report(f"/posts/{post}"), "pause", pause_days="3")
    for path in ("/u/friend/posts", f"/posts/{post}/comments", f"/posts/{post}/edit", "/profile"):
        assert friend.post(path, body="hello", name="Fred").status_code == 403
    assert friend.post(f"/u/{admin.name}/friend").status_code == 403
    settings = form_values(friend.page("/filters/wall"))
    assert friend.post("/filters/wall", **settings | {"topic": "hello"}).status_code == 400
    friend.set_wall(read_audience="friends")
    assert "stopped you posting" in friend.read("/inbox")
    time_machine.move_to(utcnow() + timedelta(days=3, minutes=1))
    friend.publish(friend, "hello")


def test_a_name_is_reset_and_a_profile_cleared(owner, friend, admin):
    friend.do("/profile", name="Owner Smells", bio="ask me why")
    admin.decide(owner.report("/u/friend"), "reset-name", "clear-profile")
    assert not any(text in owner.read("/u/friend") for text in ("Smells", "ask me why"))
    assert "reset your name" in friend.read("/inbox")


def test_threats_and_worries_come_first(owner, friend, stranger, admin, post):
    owner.report("/u/stranger", "other")
    owner.report(f"/posts/{post}", "threat")
    owner.report("/u/friend", "worried")
    tags = admin.page("/admin/reports").select("article .tag")
    assert [tag.text for tag in tags] == ["Threat", "Worried", "Other"]


def test_a_case_is_closed_once_and_never_unread(site, owner, stranger, admin, post):
    case = owner.report(f"/posts/{post}")
    form = form_values(admin.page(case)) | {"measures": "warn"}
    assert admin.post(case, **form | {"measures": []}).status_code == 400
    stranger.report(f"/posts/{post}", "threat")
    refused = admin.post(case, **form | {"note": "my reason"})
    assert (refused.status_code, soup(refused).textarea.text.strip()) == (409, "my reason")
    assert [admin.post(case, **form | {"seen": "2"}).status_code for _ in "12"] == [303, 409]
    assert site.count("notices WHERE kind = 'warned'") == 1


def test_a_case_about_an_admin_is_kept_from_them(site, owner, admin):
    colleague = site.member("colleague", is_admin=True)
    post = admin.publish(admin, "hello", picture=upload())
    case = owner.report(f"/posts/{post}", note="a secret note")
    assert [mail["To"] for mail in site.mails()] == ["colleague@example.org"]
    assert "No report is waiting" in admin.read("/admin/reports")
    assert not admin.page("/").select("a[href='/admin/'] .badge")
    assert ["Reports: 1" in a.read("/admin/members") for a in (admin, colleague)] == [False, True]
    assert admin.get(f"{case}/pictures/0").status_code == 404
    assert admin.post(case, dismiss="1", seen="1").status_code == 404
    assert admin.post(f"/admin/posts/{post}/remove").status_code == 403
    assert "a secret note" in colleague.read(case)

    site.sql("UPDATE members SET is_admin = false WHERE username = 'colleague'")
    shown = words(admin.page(case).main)
    assert not any(text in shown for text in ("owner", "a secret note"))
    assert "only admin" in owner.read(f"/posts/{post}/report")
    admin.decide(case)


def test_a_reported_admin_cannot_get_rid_of_their_judge(site, owner, admin):
    colleague = site.member("colleague", is_admin=True)
    case = owner.report(f"/posts/{admin.publish(admin, 'hello')}")
    for step in ("demote", "suspend"):
        admin.do(f"/admin/members/colleague/{step}")
    admin.decide(owner.report("/u/colleague"), "warn", "suspend")
    colleague.decide(case)
    admin.do("/admin/members/colleague/demote")
    assert colleague.get("/admin/").status_code == 403


def test_a_decided_case_becomes_an_example_once(site, owner, admin, post):
    case = owner.report(f"/posts/{post}")
    assert admin.post(f"{case}/example", classes="violence").status_code == 400
    admin.decide(case, "remove")
    assert form_values(admin.page(case), "form[action$=example]")["classes"] == ["offensive"]
    assert [admin.post(f"{case}/example", classes="violence").status_code for _ in "12"] == [
        303,
        400,
    ]
    example = words(admin.page("/admin/learning").article)
    assert "gym" in example
    assert "Violence" in example


def test_members_sort_by_reports_and_by_blocks_for_abuse(owner, friend, stranger, admin):
    owner.report("/u/stranger")
    owner.report("/u/friend", "worried")
    owner.add_filter("dog")
    owner.write(owner, INSULT)
    for body in ("a dog", "my dog"):
        friend.write(owner, body)
    for sort, first in (("reports", "stranger"), ("blocks", "owner")):
        assert (
            admin.page(f"/admin/members?sort={sort}").select_one(".list-group .name").text == first
        )


def test_a_held_edit_cannot_change_a_removed_post(site, owner, friend, admin):
    owner.add_filter("dog", action="hold")
    post = friend.publish(owner, "hello")
    friend.do(f"/posts/{post}/edit", body="you dog")
    admin.do(f"/admin/posts/{post}/remove")
    owner.do(f"/review/{site.last_id('attempts')}/approve")
    admin.do("/admin/reports/1/restore")
    assert owner.wall(owner) == ["hello"]


def test_removing_from_the_menu_warns_of_an_open_case(owner, admin, post):
    assert "has been reported" not in admin.read(f"/admin/posts/{post}/remove")
    case = owner.report(f"/posts/{post}")
    assert admin.page(f"/admin/posts/{post}/remove").select_one(".alert-link")["href"] == case
