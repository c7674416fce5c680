import pytest


@pytest.fixture(autouse=True)
def one_class(site):
    site.sql("UPDATE site SET everyone_is_classmate = true")


def home(member):
    return [text.text for text in member.page("/").select("article .text")]


def test_classmates_see_and_write_without_a_row_for_the_pair(site, owner, stranger):
    owner.set_wall(topic="Saving other settings changes nothing")
    stranger.publish(owner, "hello")
    assert home(site.member("third")) == ["hello"]
    assert site.count("friendships") == 0
    site.sql("UPDATE site SET everyone_is_classmate = false")
    assert stranger.write(owner, "again").status_code == 403
    assert home(stranger) == []


@pytest.mark.parametrize(("setting", "seen"), [("post_audience", 1), ("read_audience", 0)])
def test_an_owner_can_narrow_their_wall(owner, friend, stranger, setting, seen):
    owner.set_wall(**{setting: "friends"})
    owner.set_wall(topic="It stays narrow")
    friend.publish(owner, "hello")
    assert stranger.write(owner, "me too").status_code == 403
    assert len(home(stranger)) == seen


def test_a_blacklist_still_holds(owner, stranger):
    owner.publish(owner, "mine")
    stranger.publish(stranger, "theirs")
    owner.do("/u/stranger/blacklist", hide_wall="1")
    assert stranger.write(owner, "hello").status_code == 403
    assert (home(owner), home(stranger)) == (["mine"], ["theirs"])


@pytest.mark.parametrize(
    ("relationship", "blocks_friend", "blocks_other"),
    [
        ({"type": "classmate", "max_depth": 1}, True, True),
        ({"type": "classmate", "min_depth": 2}, False, False),
        ({"type": "classmate", "trust_below": 0.3}, False, True),
        ({"min_depth": 2}, False, True),  # a classmate is not yet a friend
    ],
)
def test_rules_about_classmates(owner, friend, stranger, relationship, blocks_friend, blocks_other):
    owner.set_policy(rules=[{"who": {"relationships": [relationship]}, "action": "block"}])
    blocked = [each.write(owner, "hello").status_code == 422 for each in (friend, stranger)]
    assert blocked == [blocks_friend, blocks_other]
