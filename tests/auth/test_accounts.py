import io
import json
import re
import zipfile
from datetime import timedelta

import pytest

from fwsite.auth.links import setup_link
from tests.driver import PASSWORD, soup, table, upload, words


def register(client, username="Ann", email="ann@example.org", password=PASSWORD, **more):
    return client.post("/register", username=username, email=email, password=password, **more)


def test_registering_signs_the_member_in(site):
    ann = site.visitor()
    assert register(ann, "  Ann ", " ANN@Example.org ").status_code == 303
    assert "Signed in as Ann" in ann.read("/account")
    assert site.sql("SELECT username, email FROM members") == [("ann", "ann@example.org")]
    assert site.sql("SELECT password_hash FROM members")[0][0].startswith("scrypt:")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"username": " OWNER"}, "This username is taken."),
        ({"email": "Owner@example.org "}, "An account with this address exists already."),
        ({"username": "a/b"}, "Use letters a to z"),
        ({"username": "K\u212a"}, "Use letters a to z"),
        ({"email": "a@b.org\nBcc: c@d.org"}, "The part after the @-sign"),
        ({"password": "short"}, "Use 8 to 200 characters."),
    ],
)
def test_a_refused_registration_says_why(site, owner, fields, message):
    response = register(site.visitor(), **fields)
    assert response.status_code == 400
    assert message in words(response)
    assert site.count("members") == 1


@pytest.mark.parametrize("name", [" OWNER ", "Owner@Example.org"])
def test_signing_in_ignores_case_and_spaces(site, owner, name):
    assert site.visitor().sign_in(name).status_code == 303
    assert "Wrong username or password" in words(site.visitor().sign_in(name, "wrong"))


def test_signing_out(owner):
    owner.do("/logout")
    assert owner.get("/account").location == "/login?next=/account"


@pytest.mark.parametrize(
    ("target", "followed"),
    [("/inbox?page=2", True), ("//evil.example", False), ("/\\evil.example", False),
     ("https://evil.example", False), ("/\t/evil.example", False)],
)  # fmt: skip
def test_next_stays_on_the_site(site, owner, target, followed):
    response = site.visitor().do("/login", username="owner", password=PASSWORD, next=target)
    assert response.location == (target if followed else "/")


def test_wrong_passwords_are_limited_across_workers(make_site, site, owner, friend, time_machine):
    workers = [site.visitor(), make_site().visitor()]
    statuses = [workers[n % 2].sign_in("owner", "wrong").status_code for n in range(11)]
    assert statuses == [400] * 10 + [429]
    assert site.visitor().sign_in("friend").status_code == 303
    time_machine.move_to(timedelta(minutes=6))
    assert site.visitor().sign_in("owner").status_code == 303


def test_a_password_change_ends_other_logins(site, owner):
    phone = site.visitor()
    phone.sign_in("owner")
    assert owner.post("/account", current_password="no", password="new secret").status_code == 400
    owner.do("/account", current_password=PASSWORD, password="new secret")
    assert (owner.get("/inbox").status_code, phone.get("/inbox").status_code) == (200, 302)
    assert phone.sign_in("owner", "new secret").status_code == 303


def reset_path(site):
    visitor = site.visitor()
    fields = {"email": "Owner@example.org", "csrf_token": visitor.token()}
    visitor.http.post("/reset", data=fields, headers={"X-Forwarded-Host": "evil.example"})
    return re.search(r"http://127.0.0.1:8000(/reset/\S+)", site.mails()[-1].get_content())[1]


def test_a_reset_link_works_once(site, owner):
    path, visitor = reset_path(site), site.visitor()
    visitor.do(path, password="new secret")
    assert visitor.post(path, password="another one").status_code == 404
    assert visitor.sign_in("owner", "new secret").status_code == 303
    assert owner.get("/inbox").status_code == 302


def test_a_reset_link_expires(site, owner, time_machine):
    path = reset_path(site)
    time_machine.move_to(timedelta(minutes=61))
    assert site.visitor().get(path).status_code == 404


def test_resets_are_limited_and_do_not_tell_who_is_a_member(site):
    statuses = [site.visitor().post("/reset", email="x@example.org").status_code for _ in range(4)]
    assert statuses == [303, 303, 303, 429]
    assert site.mails() == []


def test_the_setup_link_makes_one_admin_and_a_demo_class(site):
    with site.app.app_context():
        path = setup_link().removeprefix("http://127.0.0.1:8000")
    teacher = site.visitor()
    assert teacher.get("/setup/guess").status_code == 404
    page = soup(
        teacher.post(path, username="t", email="t@example.org", password=PASSWORD, demo="y")
    )
    assert site.visitor().get(path).status_code == 404

    otter = site.visitor()
    assert otter.sign_in("demo-otter", page.select_one("#demo-password").text).status_code == 303
    for path in ("/", "/review", "/filters/log", "/blacklist", "/inbox", "/filters/words"):
        assert not otter.page(path).select(".empty"), path
    home = otter.page("/")
    assert "demo class" in home.select_one(".announcement").text
    assert any(total.text.strip() for total in home.select(".like .total"))
    assert "mentioned you" in otter.read("/inbox")
    assert (site.count("cases"), site.count("outbox")) == (1, 0)
    dashboard = teacher.page("/admin/")
    assert all(count > 0 for (count,) in table(dashboard, "outcomes-table").values())
    assert all(count > 0 for (count,) in table(dashboard, "filters-table").values())
    assert table(dashboard, "reviews-table")["Automatic bans"] > [0]

    teacher.do("/admin/demo/remove")
    assert [site.count(rows) for rows in ("members", "announcements", "cases")] == [1, 0, 0]
    dashboard = teacher.page("/admin/?from=2000-01-01")
    assert {cell.text for cell in dashboard.select("td")} == {"0"}


def test_members_download_their_data_and_nobody_elses(owner, friend):
    owner.add_filter("secretword")
    owner.do("/u/friend/trust", type="family", trust="0.13")
    friend.publish(owner, "hello there", picture=upload())
    archive = zipfile.ZipFile(io.BytesIO(friend.get("/account/data.zip").data))
    (post,) = json.loads(archive.read("posts.json"))
    assert (post["wall"], post["body"]) == ("owner", "hello there")
    assert archive.read(f"pictures/{post['picture']}")
    texts = "".join(archive.read(n).decode() for n in archive.namelist() if n.endswith(".json"))
    assert not re.search("secretword|0.13[,\n]|pbkdf2|login_token", texts)


def test_deleting_an_account_removes_what_it_wrote_and_keeps_the_counts(site, owner, friend, admin):
    friend.add_filter("dog")
    friend.publish(owner, "hello", picture=upload())
    owner.publish(friend, "hello back")
    assert friend.post("/account/delete", password="wrong").status_code == 400
    friend.do("/account/delete", password=PASSWORD)
    assert (site.count("posts"), site.count("friendships"), site.pictures()) == (0, 0, [])
    dashboard = admin.page("/admin/")
    assert table(dashboard, "outcomes-table")["Published"] == [2]
    assert table(dashboard, "filters-table")["Total"] == [0]


def test_a_deleted_members_id_is_never_used_again(site, owner):
    owner.do("/account/delete", password=PASSWORD)
    assert site.member("owner").id != owner.id


def test_changing_the_address(site, owner):
    owner.do("/account/email", email="New@example.org", password=PASSWORD)
    assert site.visitor().sign_in("new@example.org").status_code == 303
