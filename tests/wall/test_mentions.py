from fwsite.models.notices import MAX_NUDGES_A_DAY
from fwsite.wall.mentions import MAX_MENTIONS_TOLD
from tests.driver import PASSWORD, upload, words


def notices(member):
    return [words(notice) for notice in member.page("/inbox").select(".notice")]


def test_a_mention_is_linked_and_told_once(site, owner, stranger):
    owner.publish(owner, "write to me@stranger or see example.org/@stranger")
    assert notices(stranger) == []
    post = owner.publish(owner, "Thanks, @Stranger. And @nobody")
    assert [a["href"] for a in owner.page("/").select(".mention")] == ["/u/stranger"]
    for text in ("thanks", "Thanks again, @stranger"):
        owner.do(f"/posts/{post}/edit", body=text)
    assert site.count("notices") == 1
    assert "mentioned you. Thanks again" in notices(stranger)[0]


def test_only_those_who_may_read_hear_of_it(site, owner, friend, stranger):
    owner.publish(owner, "a secret for @stranger")
    owner.set_wall(read_audience="friends")
    owner.publish(owner, "a secret for @stranger and @friend")
    assert site.count("notices WHERE kind = 'mention'") == 2
    assert not stranger.page("/").select("nav .badge")
    assert notices(stranger) == []
    assert "a secret" in notices(friend)[0]


def test_a_held_mention_is_told_when_it_is_approved(site, owner, friend, stranger):
    owner.add_filter("dog", action="hold")
    friend.write(owner, "my dog and @stranger")
    assert notices(stranger) == []
    owner.do(f"/review/{site.last_id('attempts')}/approve")
    assert len(notices(stranger)) == 1


def test_floods_of_mentions_are_cut_short_and_grouped(site, owner, stranger):
    for number in range(MAX_NUDGES_A_DAY + 2):
        owner.publish(owner, f"@stranger number {number}")
    (shown,) = notices(stranger)
    assert f"{MAX_NUDGES_A_DAY} times" in shown
    names = [site.member(f"m{number}").name for number in range(MAX_MENTIONS_TOLD + 1)]
    post = owner.publish(owner, " ".join(f"@{name}" for name in names))
    assert site.count(f"notices WHERE post_id = {post}") == MAX_MENTIONS_TOLD


def test_an_excerpt_passes_the_readers_filters_even_after_an_edit(owner, stranger):
    stranger.add_filter("dog", action="mask")
    stranger.add_filter("cat", action="warn")
    stranger.add_filter("newt")
    post = owner.publish(owner, "@stranger my dog")
    assert "my ***" in notices(stranger)[0]
    owner.do(f"/posts/{post}/edit", body="@stranger my cat")
    assert "cat" not in notices(stranger)[0]
    owner.do(f"/posts/{post}/edit", body="@stranger my newt")
    assert notices(stranger) == []


def test_commenters_hear_of_replies(site, owner, friend, stranger):
    stranger.befriend(owner)
    post = owner.publish(owner, "hello")
    friend.comment(post, "first")
    stranger.comment(post, "second")
    owner.comment(post, "third")
    assert "owner and stranger replied in a thread" in notices(friend)[0]
    friend.do("/u/stranger/mute")
    stranger.comment(post, "fourth, @friend")
    assert site.count(f"notices WHERE member_id = {friend.id} AND NOT is_read") == 0


def test_what_needs_me_comes_first_until_it_is_done(owner, friend, stranger):
    owner.do("/inbox/read")
    stranger.do("/u/owner/friend")
    friend.publish(owner, "hello")
    assert "stranger sent you a friend request" in notices(owner)[0]
    assert "1 friend request to answer" in owner.read("/inbox")
    owner.do("/u/stranger/friend")
    assert not owner.page("/inbox").select("#waiting")


def test_a_picture_waits_for_everyone_who_asked_and_for_the_owner(site, owner, friend, stranger):
    stranger.do("/pictures", on="1")
    owner.add_filter("dog", action="hold")
    friend.write(owner, "my dog", picture=upload(), alt_text="with @stranger")
    held = site.last_id("attempts")
    for _ in range(2):
        owner.do(f"/review/{held}/approve")
    assert site.count("posts") == 0
    assert "1 picture to approve" in stranger.read("/inbox")
    assert stranger.get(f"/pictures/{held}").mimetype.startswith("image/")
    assert friend.post(f"/pictures/{held}/approve").status_code == 404
    stranger.do(f"/pictures/{held}/approve")
    assert owner.wall(owner) == ["my dog"]


def test_an_edit_cannot_slip_a_mention_under_a_picture(site, owner, stranger):
    stranger.do("/pictures", on="1")
    post = owner.publish(owner, "look", picture=upload())
    owner.do(f"/posts/{post}/edit", body="look at @stranger")
    held = site.last_id("attempts")
    owner.do(f"/review/{held}/approve")
    assert stranger.get(f"/pictures/{held}").status_code == 200
    stranger.do(f"/pictures/{held}/decline")
    assert (owner.wall(owner), len(site.pictures())) == (["look"], 1)
    assert "was not approved" in notices(owner)[0]


def test_asking_gets_round_no_blacklist_and_opens_no_wall(site, owner, friend, stranger):
    stranger.do("/pictures", on="1")
    stranger.do("/u/friend/blacklist")
    owner.set_wall(read_audience="friends")
    for author in (owner, friend):
        assert author.write(author, "@stranger", picture=upload()).status_code == 403
    assert (site.count("attempts"), site.pictures()) == (0, [])


def test_a_deleted_account_leaves_no_like_and_no_picture_waiting(site, owner, stranger):
    stranger.do("/pictures", on="1")
    stranger.do(f"/posts/{owner.publish(owner, 'hello')}/like")
    owner.write(owner, "@stranger", picture=upload())
    stranger.do("/account/delete", password=PASSWORD)
    assert (site.count("held_messages"), site.count("likes"), site.pictures()) == (0, 0, [])
