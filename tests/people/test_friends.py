import pytest

from tests.driver import words

ROWS = "SELECT sender_id, getter_id FROM friendships WHERE asking ORDER BY 1"


def test_one_row_is_a_request_and_two_are_a_friendship(site, owner, stranger):
    stranger.do("/u/owner/friend")
    stranger.do("/u/owner/friend")
    assert site.sql(ROWS) == [(stranger.id, owner.id)]
    assert stranger.write(owner, "hi").status_code == 403
    assert owner.read("/inbox").count("stranger sent you a friend request") == 1
    owner.do("/u/stranger/friend")
    assert len(site.sql(ROWS)) == 2
    assert stranger.write(owner, "hi").status_code == 303


@pytest.mark.parametrize("step", ["decline", "undo"])
def test_a_request_can_be_declined_or_undone(site, owner, stranger, step):
    stranger.do("/u/owner/friend")
    owner.do("/u/stranger/unfriend") if step == "decline" else stranger.do("/u/owner/unfriend")
    assert site.count("friendships") == 0


def test_a_blacklisted_friend_cannot_post_comment_or_edit(site, owner, friend):
    post = friend.publish(owner, "hello")
    owner.do("/u/friend/blacklist")
    assert friend.write(owner, "again").status_code == 403
    assert friend.post(f"/posts/{post}/comments", body="again").status_code == 403
    assert friend.post(f"/posts/{post}/edit", body="again").status_code == 403
    assert site.count("attempts") == 1
    owner.do("/u/friend/unblacklist")
    assert friend.write(owner, "again").status_code == 303


def test_unfriending_and_asking_again_does_not_clear_the_blacklist(owner, friend):
    owner.do("/u/friend/blacklist")
    friend.do("/u/owner/unfriend")
    assert friend.post("/u/owner/friend").status_code == 403
    owner.befriend(friend)
    assert "blacklisted you" in words(friend.write(owner, "hello"))


def test_blacklisting_a_stranger_is_no_friend_request(site, owner, stranger):
    owner.set_wall(post_audience="members")
    stranger.do("/u/owner/friend")
    owner.do("/blacklist", username=" @Stranger")
    assert site.sql(ROWS) == []
    assert "Accept" not in stranger.read("/friends")
    assert stranger.write(owner, "hello").status_code == 403
    owner.do("/u/stranger/unblacklist")
    assert site.count("friendships") == 0


@pytest.mark.parametrize("step", ["friend", "blacklist"])
def test_not_oneself(owner, step):
    assert owner.post(f"/u/owner/{step}").status_code == 400


def test_only_friends_can_be_rated_and_only_the_rater_sees_it(owner, friend, stranger):
    assert owner.post("/u/stranger/trust", type="family", trust="1").status_code == 403
    assert owner.post("/u/friend/trust", type="family", trust="nan").status_code == 400
    owner.do("/u/friend/trust", type="family", trust="0.37")
    assert 'value="0.37"' in owner.get("/friends").text
    for path in ("/friends", "/members", "/u/owner", "/inbox", "/u/friend"):
        assert "0.37" not in friend.get(path).text


def test_the_member_list_is_searched_by_plain_text(owner, friend):
    friend.do("/profile", name="Émile Z")
    assert "@friend" in owner.read("/members?q=éMILE")
    assert "Nobody has that name" in owner.read("/members?q=%25")


def test_hidden_attributes_stay_off_the_profile(owner, friend):
    friend.do("/profile", name="F", age="15", religion="Quaker", hidden_attributes=["religion"])
    page = owner.read("/u/friend")
    assert "Age: 15" in page
    assert "Quaker" not in page


def test_blacklisting_withdraws_ones_own_request(owner, stranger):
    owner.do("/u/stranger/friend")
    owner.do("/u/stranger/blacklist")
    assert stranger.post("/u/owner/friend").status_code == 403
