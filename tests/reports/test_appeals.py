import pytest

from tests.driver import INSULT, soup, words


@pytest.fixture
def no_house_rules(site):
    site.drop_house_rules()


def appeal(site, author, owner, body=INSULT, path=None):
    """As from the block page. Returns the attempt's id."""
    blocked = author.post(path or f"/u/{owner.name}/posts", body=body)
    author.do(soup(blocked).select_one(".alert form")["action"])
    return site.last_id("attempts")


def test_an_upheld_appeal_publishes_and_undoes_the_ban(site, owner, friend, no_house_rules):
    for number in range(5):
        friend.write(owner, f"{INSULT} {number}")
    assert friend.write(owner, "hello").status_code == 403
    friend.do("/appeals/2")
    assert "idiot" not in owner.glance("/review") + owner.read("/inbox")
    owner.do("/review/appeals/2/uphold")
    assert owner.post("/review/appeals/2/uphold").status_code == 404
    assert owner.wall(owner) == [f"{INSULT} 1"]
    assert "upheld" in friend.read("/inbox")
    assert site.count("bans") == 0
    friend.publish(owner, "hello")


def test_a_ban_that_is_still_earned_stays(site, owner, friend, no_house_rules):
    for number in range(5):
        friend.write(owner, f"{INSULT} {number}")
    before = site.sql("SELECT * FROM bans")
    owner.set_policy(ban_rules=[{"blocked_share": {"above": 0.5, "min_attempts": 3, "days": 7}}])
    friend.do("/appeals/1")
    owner.do("/review/appeals/1/uphold")
    assert site.sql("SELECT * FROM bans") == before


def test_a_house_rule_goes_to_the_admin_who_cannot_overrule_the_owner(site, owner, friend, admin):
    attempt = appeal(site, friend, owner)
    assert "idiot" not in owner.read("/review")
    assert owner.post(f"/review/appeals/{attempt}/uphold").status_code == 404
    assert INSULT in admin.read("/admin/reports")
    admin.do(f"/admin/appeals/{attempt}/uphold")
    assert owner.wall(owner) == []
    owner.do(f"/review/appeals/{attempt}/uphold")
    assert owner.wall(owner) == [INSULT]


def test_the_admin_alone_decides_for_a_members_own_wall(site, owner, admin):
    admin.do(f"/admin/appeals/{appeal(site, owner, owner)}/uphold")
    assert owner.wall(owner) == [INSULT]
    assert "uphold an appeal" in admin.read("/admin/log")


def test_an_upheld_appeal_is_not_published_while_its_author_is_stopped(site, owner, friend, admin):
    attempt = appeal(site, friend, friend)
    admin.decide(owner.report("/u/friend"), "pause")
    admin.do(f"/admin/appeals/{attempt}/uphold")
    assert friend.wall(friend) == []


def test_a_comment_keeps_its_place_and_the_words_still_rewrite(site, owner, friend, no_house_rules):
    owner.add_filter("walrus", action="mask")
    post = owner.publish(owner, "hello")
    attempt = appeal(site, friend, owner, f"{INSULT} walrus", f"/posts/{post}/comments")
    owner.do(f"/review/appeals/{attempt}/uphold")
    assert site.sql(f"SELECT body FROM posts WHERE parent_id = {post}") == [(f"{INSULT} ******",)]


def test_an_appealed_edit_cannot_overwrite_a_newer_one(site, owner, friend, no_house_rules):
    post = friend.publish(owner, "hello")
    attempt = appeal(site, friend, owner, path=f"/posts/{post}/edit")
    friend.do(f"/posts/{post}/edit", body="sorry")
    owner.do(f"/review/appeals/{attempt}/uphold")
    assert owner.wall(owner) == ["sorry"]
    assert site.count("attempts WHERE outcome = 'blocked' AND counts_for_bans") == 0


def test_a_filter_word_cannot_be_appealed(site, owner, friend):
    owner.add_filter("dog")
    assert not soup(friend.write(owner, f"{INSULT} dog")).select(".alert form")
    assert friend.post("/appeals/1").status_code == 400


def test_appeals_are_few_and_each_is_made_once(owner, friend, no_house_rules):
    for number in range(4):
        friend.write(owner, f"{INSULT} {number}")
    answers = [friend.post(f"/appeals/{n}").status_code for n in (1, 1, 2, 3, 4)]
    assert answers == [303, 400, 303, 303, 429]


@pytest.mark.parametrize(
    "step", ["/review/appeals/1/decline", "/review/1/blacklist", "/review/appeals"]
)
def test_an_owner_can_end_the_appeals(site, owner, friend, no_house_rules, step):
    appeal(site, friend, owner)
    friend.write(owner, f"{INSULT} again")
    owner.do(step)
    assert friend.post("/appeals/2").status_code in (400, 403, 429)
    assert site.count("notices WHERE kind = 'appeal'") == 1


def test_a_muted_authors_appeal_is_never_shown(site, owner, friend, no_house_rules):
    owner.do("/u/friend/mute")
    appeal(site, friend, owner)
    assert "Nothing is waiting" in owner.read("/review")
    assert "blocked message" not in words(owner.page("/inbox").main)


def test_hiding_a_members_posts_hides_their_appeals(site, owner, friend, admin, no_house_rules):
    attempt = appeal(site, friend, owner)
    admin.do("/admin/members/friend/suspend", hide_posts="1")
    assert "Nothing is waiting" in owner.read("/review")
    assert owner.post(f"/review/appeals/{attempt}/uphold").status_code == 404
    admin.do("/admin/members/friend/reinstate")
    assert "wrongly blocked" in owner.read("/review")
