from datetime import timedelta

import pytest

from tests.driver import INSULT, soup, words

SHARE = {"above": 0.5, "min_attempts": 2, "days": 7}


@pytest.fixture(autouse=True)
def _no_dogs(owner):
    owner.add_filter("dog")


def send(author, owner, *bodies):
    return [author.write(owner, f"{body} {n}").status_code for n, body in enumerate(bodies)]


def test_a_new_wall_bans_for_a_day(site, owner, friend, time_machine):
    assert send(friend, owner, *["dog"] * 5, "hello") == [422] * 5 + [403]
    assert soup(friend.write(owner, "hello")).select(".alert time")
    assert "more than 80% of at least 5 attempts" in owner.read("/blacklist")
    assert "You are banned from the wall of owner until" in friend.read("/inbox")

    time_machine.move_to(timedelta(hours=23))
    assert send(friend, owner, "dog") == [403]
    time_machine.shift(timedelta(hours=1, minutes=1))
    # Neither the attempts that caused the ban nor those made during it count again.
    assert send(friend, owner, "dog", "hello") == [422, 303]
    assert site.count("bans") == 1


def test_exactly_the_level_is_not_above_it(owner, friend):
    assert send(friend, owner, "hello", *["dog"] * 4, "hello") == [303, *[422] * 4, 303]


def test_old_attempts_leave_the_window(owner, friend, time_machine):
    send(friend, owner, *["dog"] * 4)
    time_machine.move_to(timedelta(days=8))
    assert send(friend, owner, "dog", "hello") == [422, 303]


def test_the_owner_lifts_an_endless_ban(owner, friend, time_machine):
    owner.set_policy(ban_rules=[{"blocked_share": SHARE}])
    send(friend, owner, "dog", "dog")
    time_machine.move_to(timedelta(days=20))
    assert "until its owner lifts the ban" in words(friend.write(owner, "hello"))
    owner.do("/u/friend/unblacklist")
    assert send(friend, owner, "dog", "hello") == [422, 303]


def test_a_ban_rule_covers_only_its_who(site, owner, friend):
    other = site.member("other").befriend(owner)
    owner.set_policy(ban_rules=[{"blocked_share": SHARE, "who": {"members": ["other"]}}])
    assert send(friend, owner, "dog", "dog", "hello") == [422, 422, 303]
    assert send(other, owner, "dog", "dog", "hello") == [422, 422, 403]


def test_a_second_ban_can_last_longer_and_does_not_renew_itself(owner, friend, time_machine):
    repeat = {"earlier_bans": {"at_least": 2, "days": 30}, "hours": 48}
    owner.set_policy(ban_rules=[{"blocked_share": SHARE, "hours": 1}, repeat])
    send(friend, owner, "dog", "dog")
    time_machine.move_to(timedelta(hours=2))
    assert send(friend, owner, "dog", "dog") == [422, 422]
    time_machine.shift(timedelta(hours=47))
    assert send(friend, owner, "hello") == [403]
    time_machine.shift(timedelta(hours=2))
    assert send(friend, owner, "hello", "hello") == [303, 303]


def test_with_both_behaviours_both_must_hold(owner, friend):
    both = {"blocked_share": SHARE, "earlier_bans": {"at_least": 1, "days": 30}}
    owner.set_policy(ban_rules=[both])
    assert send(friend, owner, "dog", "dog", "hello") == [422, 422, 303]


SITE_WIDE = [
    {"blocked_share": SHARE | {"scope": "site"}, "hours": 1},
    {"earlier_bans": {"at_least": 1, "days": 30, "scope": "site"}, "hours": 1},
]


@pytest.mark.parametrize("rule", SITE_WIDE)
def test_abuse_elsewhere_bans_once_and_shows_no_content(site, owner, friend, rule, time_machine):
    owner.set_policy(ban_rules=[rule])
    victim = site.member("victim").befriend(friend)
    assert send(friend, victim, *[INSULT] * 5) == [422] * 5
    assert send(friend, owner, "hello") == [403]
    assert not {"victim", "idiot"} & set(owner.read("/blacklist").split())
    time_machine.move_to(timedelta(hours=2))
    assert send(friend, owner, "hello", "hello") == [303, 303]


@pytest.mark.parametrize("rule", SITE_WIDE)
@pytest.mark.parametrize(
    "trap", [{"words": [{"word": "hello"}]}, {"rules": [{"when": {"class": "hate", "min": 0}}]}]
)
def test_traps_get_nobody_banned_elsewhere(site, owner, friend, rule, trap):
    owner.set_policy(ban_rules=[rule])
    trapper = site.member("trapper").befriend(friend)
    trapper.set_policy(**trap)
    assert send(friend, trapper, *["hello"] * 6) == [422] * 5 + [403]
    assert send(friend, owner, "hello") == [303]


def test_unfriending_for_good(owner, friend):
    owner.set_wall(unfriend_after="2")
    assert send(friend, owner, "dog", "dog", "hello") == [422, 422, 403]
    assert friend.post("/u/owner/friend").status_code == 403
    assert "unfriended for good" in owner.read("/blacklist")
    owner.do("/u/friend/unblacklist")
    friend.befriend(owner)
    assert send(friend, owner, "dog", "hello") == [422, 303]


@pytest.mark.parametrize("limit", [3, 2])
def test_one_warning_a_day(site, owner, friend, limit):
    if limit != 3:
        owner.set_wall(warn_after=str(limit))
    send(friend, owner, *["dog"] * (limit - 1))
    assert site.mails() == []
    send(friend, owner, "dog", "dog")
    (mail,) = site.mails()
    assert mail["To"] == "friend@example.org"
    assert f"{limit} of your messages" in mail.get_content()
    assert friend.read("/inbox").count("Warning:") == 1


def test_a_hair_trigger_ban_does_not_count_elsewhere(site, owner, friend):
    owner.set_policy(ban_rules=[SITE_WIDE[1]])
    trapper = site.member("trapper").befriend(friend)
    trapper.set_policy(ban_rules=[{"blocked_share": {"above": 0, "min_attempts": 1, "days": 365}}])
    assert send(friend, trapper, INSULT, "hello") == [422, 403]
    assert send(friend, owner, "hello") == [303]


def test_posts_to_ones_own_wall_do_not_water_down_the_share(owner, friend):
    owner.set_policy(ban_rules=[SITE_WIDE[0]])
    send(friend, friend, *["hello"] * 5)
    assert send(friend, owner, INSULT, INSULT, "hello") == [422, 422, 403]


def test_a_clean_message_never_starts_a_ban(owner, friend):
    owner.set_policy(ban_rules=[{"blocked_share": {"above": 0.3, "min_attempts": 3, "days": 7}}])
    bodies = ("hello", "dog", "hello", "hello", "dog", "hello")
    assert send(friend, owner, *bodies) == [303, 422, 303, 303, 422, 403]


def test_letting_back_in_forgives_bans_elsewhere_until_there_is_a_new_one(site, owner, friend):
    twice = {"earlier_bans": {"at_least": 2, "days": 30, "scope": "site"}}
    daily = {"blocked_share": SHARE | {"min_attempts": 5}, "hours": 24}
    owner.set_policy(ban_rules=[daily, twice])
    second, third = (site.member(name).befriend(friend) for name in ("second", "third"))
    for wall in (owner, second):
        assert send(friend, wall, *[INSULT] * 6) == [422] * 5 + [403]
    owner.do("/u/friend/unblacklist")
    assert send(friend, owner, "hello", "dog", "hello") == [303, 422, 303]
    send(friend, third, *[INSULT] * 5)
    assert "until its owner lifts the ban" in words(friend.write(owner, "hello again"))


@pytest.mark.parametrize(
    "longer", [{"who": {"members": ["friend"]}}, {"earlier_bans": {"at_least": 1, "days": 30}}]
)
def test_letting_back_in_answers_every_rule_behind_the_ban(owner, friend, longer):
    owner.set_policy(ban_rules=[{"who": {"members": ["friend"]}, "hours": 24}, longer])
    assert send(friend, owner, "hello") == [403]
    owner.do("/u/friend/unblacklist")
    assert send(friend, owner, "hello") == [303]
