"""Plants a word in all that a member can write, and reads every page as one who filters it."""

import pytest
from flask import render_template_string

from fwsite.models import schema
from fwsite.models.members import member_named
from tests.driver import INSULT, form_values, soup, unfolded, upload

# The reader's own filter, "narwhal", is on their pages. What others wrote has the plural.
MARKER = "narwhals"
# Text that no other member wrote, or that no page shows. A new column must be planted or named.
NOT_PLANTED = {
    "members": "password_hash login_token read_audience post_audience risky_links pictures",
    "posts": "warning picture",
    "held_messages": "warning picture",
    "attempts": "kind outcome fingerprint decision appeal",
    "friendships": "type",
    "notices": "kind",
    "cases": "kind",
    "reports": "reason picture",
    "label_reports": "status",
    "admin_log": "admin action",
    "bans": "reason",
    "filter_words": "category action applies_to",
    "rules": "kind",
    "invitations": "name email login seed digest",  # an admin's own list, for admins
}
NOT_BY_MEMBERS = {"site", "tallies", "throttles", "domains", "retrainings", "outbox"}


@pytest.fixture
def planted(site, owner, friend):
    """Returns the values to try for each argument of a route."""
    site.sql("UPDATE members SET is_admin = true WHERE username = 'owner'")
    owner.do("/admin/house-rules/beliefs", on="1")
    bully = site.member(f"the-{MARKER}").befriend(owner).befriend(friend)
    site.member(f"{MARKER}.2").do("/u/owner/friend")
    fields = ("name", "bio", "gender", "course", "religion", "politics")
    bully.do("/profile", **dict.fromkeys(fields, f"two {MARKER}"))
    owner.do("/admin/words", word="walrus", category="other")
    site_word = site.last_id("filter_words")
    bully.do(
        "/profile",
        **form_values(bully.page("/profile")) | {"name": f"walrus {MARKER}", "ask_admin": "y"},
    )
    bully.set_wall(topic=f"two {MARKER}")
    bully.add_filter(MARKER, applies_to="reading")
    bully.do("/filters/words/allowed", allowed=f"hot {MARKER}")
    owner.do(f"/admin/members/{bully.name}/reinstate")
    body = f"two {MARKER} at http://paypal.com.{MARKER}.example/login"
    for wall in (bully, owner, friend):
        bully.publish(wall, body)
        bully.comment(owner.publish(wall, "hello"), body)
        bully.do(f"/posts/{bully.publish(wall, 'hello')}/edit", body=body)
    bully.publish(bully, "hello", picture=upload(), alt_text=f"two {MARKER}")
    thread = friend.publish(friend, "hello")
    bully.do(f"/posts/{owner.comment(thread, 'hello')}/like")
    for text in (body, f"@owner {body}", f"@owner and @{bully.name}"):
        bully.comment(thread, text)
    owner.do("/pictures", on="1")
    bully.write(bully, f"@owner {body}", picture=upload(), alt_text=f"two {MARKER}")
    owner.add_filter("dog", action="hold")
    bully.write(owner, f"dog {body}", picture=upload(), alt_text=f"two {MARKER}")
    owner.do(f"/filters/log/{site.last_id('attempts')}/label", share="y")
    for post in (
        bully.publish(owner, body),
        bully.comment(bully.publish(owner, f"{body} 2"), body),
    ):
        case = friend.report(f"/posts/{post}", note=f"two {MARKER}")
        bully.do(f"/posts/{post}/edit", body=f"{body} again")
        owner.report(f"/posts/{post}")
    owner.decide(case, "remove", note=f"two {MARKER}")
    site.sql(f"UPDATE members SET is_admin = true WHERE id = {bully.id}")
    bully.do("/admin/announcements", body=body)
    site.sql(f"UPDATE members SET is_admin = false WHERE id = {bully.id}")
    friend.report(f"/u/{bully.name}")
    bully.report("/u/friend", note=f"two {MARKER}")
    site.sql(f"UPDATE notices SET member_id = {owner.id} WHERE kind = 'removed'")
    for judge in ("owner", "admin"):
        bully.write(owner, f"{INSULT}, {judge} of {MARKER}")
        site.sql(f"UPDATE attempts SET appeal = '{judge}' WHERE id = {site.last_id('attempts')}")
    for table in ("posts", "held_messages"):
        site.sql(f"UPDATE {table} SET picture_text = '{MARKER}' WHERE picture IS NOT NULL")

    def ids(rows):
        return [row_id for (row_id,) in site.sql(f"SELECT id FROM {rows}")]

    return {
        "name": [name for (name,) in site.sql("SELECT username FROM members")],
        "post_id": ids("posts"),
        "case_id": ids("cases"),
        "attempt_id": ids("attempts"),
        "word_id": [site_word, site.last_id("filter_words")],
        "rule_id": ids(f"rules WHERE owner_id = {owner.id}")[-2:],
        "number": [0],
        "token": ["none"],
        "filename": ["site.css"],
    }


def leaks(site, reader, values):
    paths = ["/filters/log?show=all", "/search?q=two", "/search?q=hello", "/search?q=owner"]
    for rule in site.app.url_map.iter_rules():
        if "GET" in rule.methods:
            tries = [{}]
            for name in rule.arguments:  # a KeyError here: plant something for the new route
                tries = [known | {name: value} for known in tries for value in values[name]]
            paths += [rule.build(known)[1] for known in tries]
    pages = {path: reader.get(path, follow_redirects=True) for path in paths}
    pages["rule preview"] = reader.post("/filters/rules/new", action="mask")
    for name in values["name"]:
        pages[f"blocked at {name}"] = reader.post(f"/u/{name}/posts", body="walrus")
        pages[f"reset link of {name}"] = reader.post(f"/admin/members/{name}/reset-link")
        for step in ("friend", "mute", "unmute", "blacklist", "unblacklist"):
            reader.post(f"/u/{name}/{step}")
            pages[f"{step} {name}"] = reader.get("/blacklist")
    assert all(page.status_code < 500 for page in pages.values())
    html = {path: soup(page) for path, page in pages.items() if page.mimetype == "text/html"}
    return [path for path, page in html.items() if MARKER in unfolded(page).lower()]


@pytest.fixture
def forgetful_page(site):
    def page(name):
        return render_template_string("<p>{{ member.bio }}</p>", member=member_named(name))

    site.app.add_url_rule("/forgetful/<name>", view_func=page)


@pytest.mark.parametrize("action", ["block", "mask"])
def test_only_a_page_that_forgets_the_reader_shows_the_word(
    site, forgetful_page, owner, planted, action
):
    owner.add_filter("narwhal", action=action)
    assert leaks(site, owner, planted) == [f"/forgetful/the-{MARKER}"]


def test_the_word_is_planted_in_every_column_of_text(site, planted):
    for table in schema.metadata.sorted_tables:
        named = NOT_PLANTED.get(table.name, "").split()
        for column in table.c:
            if str(column.type) == "TEXT" and table.name not in NOT_BY_MEMBERS:
                count = site.count(f"{table.name} WHERE \"{column.name}\" LIKE '%{MARKER}%'")
                assert count or column.name in named, column
