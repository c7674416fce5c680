from urllib.parse import urlsplit

import pytest
from sqlalchemy.exc import DBAPIError

from tests.driver import PASSWORD, soup, words


def register(site, **more):
    fields = {"username": "ann", "email": "ann@example.org", "password": PASSWORD}
    return site.visitor().post("/register", **fields, **more).status_code


def test_registration_by_class_code_or_closed(site, admin):
    assert admin.post("/admin/registration", registration="code").status_code == 400
    admin.do("/admin/registration", registration="closed")
    assert register(site) == 403
    admin.do("/admin/registration", registration="code", class_code="Class 7B")
    assert [register(site), register(site, class_code="ü")] == [400, 400]
    assert register(site, class_code=" class 7b") == 303


def test_a_suspension_ends_logins(site, admin, owner):
    admin.do("/admin/members/owner/suspend")
    assert "suspended" in words(site.visitor().sign_in("owner"))
    admin.do("/admin/members/owner/reinstate")
    assert owner.get("/inbox").status_code == 302
    assert owner.sign_in("owner").status_code == 303


def test_the_last_admin_cannot_be_removed(site, admin, owner):
    admin.do("/admin/members/admin/demote")
    admin.do("/admin/members/admin/suspend")
    assert "only admin" in words(admin.post("/account/delete", password=PASSWORD))
    admin.do("/admin/members/owner/promote")
    owner.do("/admin/members/admin/demote")
    assert (admin.get("/admin/").status_code, owner.get("/admin/").status_code) == (403, 200)


def test_a_reset_link_can_be_handed_out(site, admin, owner):
    link = soup(admin.post("/admin/members/owner/reset-link")).select_one("#reset-link").text
    site.visitor().do(urlsplit(link).path, password="new secret")
    assert site.visitor().sign_in("owner", "new secret").status_code == 303
    assert "admin: hand out a reset link" in admin.read("/admin/log")


@pytest.mark.parametrize("change", ["DELETE FROM admin_log", "UPDATE admin_log SET admin = 'x'"])
def test_the_admin_log_is_only_ever_added_to(site, admin, owner, change):
    admin.do("/admin/members/owner/promote")
    admin.do("/account/delete", password=PASSWORD)
    with pytest.raises(DBAPIError, match="only ever added to"):
        site.sql(change)
    assert "admin: promote" in owner.read("/admin/log")
