import pytest

from tests.driver import PASSWORD, form_values, soup, words

ABUSE = "you stupid fucking worthless idiot"


@pytest.mark.parametrize("field", ["name", "bio", "gender", "course"])
def test_an_abusive_profile_is_refused_and_the_form_kept(site, owner, field):
    site.drop_house_rules()
    refused = owner.post("/profile", **{"name": "Ann", field: ABUSE})
    assert (refused.status_code, form_values(soup(refused))[field][0].strip()) == (400, ABUSE)


def test_topic_lines_and_usernames_meet_the_classifier(site, owner):
    form = form_values(owner.page("/filters/wall")) | {"topic": ABUSE}
    assert owner.post("/filters/wall", **form).status_code == 400
    for name in ("you_stupid_fucking_idiot", "YouStupidFuckingIdiot"):
        account = {"username": name, "email": "a@example.org", "password": PASSWORD}
        assert "not allowed" in words(site.visitor().post("/register", **account))


def test_house_rules_hold_for_profiles(admin, owner):
    form = form_values(admin.page("/admin/house-rules"))
    admin.do("/admin/house-rules", **form | {"political-on": "y", "political-level": "0"})
    assert "rated “Political”" in words(owner.post("/profile", name="Ann"))


def test_the_admin_can_approve_a_real_name(site, admin, owner, friend):
    admin.do("/admin/words", word="dick", category="vulgar")
    refused = owner.post("/profile", name="Dick Smith")
    assert soup(refused).select("[name=ask_admin]")
    owner.do("/profile", name="Dick Smith", bio="Hello", ask_admin="y")
    assert "Dick" not in friend.read("/u/owner")
    assert "Dick" not in admin.glance("/admin/members")
    assert admin.post("/admin/members/owner/name/approve", wanted="Other").status_code == 409
    admin.do("/admin/members/owner/name/approve", wanted="Dick Smith")
    assert "Dick Smith @owner" in friend.glance("/u/owner")
    assert "approved your name" in owner.read("/inbox")
    owner.do("/profile", name="Dick Smith", bio="Hello again")
    assert "Dick Smith" in friend.glance("/friends")
    assert owner.post("/profile", name="Dick Head").status_code == 400


def test_a_name_that_trips_my_filter_becomes_the_username(owner, friend, stranger):
    friend.do("/profile", name="Ann Loves A Whale")
    friend.publish(owner, "hello")
    owner.add_filter("whale")
    for path in ("/", "/inbox", "/friends", "/members", "/u/friend"):
        assert "Whale" not in owner.glance(path)
        assert "@friend" in owner.glance(path)
    assert "Ann Loves A Whale @friend" in stranger.glance("/u/owner")


def test_my_rules_judge_names_by_their_stored_scores(owner, friend):
    friend.do("/profile", name="Fred")
    owner.do("/filters/rules/new", save="1", action="hold")
    assert "Fred" in owner.read("/members")
    owner.do("/filters/rules/new", save="1", **{"levels-hate": "0"})
    assert "Fred" not in owner.read("/members")


def test_a_blacklisted_members_profile_is_gone(owner, friend):
    friend.do("/profile", name="Fred", bio="Ponies")
    owner.do("/u/friend/blacklist")
    seen = "".join(owner.get(path).text for path in ("/u/friend", "/friends", "/blacklist"))
    assert "Fred" not in seen
    assert "Ponies" not in seen


def test_nobody_passes_for_the_teacher(admin, owner, friend):
    for member in (admin, friend):
        member.do("/profile", name="Ms Rao")
    rows = [words(row) for row in owner.page("/members").select(".list-group-item .grow")]
    assert rows[:2] == ["Ms Rao @admin Admin", "Ms Rao @friend"]


def test_religion_and_politics_are_off_until_the_admin_switches_them_on(admin, owner, friend):
    rule = {"who": {"attributes": [{"name": "religion", "test": "is", "value": "Quaker"}]}}
    owner.set_policy(rules=[rule])
    assert not friend.page("/profile").select("#religion, #politics")
    assert friend.write(owner, "hello").status_code == 303
    admin.do("/admin/house-rules/beliefs", on="1")
    friend.do("/profile", name="F", religion="Quaker")
    assert "Quaker" in owner.read("/u/friend")
    assert friend.write(owner, "hello again").status_code == 422
    admin.do("/admin/house-rules/beliefs", on="0")
    assert "Quaker" not in owner.read("/u/friend")


def test_a_new_profile_rule_skips_blank_profiles(owner, friend):
    form = form_values(owner.page("/filters/rules/new")) | {"course": "Law"}
    owner.do("/filters/rules/new", save="1", **form)
    assert friend.write(owner, "hello").status_code == 303
    friend.do("/profile", name="F", course="law")
    assert friend.write(owner, "hello again").status_code == 422
