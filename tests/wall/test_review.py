import pytest


@pytest.fixture(autouse=True)
def _holding(owner):
    owner.add_filter("dog", action="hold")


def hold(site, author, path="/u/owner/posts", body="my dog"):
    author.do(path, body=body)
    return f"/review/{site.last_id('attempts')}"


def test_only_the_author_and_the_owner_see_a_held_message(site, owner, friend, stranger, admin):
    held = hold(site, friend)
    assert "my dog" in friend.read("/u/owner")
    assert "my dog" in owner.read("/review")
    assert "held for your review" in owner.read("/inbox")
    for other in (stranger, admin):
        assert "my dog" not in other.read("/u/owner") + other.read("/") + other.read("/review")
    for other in (friend, stranger, admin):
        assert other.post(f"{held}/approve").status_code == 404


def test_deciding_twice_is_harmless(site, owner, friend):
    held = hold(site, friend)
    for step in ("approve", "approve", "reject"):
        owner.do(f"{held}/{step}")
    assert owner.wall(owner) == ["my dog"]
    inbox = friend.read("/inbox")
    assert (inbox.count("approved your held message"), inbox.count("rejected")) == (1, 0)


def test_a_rejected_message_is_gone_and_its_author_told(site, owner, friend):
    owner.do(f"{hold(site, friend)}/reject")
    assert friend.wall(owner) == []
    assert "rejected your held message" in friend.read("/inbox")


def test_a_held_edit_leaves_the_old_text(site, owner, friend, stranger):
    post = friend.publish(owner, "my cat")
    held = hold(site, friend, f"/posts/{post}/edit")
    assert stranger.wall(owner) == ["my cat"]
    owner.do(f"{held}/approve")
    assert stranger.wall(owner) == ["my dog"]


def test_an_old_held_edit_cannot_overwrite_a_newer_one(site, owner, friend):
    post = friend.publish(owner, "my cat")
    held = hold(site, friend, f"/posts/{post}/edit")
    friend.do(f"/posts/{post}/edit", body="my mouse")
    owner.do(f"{held}/approve")
    assert owner.wall(owner) == ["my mouse"]


def test_approval_publishes_the_rewritten_text(site, owner, friend):
    owner.add_filter("silly", action="mask")
    owner.do(f"{hold(site, friend, body='my silly dog')}/approve")
    assert "also changed it" in friend.read("/u/owner")
    assert owner.wall(owner) == ["my ***** dog"]


def test_a_held_comment_goes_with_its_post(site, owner, friend):
    post = owner.publish(owner, "pets?")
    held = hold(site, friend, f"/posts/{post}/comments")
    owner.do(f"/posts/{post}/delete")
    owner.do(f"{held}/approve")
    assert site.count("posts") == 0


def test_the_author_can_withdraw(site, owner, friend):
    friend.do(f"{hold(site, friend)}/withdraw")
    assert site.count("held_messages") == 0


@pytest.mark.parametrize("step", ["withdraw", "reject"])
def test_the_same_form_is_held_again_once_it_waits_no_longer(site, owner, friend, step):
    for _ in range(2):
        friend.write(owner, "my dog", submission="one")
    assert site.count("held_messages") == 1
    (friend if step == "withdraw" else owner).do(f"/review/{site.last_id('attempts')}/{step}")
    friend.write(owner, "my dog", submission="one")
    assert site.count("held_messages") == 1


def test_review_says_why_in_a_line_and_shows_nothing_unasked(site, owner, friend):
    hold(site, friend)
    assert "It has one of your filter words." in owner.glance("/review")
    assert "dog" not in owner.glance("/review")
    assert not owner.page("/review").select("article .btn-primary")


def test_reject_and_blacklist(site, owner, friend):
    owner.do(f"{hold(site, friend)}/blacklist")
    assert site.count("held_messages") == 0
    assert friend.write(owner, "hello").status_code == 403
