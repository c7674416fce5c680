import io
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from fwsite.housekeeping import erase_old
from fwsite.models import schema
from fwsite.models.base import utcnow
from tests.driver import PASSWORD, form_values, soup, words

CLASS = "First name,Last name,Email address\nZoë,O'Neil,zoe@example.org\nBo,Li,\n"
LINK = re.compile(r"/join/[0-9a-z-]{19}")


def preview(admin, text):
    return admin.post("/admin/roster", file=(io.BytesIO(text.encode()), "class.csv"))


def invite(admin, text=CLASS, by="sheet"):
    form = form_values(soup(preview(admin, text)))
    return admin.do("/admin/roster/confirm", **form | {"by": by}).location


def slips(admin, path="/admin/roster/sheet"):
    return LINK.findall(admin.read(path))


def join(site, link, **changes):
    student = site.visitor()
    student.do(link, **form_values(student.page(link)) | {"password": PASSWORD} | changes)
    return student


def test_a_preview_stores_nothing_and_says_what_it_skips(site, admin):
    page = words(preview(admin, CLASS + "Cy,Ng,not an address\n"))
    assert "2 new students" in page
    assert "Line 4" in page
    assert site.count("invitations") == 0
    assert preview(admin, "").status_code == 400
    assert admin.post("/admin/roster/confirm", carried="[]").status_code == 400


def test_an_invitation_works_once_where_registration_is_closed(site, admin):
    admin.do("/admin/registration", registration="closed")
    zoe, bo = slips(admin, invite(admin))
    student = join(site, zoe)
    assert "Zoë O'Neil" in student.read("/u/zoe.oneil")
    assert "zoe@example.org" in student.data()
    assert site.visitor().sign_in("zoe@example.org").status_code == 303
    again = {"username": "second", "email": "second@example.org", "password": PASSWORD}
    assert site.visitor().post(zoe, **again).status_code == 404
    assert site.visitor().post(bo, **again | {"password": "short"}).status_code == 400
    as_typed = "/join/" + bo.removeprefix("/join/").replace("-", "").replace("0", "o").upper()
    join(site, as_typed, email="bo@example.org")
    admin.do("/admin/roster/renew", ids=["1", "2"])
    assert "2 of 2 joined" in admin.read("/admin/roster")
    assert slips(admin) == []
    student.do("/account/delete", password=PASSWORD)
    assert site.sql("SELECT name FROM invitations") == [("Bo Li",)]


def test_one_link_makes_one_account_when_used_twice_at_once(site, admin):
    link = slips(admin, invite(admin))[0]

    def use(name):
        account = {"username": name, "email": f"{name}@example.org", "password": PASSWORD}
        return site.visitor().post(link, **account).status_code

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(use, ["one", "two"])) == [303, 404]


def test_mail_has_the_link_and_the_database_never_does(site, admin):
    assert len(slips(admin, invite(admin, by="mail"))) == 1  # Bo has no address
    stored = str([site.sql(f"SELECT * FROM {table}") for table in schema.metadata.tables])
    (mail,) = site.mails()
    (link,) = LINK.findall(mail.get_content())
    code = link.removeprefix("/join/")
    assert mail["To"] == "zoe@example.org"
    assert code not in stored
    assert code.replace("-", "") not in stored
    assert "Mailed" in admin.read("/admin/roster")
    join(site, link)


def test_another_secret_key_ends_the_invitations(admin, make_site):
    link = slips(admin, invite(admin))[0]
    assert make_site(FWSITE_SECRET_KEY="k" * 32).visitor().get(link).status_code == 404


@pytest.mark.parametrize(
    ("again", "new"),
    [
        (CLASS, []),
        ("Name,Email\nZoe Married,ZOE@example.org\nCy Ng,cy@example.org", ["Cy Ng"]),
        ("Name,Email\nBo Li,bo@example.org\nBo Li,li@example.org", ["Bo Li"]),
        ("Name,Email\nZoë O'Neil,other@example.org", ["Zoë O'Neil"]),
        ("Name\nZoë O'Neil\nbo li", []),
        ("Name,Email\nThe Teacher,admin@example.org", []),
    ],
)
def test_importing_again_adds_only_the_new(site, admin, again, new):
    invite(admin)
    admin.do("/admin/roster/withdraw", ids="2")
    for _ in range(2):
        invite(admin, again)
        assert [name for (name,) in site.sql("SELECT name FROM invitations WHERE id > 2")] == new


def test_withdrawing_and_issuing_anew_end_the_old_link_and_its_mail(site, admin):
    invite(admin, by="mail")
    old = slips(admin)
    admin.do("/admin/roster/withdraw", ids="1")
    (new,) = slips(admin, admin.do("/admin/roster/renew", ids="2").location)
    assert [site.visitor().get(link).status_code for link in (*old, new)] == [404, 404, 200]
    assert site.mails() == []
    admin.do("/admin/roster/renew", ids="1", by="mail")
    join(site, LINK.findall(site.mails()[0].get_content())[0])
    log = admin.read("/admin/log")
    assert all(step in log for step in ("import a roster", "withdraw invitations", "anew"))
    assert "Zoë" not in log


def test_all_can_be_withdrawn_and_renewed_at_once(admin):
    old = slips(admin, invite(admin))
    admin.do("/admin/roster/withdraw", all="open")
    assert slips(admin) == []
    admin.do("/admin/roster/renew", all="withdrawn")
    assert len({*old, *slips(admin)}) == 4


def test_invitations_expire_and_unused_ones_are_erased(site, admin):
    old = slips(admin, invite(admin))[0]
    site.sql("UPDATE invitations SET expires_at = '2020-01-01 00:00:00.000000'")
    assert site.visitor().get(old).status_code == 404
    admin.do("/admin/roster/renew", all="expired")
    join(site, slips(admin)[0])
    for days, left in ((100, 2), (105, 1)):
        with site.app.app_context():
            erase_old(utcnow() + timedelta(days=days))
        assert site.count("invitations") == left


def test_a_listed_name_meets_the_sites_filters(site, admin):
    admin.do("/admin/words", word="walrus", category="other")
    (link,) = slips(admin, invite(admin, "Name,Email\nAl Walrus,al@example.org"))
    form = form_values(site.visitor().page(link)) | {"password": PASSWORD}
    del form["csrf_token"]
    assert site.visitor().post(link, **form).status_code == 400
    join(site, link, username="al")
    names = site.sql("SELECT name, wanted_name FROM members WHERE username = 'al'")
    assert names == [("al", "Al Walrus")]
