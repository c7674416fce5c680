import io
import json
import zipfile

import pytest

from tests.driver import form_values, upload


@pytest.fixture
def bully(site, owner, friend):
    return site.member("bully").befriend(owner).befriend(friend)


@pytest.mark.parametrize(("step", "undo"), [("blacklist", "unblacklist"), ("mute", "unmute")])
def test_all_that_they_wrote_vanishes_for_me_alone(owner, friend, bully, step, undo):
    owner.add_filter("dog", action="hold")
    mine = owner.publish(friend, "hello")
    theirs = [bully.publish(wall, "BOO", picture=upload()) for wall in (bully, owner, friend)]
    theirs.append(bully.comment(mine, "BOO"))
    bully.write(owner, "BOO dog")
    owner.do(f"/u/bully/{step}")
    posts = [f"/posts/{post}" for post in (mine, *theirs)]
    for path in ("/", "/u/owner", "/u/friend", "/u/bully", "/review", *posts):
        assert "BOO" not in owner.read(path), path
    assert owner.get(f"/posts/{theirs[0]}/picture").status_code == 404
    assert "bully" not in owner.read("/inbox")
    assert not owner.page("/review").select(".badge.rounded-pill")
    assert friend.read("/").count("BOO") == 4
    owner.do(f"/u/bully/{undo}")
    assert owner.read("/").count("BOO") == 4


def test_a_muted_member_notices_nothing(owner, stranger):
    owner.publish(owner, "news")
    before = [stranger.read(path) for path in ("/u/owner", "/inbox", "/members")]
    owner.do("/u/stranger/mute")
    assert [stranger.read(path) for path in ("/u/owner", "/inbox", "/members")] == before
    stranger.do("/u/owner/friend")
    for path in ("/friends", "/members", "/u/stranger", "/inbox"):
        assert "Accept" not in owner.read(path)
    assert not owner.page("/").select("nav .badge")
    stranger.do("/u/owner/unfriend")
    assert "Muted" in owner.read("/blacklist")


def test_they_cannot_comment_under_my_posts_on_any_wall(owner, friend, bully):
    post = owner.publish(friend, "hello")
    earlier = bully.comment(post, "hi")
    owner.do("/u/bully/blacklist")
    assert bully.post(f"/posts/{post}/comments", body="hi again").status_code == 403
    assert bully.post(f"/posts/{earlier}/edit", body="hi again").status_code == 403
    assert not bully.page(f"/posts/{post}").select("textarea")
    bully.comment(friend.publish(friend, "mine"), "hi")


def test_the_form_hides_my_wall_and_the_bare_route_does_not(owner, bully):
    post = owner.publish(owner, "my news", picture=upload())
    form = form_values(owner.page("/u/bully"), "form[action$=blacklist]")
    assert form["hide_wall"] == form_values(owner.page("/blacklist"))["hide_wall"] == ["1"]
    owner.do("/u/bully/blacklist")
    assert "my news" in bully.read("/u/owner")
    owner.do("/u/bully/blacklist", **form)
    assert "my news" not in bully.read("/u/owner") + bully.read("/")
    for path in (f"/posts/{post}", f"/posts/{post}/picture"):
        assert bully.get(path).status_code == 404
    owner.do("/u/bully/unblacklist")
    assert "my news" in bully.read("/")


def test_i_can_delete_what_they_left_on_my_wall(site, owner, friend, bully):
    bully.publish(owner, "one", picture=upload())
    bully.comment(owner.publish(owner, "mine"), "two")
    bully.publish(friend, "elsewhere")
    owner.do("/u/bully/clear")
    assert (friend.wall(owner), friend.wall(friend)) == (["mine"], ["elsewhere"])
    assert site.pictures() == []


def test_i_can_hide_a_comment_under_my_post_on_another_wall(owner, friend, bully, stranger):
    post = owner.publish(friend, "hello")
    comment = bully.comment(post, "BOO")
    assert stranger.post(f"/posts/{comment}/hide").status_code == 403
    assert owner.post(f"/posts/{post}/hide").status_code == 403
    owner.do(owner.page("/").select_one("form[action$=hide]")["action"])
    bully.do(f"/posts/{comment}/edit", body="BOO BOO")
    assert "BOO" not in stranger.read("/u/friend") + stranger.read(f"/posts/{post}")
    assert "BOO" not in owner.read("/") + owner.glance(f"/posts/{post}")
    assert "commented" not in owner.read("/inbox")
    assert "BOO" in bully.glance(f"/posts/{post}")
    assert "BOO" in friend.read(f"/posts/{post}")
    with zipfile.ZipFile(io.BytesIO(owner.get("/account/data.zip").data)) as data:
        assert [row["id"] for row in json.loads(data.read("hidden_comments.json"))] == [comment]
    owner.do(f"/posts/{comment}/unhide")
    assert "BOO" in stranger.glance("/u/friend")


def test_a_walls_owner_cannot_approve_a_comment_past_my_blacklist(site, owner, friend, stranger):
    stranger.befriend(owner)
    owner.add_filter("dog", action="hold")
    post = friend.publish(owner, "hello")
    stranger.do(f"/posts/{post}/comments", body="you dog")
    friend.do("/u/stranger/blacklist")
    owner.do(f"/review/{site.last_id('attempts')}/approve")
    assert (site.count("posts"), site.count("held_messages")) == (1, 0)
