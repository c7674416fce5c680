import io
import re
from urllib.parse import quote_from_bytes

import pytest

from tests.driver import form_values, words

NASTY = {
    "empty": b"",
    "long": b"x" * 20_000,
    "nul": b"a\0b",
    "broken": b"\xff\xed\xa0\x80\xc3",
    "enormous": b"9" * 400,
    "negative": b"-1",
    "odd": "nan\u202e²\r\n%_'\"<".encode(),
}
QUERY_NAMES = (
    "page q category from to hits show classes next held sent received bans threshold model"
)
EXTRA_FIELDS = "ids all do action category remove carried with_rules preset domain listing model "
EXTRA_FIELDS += "next type trust body alt_text submission friends violence-0 violence-0-certainty"


def encoded(fields):
    return "&".join(f"{name}={quote_from_bytes(value)}" for name, value in fields.items())


@pytest.mark.parametrize("nasty", NASTY.values(), ids=NASTY)
def test_every_form_survives(site, owner, routes, nasty):
    site.sql("UPDATE members SET is_admin = true")
    query = encoded(dict.fromkeys(QUERY_NAMES.split(), nasty[:500]))
    for endpoint, method, path in routes:
        if method == "GET":
            assert owner.get(f"{path}?{query}").status_code < 500, path
            continue
        if endpoint in ("auth.logout", "admin.retrain"):
            continue
        usual = {}
        if owner.get(path).status_code == 200:
            page = owner.page(path)
            if page.select("main form[method=post]"):
                usual = {name: v[0].encode() for name, v in form_values(page).items()}
        everything = dict.fromkeys([*usual, *EXTRA_FIELDS.split()], nasty)
        # One bad field at a time gets past the checks on the others.
        for fields in [
            everything,
            *(usual | {name: nasty} for name in usual if "password" not in name),
        ]:
            body = encoded(fields | {"csrf_token": owner.token().encode(), "save": b"1"})
            kind = "application/x-www-form-urlencoded"
            assert owner.http.post(path, data=body, content_type=kind).status_code < 500, path


@pytest.mark.parametrize("bad", ["0", "2147483647", "2147483648", "9" * 30, "-1", "%00", "%ff"])
def test_missing_and_enormous_ids_are_not_found(site, owner, routes, bad):
    site.sql("UPDATE members SET is_admin = true")
    for _, method, path in routes:
        if (changed := re.sub(r"/([0-9]+|owner)(?=/|$)", f"/{bad}", path, count=1)) != path:
            response = owner.get(changed) if method == "GET" else owner.post(changed)
            assert response.status_code == 404, changed


def test_a_huge_form_is_refused(owner):
    assert owner.write(owner, "x" * 3_000_000).status_code == 413
    assert owner.site.visitor().post("/login", username="x" * 3_000_000).status_code == 413


def test_nul_cannot_split_a_filter_word(owner, friend):
    owner.add_filter("kill")
    assert friend.write(owner, "ki\0ll").status_code == 422


def test_no_route_takes_json_that_a_form_could_not_hold(site, owner, routes):
    site.sql("UPDATE members SET is_admin = true")
    bodies = [
        '{"body": 5}',
        '{"body": [{}]}',
        '{"body": "\\ud800"}',
        "[1]",
        "null",
        "{",
        "[" * 99_999,
    ]
    options = {"content_type": "application/json", "headers": {"X-CSRFToken": owner.token()}}
    for path in (path for _, method, path in routes if method == "POST"):
        for body in bodies:
            assert owner.http.post(path, data=body, **options).status_code == 400, (path, body[:20])


def test_json_text_is_cleaned_like_a_form(owner):
    headers = {"X-CSRFToken": owner.token()}
    owner.http.post("/u/owner/posts", json={"body": "hel\0lo"}, headers=headers)
    assert owner.wall(owner) == ["hello"]


def test_every_form_survives_a_file_in_a_text_field(site, owner, routes):
    site.sql("UPDATE members SET is_admin = true")
    for endpoint, method, path in routes:
        if method == "GET" or endpoint in ("auth.logout", "admin.retrain"):
            continue
        names = {"body", "type", "trust", "note", "reason"}
        if owner.get(path).status_code == 200:
            names |= {field["name"] for field in owner.page(path).select("main [name]")}
        for name in names - {"csrf_token"}:
            assert owner.post(path, **{name: (io.BytesIO(b"x"), "x.txt")}).status_code < 500, path


def test_a_file_in_a_text_field_is_refused_and_the_draft_kept(site, owner):
    refused = owner.write(owner, "my draft", alt_text=(io.BytesIO(b"x"), "x.txt"))
    assert (refused.status_code, site.count("posts")) == (400, 0)
    assert "takes text" in words(refused)
    assert "my draft" in words(refused)
