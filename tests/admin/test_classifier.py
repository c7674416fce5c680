from tests.driver import INSULT, soup, words
from tests.running import wait_for


def active(site):
    return site.sql("SELECT active_model FROM site")[0][0]


def test_models_are_compared_and_tried(admin):
    page = soup(admin.post("/admin/classifier", body=INSULT))
    names = [th.text for th in page.select("#level-1-table thead th")][1:]
    assert names == ["nb-minilm", "nb-lr", "nb", "rbfn"]
    assert [bool(trial.select("mark")) for trial in page.select(".trial")] == [True] * 4


def test_switching_needs_no_restart(site, admin, owner, friend):
    friend.write(owner, INSULT)
    admin.do("/admin/classifier/activate", model="rbfn")
    friend.write(owner, INSULT)
    first, second = site.sql("SELECT scores FROM attempts ORDER BY id")
    assert first != second


def test_the_dashboard_offers_the_default_model_until_it_has_been_tried(site, admin):
    assert not admin.page("/admin/").select("#newer-model")
    site.sql("UPDATE site SET active_model = 'nb-lr'")
    offered = admin.page("/admin/").select_one("#newer-model [name=model]")["value"]
    admin.do("/admin/classifier/activate", model=offered)
    assert active(site) == "nb-minilm"
    admin.do("/admin/classifier/activate", model="nb-lr")
    assert not admin.page("/admin/").select("#newer-model")


def test_the_tester_shows_both_opinions_where_there_are_two(admin):
    opinions = soup(admin.post("/filters/tester", body=INSULT)).select("#opinions .scores")
    assert [float(each.select("progress")[3]["value"]) > 0.5 for each in opinions] == [True, True]
    admin.do("/admin/classifier/activate", model="nb-lr")
    assert not soup(admin.post("/filters/tester", body=INSULT)).select("#opinions")


def test_a_damaged_or_unknown_model_is_not_activated(site, admin):
    (site.folder / "models" / "bad.npz").write_bytes(b"junk")
    assert "bad.npz" in admin.read("/admin/classifier")
    for name, status in (("bad.npz", 400), ("../fwsite.db", 404)):
        assert admin.post("/admin/classifier/activate", model=name).status_code == status
    assert active(site) == "nb-minilm"


def report(site, author, owner, text, **fields):
    author.write(owner, text)
    owner.do(f"/filters/log/{site.last_id('attempts')}/label", **fields)


def test_only_shared_corrections_reach_the_admin(site, admin, owner, friend):
    report(site, friend, owner, "kept private", classes="hate")
    report(site, friend, owner, "shared with you", classes="hate", share="y")
    page = admin.read("/admin/learning")
    assert "shared with you The owner says: Hate" in page
    assert "kept private" not in page
    admin.do(f"/admin/learning/{site.last_id('label_reports')}/discard")
    assert site.count("label_reports WHERE text IS NOT NULL") == 0


def retrain(admin):
    admin.do("/admin/learning/retrain")
    wait_for(lambda: not admin.site.count("retrainings WHERE status = 'running'"), 180)
    return admin.page("/admin/learning")


def test_reports_change_the_model_only_through_the_admin(site, admin, owner, friend):
    def offensiveness():
        scores = soup(owner.post("/filters/tester", body="what a total grumblewort")).select(
            "progress"
        )
        return float(scores[3]["value"])

    before = offensiveness()
    for opening in ("you", "such a", "shut it", "he is a", "she is a", "go home", "nice try"):
        for ending in ("", "and all know it", "again", "today"):
            text = f"{opening} grumblewort {ending}"
            report(site, friend, owner, text, classes="offensive", share="y")
    assert retrain(admin).select(".alert-warning")  # nothing is accepted yet

    for (report_id,) in site.sql("SELECT id FROM label_reports"):
        admin.do(f"/admin/learning/{report_id}/accept")
    page = retrain(admin)
    assert "Before After" in " ".join(th.text for th in page.select("#retraining-table thead th"))
    assert offensiveness() == before

    admin.do("/admin/classifier/activate", model=page.select_one("[name=model]")["value"])
    assert offensiveness() > before + 0.3
    assert "Go back to nb-minilm" in words(admin.page("/admin/learning"))
    admin.do("/admin/classifier/activate", model="nb-minilm")
    assert offensiveness() == before
