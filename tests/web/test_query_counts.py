PAGES = (
    "/", "/u/owner", "/posts/1", "/members", "/friends", "/inbox", "/review", "/blacklist",
    "/filters/words", "/filters/rules", "/filters/log?show=all", "/filters/tester",
    "/admin/", "/admin/members", "/admin/log", "/admin/learning", "/admin/domains",
    "/admin/reports", "/admin/reports/1", "/admin/members?sort=reports", "/appeals",
    "/search?q=hello", "/pictures",
)  # fmt: skip


def test_a_pages_queries_do_not_grow_with_its_rows(site, owner):
    site.sql("UPDATE members SET is_admin = true")
    owner.add_filter("dog", action="hold")
    owner.publish(owner, "first")
    statements = site.recorded_statements()

    def add_rows(name):
        member = site.member(name).befriend(owner)
        post = member.publish(owner, f"see https://{name}.example.org/")
        for target in (1, post):
            member.do(f"/posts/{target}/comments", body="hello")
        member.report("/posts/1")
        member.do("/posts/1/like")
        owner.report(f"/posts/{post}")
        member.write(owner, "my dog")
        owner.do(f"/filters/log/{site.last_id('attempts')}/label", share="y")
        owner.add_filter(f"word{name}")
        owner.do("/admin/domains", pasted=f"{name}.example")
        owner.do(f"/u/{name}/blacklist")
        site.member(f"asker-{name}").do("/u/owner/friend")
        other = site.member(f"friend-{name}").befriend(owner)
        other.comment(other.publish(other, "hello @owner"), "hello again")

    def count(request):
        statements.clear()
        assert request().status_code == 200
        return len(statements)

    def counts():
        pages = {path: count(lambda path=path: owner.get(path)) for path in PAGES}
        return pages | {"preview": count(lambda: owner.post("/filters/rules/new", distance="1-2"))}

    add_rows("a")
    few = counts()
    for name in "bcdef":
        add_rows(name)
    assert counts() == few
