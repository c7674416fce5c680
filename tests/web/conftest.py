from functools import cache

import pytest

from fwsite.auth.links import reset_link
from fwsite.models.base import db
from fwsite.models.invitations import all_invitations
from fwsite.models.members import Member
from fwsite.wall import scanning
from tests.driver import INSULT, form_values, soup, upload

screen_once = cache(scanning.screen_picture)  # it starts a process, and the picture never changes


@pytest.fixture
def routes(site, owner, friend, stranger, admin, monkeypatch):
    """Every (endpoint, method, path), pointing at things on the owner's friends-only wall."""
    monkeypatch.setattr(scanning, "screen_picture", screen_once)
    owner.set_wall(read_audience="friends")
    values = {"name": "owner", "number": 0, "book": "rules", "filename": "site.css"}
    values["word_id"] = owner.add_filter("dog", action="hold")
    values["post_id"] = owner.publish(owner, "see https://example.org/", picture=upload())
    comment = friend.comment(values["post_id"], "nice")
    friend.write(owner, "my dog", picture=upload())
    values["attempt_id"] = site.last_id("attempts")
    owner.do(f"/filters/log/{values['attempt_id']}/label", share="y")
    values["report_id"] = site.last_id("label_reports")
    shown = stranger.publish(stranger, "look", picture=upload())
    admin.decide(friend.report(f"/posts/{shown}"), "warn")
    values["case_id"] = site.last_id("cases")
    appealed = {}
    for judge in ("nobody", "owner", "admin"):
        friend.write(owner, f"{INSULT}, {judge}")
        appealed[judge] = {"attempt_id": site.last_id("attempts"), "step": "decline"}
        if judge != "nobody":
            site.sql(
                f"UPDATE attempts SET appeal = '{judge}' WHERE id = {site.last_id('attempts')}"
            )
    owner.do("/pictures", on="1")
    friend.write(friend, "with @owner", picture=upload())
    asked = {"attempt_id": site.last_id("attempts"), "step": "decline"}
    admin.do("/admin/words", word="walrus", category="other")
    own_rules = site.sql("SELECT id FROM rules WHERE owner_id = :id ORDER BY id", id=owner.id)
    values["rule_id"] = own_rules[0][0]
    admin.do("/admin/announcements", body="Welcome")
    values["announcement_id"] = site.last_id("announcements")
    preview = soup(admin.post("/admin/roster", pasted="ada@example.org"))
    admin.do("/admin/roster/confirm", **form_values(preview))
    with site.app.app_context():
        invited = {"token": all_invitations()[0].code}
        values["token"] = reset_link(db.session.get(Member, owner.id)).rpartition("/")[2]
    special = {
        "bootstrap.static": {"filename": "css/bootstrap.min.css"},
        "site_words.edit": {"word_id": site.last_id("filter_words")},
        "filters.edit_ban_rule": {"rule_id": own_rules[-1][0]},
        "auth.join": invited,
        "filters.steer_rule": {"step": "resume"},
        "wall.decide_held": {"step": "approve"},
        "wall.requested_picture": asked,
        "wall.decide_picture": asked,
        "reports.report_picture": asked,
        "admin.change_member": {"step": "reinstate"},
        "admin.judge_name": {"step": "decline"},
        "people.mute": {"step": "unmute"},
        "wall.hide_comment": {"step": "unhide", "post_id": comment},
        "reports.appeal": appealed["nobody"],
        "reports.decide_as_owner": appealed["owner"],
        "reports.decide_as_admin": appealed["admin"],
        "reports.remove_post": {"post_id": shown},
        "admin.judge_example": {"step": "accept"},
    }
    found = []
    for rule in site.app.url_map.iter_rules():
        known = values | special.get(rule.endpoint, {})
        path = rule.build({name: known[name] for name in rule.arguments})[1]
        found += [(rule.endpoint, method, path) for method in rule.methods & {"GET", "POST"}]
    # What destroys things, or the login, goes last.
    last = [
        "announcements.remove",
        "wall.decide_picture",
        "reports.reject_and_blacklist",
        "people.unfriend",
        "people.blacklist",
        "wall.delete_post",
        "wall.clear_author",
        "auth.logout",
    ]
    return sorted(found, key=lambda r: (r[1], last.index(r[0]) if r[0] in last else -1))
