import random
from itertools import product
from urllib.parse import urlencode

from sqlalchemy import literal, select

from fwsite.backups.restoring import restore
from fwsite.backups.saving import back_up
from fwsite.housekeeping import erase_old
from fwsite.models.base import db, utcnow
from fwsite.models.members import Member
from fwsite.models.readable import may_read
from fwsite.models.standing import standing
from fwsite.settings import read_settings
from tests.driver import Site


def found(member, query):
    page = member.page("/search?" + urlencode({"q": query}))
    return [text.text for text in page.select("article .text")]


def test_every_word_must_be_there_in_some_form(owner, friend):
    post = owner.publish(owner, "Will has the notes from Tuesday")
    friend.comment(post, "A note for the café, @owner")
    assert len(found(friend, "NOTE")) == 2
    for query in ("tuesday notes", "will", "Café", "@owner", '"the notes" ( * tuesday'):
        assert len(found(friend, query)) == 1, query
    for query in ("", '"', "*", "notes OR walrus", "body:notes", "a & !b", "NEAR(", "a " * 9):
        assert found(friend, query) == [], query


def test_the_index_follows_edits_and_deletions(site, owner, database_url):
    post = owner.publish(owner, "a walrus")
    owner.do(f"/posts/{post}/edit", body="a narwhal")
    assert (found(owner, "walrus"), found(owner, "narwhal")) == ([], ["a narwhal"])
    owner.do(f"/posts/{post}/delete")
    assert found(owner, "narwhal") == []
    with site.app.app_context():
        erase_old(utcnow())
    if not database_url:
        assert not any(
            b"narwh" in block for (block,) in site.sql("SELECT block FROM post_search_data")
        )


def test_search_shows_nothing_that_is_hidden(site, owner, friend, stranger, admin):
    post = friend.publish(owner, "walrus one")
    other = site.member("other").befriend(owner)
    friend.do(f"/posts/{other.comment(post, 'walrus hidden')}/hide")
    admin.do(f"/admin/posts/{friend.publish(owner, 'walrus removed')}/remove")
    owner.publish(owner, "walrus and newt")
    admin.publish(admin, "walrus muted")
    stranger.add_filter("newt")
    stranger.do("/u/admin/mute")
    assert found(stranger, "walrus") == ["walrus one"]
    owner.set_wall(read_audience="friends")
    assert found(stranger, "walrus") == []


def test_the_query_and_the_wall_agree_on_who_may_read(site):
    chance, ids = random.Random(1), [site.member(f"m{n}").id for n in range(9)]
    for number, audience in zip(ids, ["friends", "friends-of-friends", "members"] * 3, strict=True):
        site.sql(f"UPDATE members SET read_audience = '{audience}' WHERE id = {number}")
    for sender, getter in product(ids, ids):
        if sender != getter:
            site.sql(
                "INSERT INTO friendships (sender_id, getter_id, asking, blist, barred, hides_wall, "
                "muted, date, type, trust) VALUES "
                "(:s, :g, :asks, :hides, false, :hides, false, '2020-01-01 00:00:00', 'friend', 1)",
                s=sender,
                g=getter,
                asks=chance.random() < 0.55,
                hides=chance.random() < 0.1,
            )
    with site.app.app_context():
        expected = {(w, r) for w, r in product(ids, ids) if standing(w, r, utcnow()).may_read}
        by_wall, by_reader = set(), set()
        for each in ids:
            by_wall |= {
                *db.session.execute(
                    select(literal(each), Member.id).where(may_read(each, Member.id))
                )
            }
            by_reader |= {
                *db.session.execute(
                    select(Member.id, literal(each)).where(may_read(Member.id, each))
                )
            }
    assert by_wall == by_reader == expected


def test_search_and_likes_survive_a_backup_to_sqlite_and_back(site, owner, tmp_path):
    owner.do(f"/posts/{owner.publish(owner, 'a walrus')}/like")
    in_sqlite = {"FWSITE_INSTANCE": str(tmp_path / "other")}
    for source, target in ((site.settings, in_sqlite), (in_sqlite, site.settings)):
        back_up(read_settings(source), tmp_path / "backup.zip")
        restore(read_settings(target), tmp_path / "backup.zip", overwrite=True)
        restored = Site(target)
        member = restored.visitor()
        member.sign_in("owner")
        member.publish(owner, f"walrus {restored.count('posts')}")
        assert len(found(member, "walrus")) == restored.count("posts")
        assert restored.count("likes") == 1
        restored.close()
