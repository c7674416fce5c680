from fwsite.filters.policy import building


def test_walls_that_crowd_each_other_out_leave_the_sites_list_compiled(site, admin, monkeypatch):
    admin.import_list("whale", base="/admin/words")
    owners = [site.member(name).befriend(admin) for name in ("ann", "bob")]
    for owner in owners:
        owner.add_filter(f"{owner.name}word")
    compiled = []

    def word_set(words, allowed, compile_them=building.WordSet):
        compiled.extend(each.word for each in words)
        return compile_them(words, allowed)

    building._cache.clear()
    monkeypatch.setattr(building, "WordSet", word_set)
    monkeypatch.setattr(building, "list_size", lambda _words: 10_000)
    for owner in owners * 2:
        assert admin.write(owner, f"hello {len(compiled)}").status_code == 303
    assert compiled == ["whale", "annword", "bobword", "annword", "bobword"]
