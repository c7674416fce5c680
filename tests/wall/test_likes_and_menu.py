import pytest

from fwsite.filters import wall_views
from fwsite.models.throttles import RateLimit
from tests.driver import form_values, soup, words


def like_button(member, post):
    return member.page(f"/posts/{post}").select_one(".like button")


def test_a_like_toggles_and_comes_back_to_its_post(owner, friend):
    post = owner.publish(owner, "hello")
    sent = form_values(friend.page("/"), ".like")
    for _ in range(2):  # a double click
        assert friend.do(f"/posts/{post}/like", **sent).location == f"/#post-{post}"
    assert words(like_button(owner, post)) == "Like 1"
    assert like_button(friend, post)["aria-pressed"] == "true"
    assert '"post": 1' in friend.data()
    friend.do(f"/posts/{post}/like")
    assert words(like_button(owner, post)) == "Like"


def test_liking_over_and_over_makes_one_notice(site, owner, friend):
    post = owner.publish(owner, "hello")
    for _ in range(5):
        friend.do(f"/posts/{post}/like")
    assert site.count("notices WHERE kind = 'like'") == 1


def test_the_blacklisted_cannot_like_and_their_old_likes_vanish(owner, friend, stranger):
    first, second = (owner.publish(friend, text) for text in ("hello", "again"))
    stranger.do(f"/posts/{first}/like")
    owner.do("/u/stranger/blacklist")
    assert like_button(stranger, second) is None
    assert stranger.post(f"/posts/{second}/like").status_code == 403
    assert [words(like_button(each, first)) for each in (owner, friend)] == ["Like", "Like 1"]
    stranger.do(f"/posts/{first}/like")
    assert words(like_button(friend, first)) == "Like"


def test_a_word_is_muted_without_typing_it(owner, friend):
    friend.publish(friend, "Who saw the (finale)?")
    link = owner.page("/").find("a", string="Mute a word from it")["href"]
    offered = [box["value"] for box in owner.page(link).select("[name=words]")]
    assert offered == ["who", "saw", "the", "finale"]
    assert owner.post(link, words="walrus").status_code == 400
    assert owner.do(link, words="finale").location == "/"
    assert not owner.page("/").select("article")
    assert friend.write(owner, "the finale").status_code == 303


def test_writing_comes_back_to_where_it_began(owner):
    assert (
        owner.do("/u/owner/posts", **form_values(owner.page("/")) | {"body": "a"}).location == "/"
    )
    edit = owner.page("/").find("a", string="Edit")["href"]
    sent = form_values(owner.page(edit)) | {"body": "b"}
    assert owner.do("/posts/1/edit", **sent).location == "/#post-1"


@pytest.mark.parametrize("change", ["none", "unfriend", "blacklist", "starter", "pause"])
def test_no_link_or_button_leads_to_a_refusal(site, owner, friend, stranger, change):
    stranger.befriend(owner)
    post = stranger.publish(owner, "hello")
    friend.comment(post, "hello too")
    friend.publish(owner, "hello from me")
    if change == "pause":
        site.sql(
            "UPDATE members SET paused_until = '2999-01-01 00:00:00' WHERE username = 'friend'"
        )
    elif change == "starter":
        stranger.do("/u/friend/blacklist")
    elif change != "none":
        owner.do(f"/u/friend/{change}")
    for path in ("/u/owner", f"/posts/{post}", "/search?q=hello", "/members"):
        page = friend.page(path)
        for link in {link["href"] for link in page.select("article a")}:
            opened = friend.page(link)
            if link.endswith("#write"):
                assert opened.select("form#write"), link
            if "/edit" in link:
                friend.do(link, body=f"hello from {path}")
        for form in page.select("form.like, form[action$='/friend']"):
            friend.do(form["action"])


def test_times_are_relative_for_a_week(site, owner):
    owner.publish(owner, "hello")
    assert owner.page("/").time.text == "just now"
    site.sql("UPDATE posts SET created_at = '2020-03-04 05:06:00'")
    assert owner.page("/").time.text == "4 Mar 2020, 05:06 UTC"


def test_an_avatar_gives_away_no_filtered_name(owner, friend):
    friend.do("/profile", name="Zoë van Walrus")
    assert owner.page("/u/friend").select_one(".avatar")["data-initials"] == "ZW"
    owner.add_filter("walrus")
    assert owner.page("/u/friend").select_one(".avatar")["data-initials"] == "F"


def test_the_tester_is_limited_and_keeps_the_text(owner, monkeypatch):
    monkeypatch.setattr(wall_views, "TESTS", RateLimit("tests", times=1, minutes=10))
    first, second = (owner.post("/filters/tester", body="hello", sender="") for _ in range(2))
    assert (first.status_code, second.status_code) == (200, 429)
    assert soup(second).textarea.text.strip() == "hello"
    assert "Too many tests" in words(second)
