import pytest

from tests.driver import soup

PUBLIC = {
    "static", "bootstrap.static", "healthz", "wall.home",
    "auth.login", "auth.register", "auth.forgot", "auth.reset", "auth.join",
    "reports.help_page", "reports.privacy",
}  # fmt: skip
FOR_NOBODY = {"setup.setup", "site_words.allowed"}
FOR_READERS = {
    "wall.show_post", "wall.picture", "wall.link_warning", "wall.comment",
    "wall.create_post", "wall.held_picture", "reports.report_post", "wall.like", "wall.mute_word",
}  # fmt: skip
FOR_THE_OWNER = {
    "wall.edit_post", "wall.delete_post", "wall.decide_held", "wall.hide_comment",
    "words.edit", "filters.steer_rule", "filters.correct_label",
    "reports.report_logged", "reports.reject_and_blacklist", "reports.decide_as_owner",
    "wall.requested_picture", "wall.decide_picture", "reports.report_picture",
}  # fmt: skip


def may(role, endpoint, path):
    if endpoint in FOR_NOBODY:
        return False
    if endpoint in PUBLIC or role == "visitor":
        return endpoint in PUBLIC
    if path.startswith("/admin"):
        return role == "admin"
    if endpoint in FOR_THE_OWNER or (endpoint.endswith("_rule") and not path.endswith("/new")):
        return role == "owner"
    if endpoint == "reports.appeal":
        return role == "friend"
    if endpoint == "people.rate":
        return role in ("owner", "friend")
    return role in ("owner", "friend") or endpoint not in FOR_READERS


@pytest.mark.parametrize("role", ["visitor", "stranger", "friend", "owner", "admin"])
def test_every_route_checks_who_is_asking(request, site, routes, role):
    client = site.visitor() if role == "visitor" else request.getfixturevalue(role)
    fields = {"body": "hello", "type": "friend", "trust": "1", "model": "nb"}
    for endpoint, method, path in routes:
        response = client.get(path) if method == "GET" else client.post(path, **fields)
        turned_away = response.status_code in (403, 404) or "/login?" in (response.location or "")
        assert response.status_code < 500, (method, path)
        assert turned_away != may(role, endpoint, path), (method, path, response.status_code)


def test_every_post_needs_its_csrf_token(admin, routes):
    for _, method, path in routes:
        if method == "POST":
            refused = admin.http.post(path, data={"body": "my draft"})
            assert (refused.status_code, soup(refused).textarea.text) == (400, "my draft"), path


def test_every_page_has_a_strict_policy_and_no_inline_script(owner, site, routes):
    site.sql("UPDATE members SET is_admin = true")
    for _, method, path in routes:
        if method == "GET" and (response := owner.get(path)).mimetype == "text/html":
            policy = response.headers["Content-Security-Policy"]
            assert "default-src 'none'; script-src 'self';" in policy
            assert not soup(response).select("script:not([src]), [style], [onclick]"), path


@pytest.mark.parametrize(
    ("url", "secure"), [("http://a.example", False), ("https://a.example", True)]
)
def test_cookies_are_safe(make_site, url, secure):
    cookie = make_site(FWSITE_BASE_URL=url).visitor().get("/login").headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert "SameSite=Lax" in cookie
    assert ("Secure" in cookie) == secure


def test_a_fault_gets_a_friendly_page(make_site):
    site = make_site(PROPAGATE_EXCEPTIONS=False)
    ann = site.member("ann")
    site.sql("DROP TABLE tallies")
    response = ann.write(ann, "my draft")
    assert response.status_code in (500, 503)
    assert soup(response).textarea.text == "my draft"
    assert (site.count("posts"), site.count("attempts")) == (0, 0)
