"""A member's filters follow them to all that they read."""

import json

import pytest

from fwsite.filters.classifiers import SiteModel
from fwsite.web import paging
from tests.driver import INSULT, KIND, form_values, upload, words


def texts(page):
    return [text.text for text in page.select("article .text")]


@pytest.mark.parametrize("action", ["block", "hold"])
def test_what_i_would_stop_is_left_out_of_home_and_folded_elsewhere(
    owner, friend, stranger, action
):
    post = friend.publish(friend, "what a whale")
    owner.add_filter("whale", action=action)
    assert "a whale" not in owner.get("/").text
    for path in ("/u/friend", f"/posts/{post}"):
        assert "whale" not in owner.glance(path)
        assert "Folded by your filter words" in owner.glance(path)
        assert "what a whale Filter word “whale”." in owner.read(path)
        assert "what a whale" in stranger.glance(path)


@pytest.mark.parametrize(
    ("action", "seen"),
    [("mask", "a ***** here"), ("null", "a null here"), ("strip", "a here"), ("notify", None)],
)
def test_what_i_would_rewrite_is_rewritten_for_me_alone(owner, friend, action, seen):
    friend.publish(friend, "a whale here", picture=upload(), alt_text="a whale here")
    owner.add_filter("whale", action=action)
    assert owner.wall(friend) == texts(owner.page("/")) == [seen or "a whale here"]
    assert owner.page("/").select_one(".picture")["alt"] == (seen or "a whale here")
    assert friend.wall(friend) == ["a whale here"]


def test_a_warning_folds_on_home_too(owner, friend):
    owner.add_filter("spoiler", action="warn")
    friend.publish(friend, "spoiler: he lives")
    assert "he lives" in owner.read("/")
    assert "he lives" not in owner.glance("/")


def test_my_rules_use_stored_scores_and_count_nothing(site, owner, friend, monkeypatch):
    site.drop_house_rules()
    owner.add_filter("library")
    friend.publish(friend, INSULT)
    friend.publish(friend, KIND)
    counted = "SELECT count FROM tallies UNION ALL SELECT hits FROM filter_words"
    before = site.sql(counted)
    monkeypatch.delattr(SiteModel, "load")
    assert texts(owner.page("/")) == []
    assert "Folded by your rules" in owner.glance("/u/friend")
    assert (site.sql(counted), site.count("attempts")) == (before, 2)


def test_a_rule_follows_only_those_whom_it_names(site, owner, friend, stranger):
    owner.do("/filters/rules/new", save="1", distance="2-4", action="hold")
    for member in (friend, stranger):
        member.publish(member, KIND)
    assert KIND in owner.glance("/u/friend")
    assert KIND not in owner.glance("/u/stranger")


def test_an_edit_is_judged_anew(site, owner, friend):
    site.drop_house_rules()
    post = friend.publish(friend, KIND)
    friend.do(f"/posts/{post}/edit", body=INSULT)
    assert texts(owner.page("/")) == []
    friend.do(f"/posts/{post}/edit", body="Sorry about that")
    assert texts(owner.page("/")) == ["Sorry about that"]


def test_an_edit_does_not_wash_a_pictures_text_clean(site, owner, friend):
    post = friend.publish(friend, KIND, picture=upload())
    scores = json.loads(site.sql("SELECT CAST(scores AS TEXT) FROM posts")[0][0]) | {"hate": 0.85}
    site.sql("UPDATE posts SET picture_text = 'words', scores = :s", s=json.dumps(scores))
    friend.do(f"/posts/{post}/edit", body="Good morning")
    assert texts(owner.page("/")) == []


def test_what_i_approved_is_shown_until_it_is_edited_or_i_block_a_word(site, owner, friend):
    owner.do("/filters/rules/new", save="1", action="hold")
    owner.add_filter("dog", action="hold")
    friend.write(owner, "my dog and cat")
    owner.do(f"/review/{site.last_id('attempts')}/approve")
    assert "my dog and cat" in owner.glance("/")
    owner.add_filter("cat")
    assert "my dog" not in owner.read("/")


def test_a_filtered_reply_makes_no_notice_and_no_badge(owner, friend):
    post = owner.publish(friend, "hello")
    owner.add_filter("whale")
    owner.page("/inbox")
    friend.comment(post, "whale")
    assert not owner.page("/").select("nav .badge")
    assert "whale" not in owner.get("/").text
    assert "commented" not in owner.read("/inbox")
    friend.comment(post, "hello to you")
    assert words(owner.page("/").select_one("nav .badge")) == "1"
    assert owner.read("/inbox").count("commented") == 1


@pytest.mark.parametrize(
    ("place", "status", "is_read"),
    [("wall", 422, True), ("reading", 303, False), ("both", 422, False)],
)
def test_a_word_says_where_it_applies(site, owner, friend, stranger, place, status, is_read):
    stranger.add_filter("whale", applies_to=place)
    for name in ("export.csv", "policy.json"):
        owner.post("/filters/words/bulk", all="1", do="delete")
        owner.import_list(stranger.get(f"/filters/words/{name}").data)
        edit = owner.page(f"/filters/words/{site.last_id('filter_words')}")
        assert form_values(edit)["applies_to"] == [place]
    friend.publish(friend, "a whale")
    assert ("a whale" in owner.read("/")) == is_read
    assert friend.write(owner, "the whale").status_code == status


def test_one_switch_turns_reading_filters_off(owner, friend):
    owner.add_filter("whale")
    friend.publish(friend, "a whale")
    owner.do("/filters/reading", on="0")
    assert "a whale" in owner.glance("/")
    assert friend.write(owner, "a whale").status_code == 422
    owner.do("/filters/reading", on="1")
    assert "a whale" not in owner.read("/")


def test_my_own_posts_are_never_folded(owner):
    owner.add_filter("whale")
    owner.publish(owner, "I saw a whale")
    assert "I saw a whale" in owner.glance("/")


def test_a_masked_link_leads_nowhere_and_the_next_keeps_its_warning(owner, friend):
    owner.add_filter("whale", action="mask")
    post = friend.publish(friend, "https://example.org/whale and paypa1-login.com/verify")
    (link,) = owner.page("/").select(".text a")
    assert link["href"] == f"/posts/{post}/links/1"
    assert "paypa1-login.com" in owner.glance(link["href"])


@pytest.fixture
def long_feed(make_site):
    site = make_site(FWSITE_POSTS_PER_MINUTE=1000)
    reader, writer = site.member("reader"), site.member("writer")
    writer.befriend(reader)
    for n in range(100):
        writer.publish(writer, f"whale {n}" if n % 4 == 0 or 30 < n < 70 else f"note {n}")
    reader.add_filter("whale")
    return reader, [f"note {n}" for n in range(99, 0, -1) if n % 4 and not 30 < n < 70]


def pages_of(reader):
    pages = [reader.page("/")]
    while older := pages[-1].select_one("[rel=next]"):
        pages.append(reader.page("/" + older["href"]))
    return [texts(page) for page in pages]


def test_pages_stay_full_and_lose_nothing(long_feed, monkeypatch):
    reader, notes = long_feed
    expected = [notes[:20], notes[20:40], notes[40:]]
    assert pages_of(reader) == expected
    assert [texts(reader.page(f"/?page={n}")) for n in (1, 2, 3, 4)] == [*expected, []]
    monkeypatch.setattr(paging, "MAX_LEFT_OUT", 3)
    assert [text for page in pages_of(reader) for text in page] == notes
    assert texts(reader.page("/?before=-1&page=x")) == texts(reader.page("/"))


def test_home_takes_as_many_queries_however_much_is_left_out(long_feed):
    reader, counts = long_feed[0], []
    statements = reader.site.recorded_statements()
    for is_on in ("0", "1"):
        reader.do("/filters/reading", on=is_on)
        reader.page("/")  # compiles the words
        statements.clear()
        reader.page("/?page=2")
        counts.append(len(statements))
    assert counts[0] == counts[1]


def test_a_word_typed_backwards_under_an_override_is_read_as_shown(owner, friend):
    owner.add_filter("whale")
    friend.publish(friend, "\u202eelahw a si nnA")
    assert texts(owner.page("/")) == []
    friend.do("/profile", name="\u202eelahw")
    assert "\u202e" not in owner.get("/friends").text
