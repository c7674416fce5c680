from datetime import timedelta

from fwsite.housekeeping import erase_old
from fwsite.models.base import db, utcnow
from fwsite.models.stored_reasons import MAX_REASONS_BYTES
from tests.driver import INSULT, PASSWORD, upload


def test_comments_outlive_the_account_that_posted(site, owner, friend):
    post = friend.publish(owner, "my news", picture=upload(), alt_text="my face")
    friend.comment(post, "more news")
    owner.comment(post, "well done")
    friend.publish(owner, "nobody answers")
    friend.do("/account/delete", password=PASSWORD)
    assert (owner.wall(owner), site.pictures()) == (["well done"], [])
    for path in ("/", "/u/owner", f"/posts/{post}"):
        assert "This post was deleted" in owner.read(path)
    assert not any(text in str(site.sql("SELECT * FROM posts")) for text in ("news", "face"))
    assert owner.post(f"/posts/{post}/edit", body="mine now").status_code == 403
    owner.do(f"/posts/{post}/delete")
    assert site.count("posts") == 0


def test_saving_a_post_unchanged_is_no_attempt(site, owner, friend):
    post = friend.publish(owner, "two\nlines")
    friend.do(f"/posts/{post}/edit", body="two\r\nlines ")
    assert (site.count("attempts"), site.count("posts WHERE edited_at IS NULL")) == (1, 1)


def test_cheap_edits_do_not_water_down_a_ban(site, owner, friend):
    post = friend.publish(owner, "hello")
    for number in range(5):
        friend.do(f"/posts/{post}/edit", body=f"hello {number}")
        friend.write(owner, f"{INSULT} {number}")
    assert site.count("bans") == 1


def test_a_messages_reasons_are_small_and_keep_the_strictest(site, owner, friend):
    owner.add_filter("x", action="mask")
    owner.add_filter("dog")
    links = " ".join(f"http://paypal.com.a{n}.example/login" for n in range(40))
    for body in ("x " * 990 + "dog", f"{links} dog"):
        friend.write(owner, body)
    sizes = site.sql("SELECT length(CAST(reason_data AS TEXT)) FROM attempts")
    assert max(sizes)[0] <= MAX_REASONS_BYTES
    assert owner.read("/filters/log").count("Filter word “dog”") == 2


def test_a_links_domain_is_erased_with_the_text(site, owner, friend):
    owner.set_wall(risky_links="block")
    friend.write(owner, "see http://paypal.com.secret.example/login")
    assert "secret" in str(site.sql("SELECT reason_data FROM attempts"))
    with site.app.app_context():
        erase_old(utcnow() + timedelta(days=31))
    assert "secret" not in str(site.sql("SELECT * FROM attempts"))
    assert "Risky link" in owner.read("/filters/log")


def test_a_new_app_holds_no_connection_that_a_fork_could_share(site):
    with site.app.app_context():
        assert db.engine.pool.checkedin() == 0
