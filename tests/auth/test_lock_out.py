import pytest

from fwsite.auth import views
from fwsite.auth.links import reset_link
from fwsite.models.members import member_named
from fwsite.models.throttles import RateLimit
from tests.driver import PASSWORD, words


def guess(browser, times=11, name="owner"):
    return [browser.sign_in(name, "wrong").status_code for _ in range(times)]


def used_browser(site):
    browser = site.visitor()
    browser.sign_in("owner")
    browser.do("/logout")
    return browser


@pytest.mark.parametrize("name", ["owner", "owner@example.org"])
def test_a_browser_that_has_signed_in_gets_in_whatever_others_try(site, owner, stranger, name):
    owner.do("/logout")
    assert guess(stranger) == [400] * 10 + [429]
    assert owner.sign_in(name).status_code == 303
    assert site.visitor().sign_in(name).status_code == 429


def test_nor_can_the_networks_limit_shut_it_out(site, owner, monkeypatch):
    monkeypatch.setattr(views, "SIGN_INS", RateLimit("sign-ins", times=2, minutes=5))
    assert guess(site.visitor(), 3, "nobody") == [400, 400, 429]
    assert owner.sign_in("owner").status_code == 303


def test_each_known_browser_has_a_bounded_count_of_its_own(site, owner):
    assert guess(used_browser(site)) == [400] * 10 + [429]
    assert owner.sign_in("owner").status_code == 303


def test_a_shared_computer_remembers_several_members(site, owner, stranger):
    shared = used_browser(site)
    shared.sign_in("stranger")
    guess(site.visitor())
    assert shared.sign_in("owner").status_code == 303


def test_an_altered_cookie_counts_for_nothing(site, owner):
    guess(site.visitor())
    owner.http.set_cookie("known_browser", "x" + owner.http.get_cookie("known_browser").value)
    assert owner.sign_in("owner").status_code == 429


def test_browsers_from_before_a_password_change_share_one_count(site, owner):
    phone, tablet = used_browser(site), used_browser(site)
    owner.do("/account", current_password=PASSWORD, password="new secret")
    guess(site.visitor())
    assert guess(phone, 6) + guess(tablet, 5) == [400] * 10 + [429]
    assert owner.sign_in("owner", "new secret").status_code == 303


def test_a_login_without_the_cookie_is_remembered_at_signing_out(site, owner):
    owner.http.delete_cookie("known_browser")
    owner.do("/logout")
    guess(site.visitor())
    assert owner.sign_in("owner").status_code == 303


def test_a_reset_link_lets_a_browser_in_while_the_guessing_goes_on(site, owner):
    with site.app.app_context():
        path = reset_link(member_named("owner")).removeprefix("http://127.0.0.1:8000")
    guess(owner)
    owner.do(path, password="new secret")
    guess(site.visitor())
    assert owner.sign_in("owner", "new secret").status_code == 303


def test_checks_while_signed_in_have_their_own_count(site, owner, friend):
    guess(site.visitor())
    owner.do("/account/email", email="new@example.org", password=PASSWORD)
    for _ in range(10):
        assert "not your password" in words(friend.post("/account/delete", password="wrong"))
    assert "Too many wrong passwords" in words(friend.post("/account/delete", password=PASSWORD))
    assert site.visitor().sign_in("friend").status_code == 303
