from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest

from tests.driver import INSULT, KIND, soup, words


@pytest.fixture
def friend_of_friend(site, friend):
    return site.member("far").befriend(friend)


@pytest.mark.parametrize(
    ("audience", "let_in"),
    [("friends", 1), ("friends-of-friends", 2), ("members", 3)],
)
def test_the_owner_chooses_who_reads_and_posts(
    owner, friend, friend_of_friend, stranger, audience, let_in
):
    post = owner.publish(owner, "my news")
    owner.set_wall(read_audience=audience, post_audience=audience)
    for distance, member in enumerate([friend, friend_of_friend, stranger]):
        allowed = distance < let_in
        assert ("my news" in member.wall(owner)) == allowed
        assert member.get(f"/posts/{post}").status_code == (200 if allowed else 404)
        assert member.write(owner, "hello").status_code == (303 if allowed else 403)


def test_by_default_members_read_and_friends_post(owner, stranger):
    owner.publish(owner, "my news")
    assert stranger.wall(owner) == ["my news"]
    refused = stranger.write(owner, "my draft")
    assert (refused.status_code, soup(refused).textarea.text) == (403, "my draft")


def test_the_feed_obeys_the_wall(owner, friend, friend_of_friend):
    owner.set_wall(read_audience="friends")
    friend.publish(owner, "between us")
    friend.publish(friend, "for all")
    assert "between us" in friend.read("/")
    assert "for all" in friend_of_friend.read("/")
    assert "between us" not in friend_of_friend.read("/")


def test_an_unfriended_author_keeps_sight_of_their_own_post_only(owner, friend):
    owner.set_wall(read_audience="friends")
    post = friend.publish(owner, "mine")
    owner.do(f"/posts/{post}/comments", body="private reply")
    owner.do("/u/friend/unfriend")
    assert friend.wall(owner) == ["mine"]
    assert "private reply" not in friend.read(f"/posts/{post}")


def test_posts_hold_2000_characters_however_lines_end(owner):
    assert owner.write(owner, "a\r\n" * 999 + "bc").status_code == 303
    refused = owner.write(owner, "a" * 2001)
    assert "at most 2,000 characters" in words(refused)
    assert soup(refused).textarea.text == "a" * 2001
    assert "Write something first" in words(owner.write(owner, " \n"))


def test_text_stays_text(owner, friend):
    hostile = "<script>alert(1)</script> {{ 7*7 }} ' OR 1=1 --"
    friend.do("/profile", name="<b>F</b>")
    friend.publish(owner, hostile)
    assert owner.wall(owner) == [hostile]
    for path in ("/", "/inbox", "/filters/log?show=all", "/friends"):
        assert not owner.page(path).select("main script, main b")


def test_walls_and_feeds_page(owner):
    for number in range(25):
        owner.publish(owner, f"note {number}")
    for path in ("/u/owner", "/"):
        older = owner.page(path + owner.page(path).select_one("[rel=next]")["href"])
        assert [t.text for t in older.select("article .text")] == [
            f"note {n}" for n in (4, 3, 2, 1, 0)
        ]


def test_the_feed_merges_busy_and_quiet_walls(owner, friend):
    for number in range(50):
        wall = friend if number % 7 == 0 else owner
        wall.publish(wall, f"note {number}")
    pages = [owner.page(f"/?page={page}").select("article .text") for page in (1, 2, 3)]
    assert [t.text for page in pages for t in page] == [f"note {n}" for n in range(49, -1, -1)]


def test_comments_and_edits_pass_the_wall_owners_filter(site, owner, friend):
    owner.add_filter("dog")
    post = friend.publish(owner, "a cat")
    assert friend.post(f"/posts/{post}/comments", body="a dog").status_code == 422
    assert friend.post(f"/posts/{post}/edit", body="a dog").status_code == 422
    assert owner.wall(owner) == ["a cat"]
    friend.do(f"/posts/{post}/edit", body="a mouse")
    owner.do(f"/posts/{post}/comments", body="a dog")
    assert owner.wall(owner) == ["a mouse", "a dog"]
    assert "owner commented on your post" in friend.read("/inbox")


def test_who_may_edit_and_delete(site, owner, friend, stranger):
    post = friend.publish(owner, "hello")
    owner.do(f"/posts/{post}/comments", body="hi")
    assert owner.post(f"/posts/{post}/edit", body="forged").status_code == 403
    assert stranger.post(f"/posts/{post}/delete").status_code == 403
    assert friend.post(f"/posts/{site.last_id('posts')}/delete").status_code == 403
    owner.do(f"/posts/{post}/delete")
    assert site.count("posts") == 0


def test_a_double_click_posts_once(site, owner, friend):
    def click(_):
        twin = site.app.test_client()
        twin.set_cookie("session", friend.http.get_cookie("session").value)
        fields = {"body": "hello", "submission": "abc", "csrf_token": friend.token()}
        return twin.post("/u/owner/posts", data=fields).status_code

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(click, range(4))) == [303] * 4
    assert (site.count("posts"), site.count("attempts")) == (1, 1)
    friend.write(owner, "hello", submission="a new form")
    assert site.count("posts") == 2


def test_a_double_click_on_a_blocked_message_counts_once(site, owner, friend):
    owner.add_filter("dog")
    assert [friend.write(owner, "dog", submission="x").status_code for _ in range(2)] == [422, 422]
    assert site.count("attempts") == 1


def test_the_classifier_decides_on_a_new_wall(site, owner, friend):
    blocked = friend.write(owner, INSULT)
    assert blocked.status_code == 422
    assert "Offensive" in words(soup(blocked).select_one(".alert"))
    assert not soup(blocked).select("mark")  # they would show a bully what to change
    assert "think again" in words(blocked)
    assert "send it again" not in words(blocked)
    assert friend.write(owner, KIND).status_code == 303
    site.drop_house_rules()
    assert owner.write(owner, INSULT).status_code == 303


def test_a_broken_model_holds_messages(site, owner, friend):
    site.sql("UPDATE site SET active_model = 'gone.npz'")
    friend.write(owner, KIND)
    assert (site.count("posts"), site.count("held_messages")) == (0, 1)
    owner.do("/filters/words", word="dog")
    assert "cannot be loaded" in words(owner.get("/filters/assistant/samples?classes=hate"))


def test_a_deleted_post_can_be_sent_again(site, owner):
    owner.do(f"/posts/{owner.publish(owner, 'hello', submission='x')}/delete")
    owner.publish(owner, "hello", submission="x")
    assert owner.wall(owner) == ["hello"]


def test_posting_is_rate_limited_and_the_draft_kept(make_site, time_machine):
    ann = make_site(FWSITE_POSTS_PER_MINUTE="2").member("ann")
    answers = [ann.write(ann, f"note {n}") for n in range(3)]
    assert [answer.status_code for answer in answers] == [303, 303, 429]
    assert soup(answers[2]).textarea.text == "note 2"
    time_machine.move_to(timedelta(seconds=61))
    assert ann.write(ann, "note 2").status_code == 303
