import json
import math
import re

import pytest
import sqlalchemy

from fwsite.classifier import english
from fwsite.filters.classifiers import SiteModel
from fwsite.lab.opinions import QUESTIONS
from fwsite.models.base import db
from tests.driver import INSULT, KIND, soup, unfolded, words


def work_out(member, text):
    response = member.post("/lab", body=text)
    assert response.status_code == 200
    return soup(response)


def numbers(element):
    text = element.get_text(" ").replace(",", "").replace("−", "-")
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", text)]


def answers(page):
    return [badge.text for badge in page.select("#answers .badge")]


def test_every_number_can_be_checked_from_the_page_alone(owner):
    page = work_out(owner, "Thanks, you stupid zorblat. Thanks")
    abusive, harmless, running = numbers(page.select_one("#prior .sum"))
    assert running == round(math.log(abusive / harmless), 3)
    _, _, abusive_total, _, _, _, harmless_total, _ = numbers(page.select(".sum")[1])
    looked_up, added = page.select("#likelihoods tbody tr"), page.select("#weights tbody tr")[1:]
    assert [row.th.text for row in added] == ["thanks", "you", "stupid"]
    for counts, weights in zip(looked_up, added, strict=True):
        in_abusive, if_abusive, in_harmless, if_harmless = numbers(counts)
        p, q = (in_abusive + 1) / abusive_total, (in_harmless + 1) / harmless_total
        assert (if_abusive, if_harmless) == (round(p, 7), round(q, 7))
        weight = round(math.log(p / q), 3)
        running = round(running + weight, 3)
        assert numbers(weights) == [round(p / q, 4), weight, running]
    result = numbers(page.select_one("#result .sum"))[2:]
    assert result == [-running, round(1 / (1 + math.exp(-running)), 3)]
    assert words(page.select_one("#unknown")).endswith("know: zorblat.")


def test_the_sites_model_answers_without_a_score(site, owner):
    page = work_out(owner, INSULT)
    assert answers(page) == ["Looks abusive"] * 4
    assert [numbers(row) for row in page.select("#answers li")[1:]] == [[], [], []]
    site.sql("UPDATE site SET active_model = 'nb-lr'")
    assert answers(work_out(owner, KIND)) == ["Looks harmless"] * 2


def test_the_lesson_goes_on_when_a_members_questions_run_out(site, owner, friend):
    site.sql("UPDATE site SET active_model = 'nb'")
    for _ in range(QUESTIONS.times):
        assert len(answers(work_out(owner, KIND))) == 2
    page = work_out(owner, KIND)
    assert len(answers(page)) == 1
    assert "used this hour’s questions" in words(page)
    assert len(answers(work_out(friend, KIND))) == 2


def test_the_lesson_goes_on_when_the_sites_model_is_broken(site, owner):
    site.sql("UPDATE site SET active_model = 'gone.npz'")
    assert "cannot be loaded" in words(work_out(owner, KIND).select_one("#answers"))
    assert owner.get("/lab/threshold").status_code == 200
    assert owner.get("/lab/threshold?model=site").status_code == 503


def test_nothing_is_stored_and_no_filter_shows(site, owner, admin):
    def everything():
        with site.app.app_context():
            tables = sqlalchemy.inspect(db.engine).get_table_names()
        return {name: site.sql(f"SELECT * FROM {name}") for name in tables if name != "throttles"}

    unfiltered = words(work_out(owner, "my dog and my walrus").main)
    owner.add_filter("dog")
    admin.do("/admin/words", word="walrus", category="other")
    owner.page("/")  # shows the flashed message
    before = everything()
    assert words(work_out(owner, "my dog and my walrus").main) == unfiltered
    assert everything() == before


@pytest.mark.parametrize("text", ["🙂", "<script>alert(1)</script>", "字" * 300])
def test_any_message_gets_a_result(owner, text):
    page = work_out(owner, text)
    assert page.select("#result")
    assert not page.select("main script")


@pytest.mark.parametrize(("text", "error"), [(" ", "Write a message"), ("a" * 301, "at most 300")])
def test_an_empty_or_long_message_is_refused_and_kept(owner, text, error):
    response = owner.post("/lab", body=text)
    assert (response.status_code, soup(response).textarea.text.strip()) == (400, text.strip())
    assert error in words(response)


def test_the_admin_switches_the_lab_off_and_on(site, admin, owner):
    for _ in range(2):
        admin.do("/admin/classifier/lab", on="0")
    for path in ("/lab", "/lab/threshold", "/lab/plotly.min.js"):
        assert owner.get(path).status_code == 404
    assert "switched the lab off" in words(owner.post("/lab", body=KIND))
    assert not owner.page("/").select("a[href='/lab']")
    button = admin.page("/admin/classifier").select_one("#lab [name=on]")
    admin.do("/admin/classifier/lab", on=button["value"])
    assert owner.page("/lab").select("header a[href='/lab']")
    assert site.sql("SELECT action FROM admin_log ORDER BY id") == [("close lab",), ("open lab",)]


def test_the_admins_page_explains_every_measure(admin):
    explained = [term.text for term in admin.page("/admin/classifier").select("dt")]
    assert explained == ["Precision", "Recall", "F1", "Accuracy", "Kappa", "Macro F1"]


def test_the_matrix_is_what_the_active_model_does_and_is_scored_once(site, owner, monkeypatch):
    site.sql("UPDATE site SET active_model = 'nb'")
    owner.page("/lab/threshold?model=site")
    judged = [
        (row.labels["nonneutral"], SiteModel("nb").score(row.text)["nonneutral"] >= 0.7)
        for row in english.checks()
    ]
    cells = [judged.count(cell) for cell in ((1, True), (1, False), (0, True), (0, False))]
    caught, missed, false_alarms, _ = cells
    monkeypatch.delattr(SiteModel, "score")
    page = owner.page("/lab/threshold?model=site&threshold=0.7")
    assert numbers(page.select_one("#matrix")) == cells
    precision, recall = caught / (caught + false_alarms), caught / (caught + missed)
    assert numbers(page.select_one("#precision"))[-1] == round(precision, 2)
    assert numbers(page.select_one("#recall"))[-1] == round(recall, 2)
    curve = json.loads(page.select_one("#curve")["data-figure"])
    assert [trace["y"][70] for trace in curve["data"]] == [precision, recall]


def test_the_ends_of_the_slider_flag_everything_and_nothing(owner):
    assert words(owner.page("/lab/threshold?threshold=0").select_one("#recall")).endswith("1.00")
    page = owner.page("/lab/threshold?threshold=1")
    assert words(page.select_one("#precision")).endswith("(0 + 0) = undefined")


@pytest.mark.parametrize("bad", ["nan", "inf", "1.5", "-1", "high"])
def test_a_bad_threshold_is_refused(owner, bad):
    assert owner.get(f"/lab/threshold?threshold={bad}").status_code == 400


def test_abuse_is_folded_and_what_the_site_misses_is_not_listed(site, owner):
    def abuse_in(text):
        return [row for row in english.checks() if row.labels["nonneutral"] and row.text in text]

    page = owner.page("/lab/threshold")
    assert abuse_in(words(page))
    assert not abuse_in(unfolded(page))
    site.sql("UPDATE site SET active_model = 'nb'")
    assert not abuse_in(owner.read("/lab/threshold?model=site"))


def test_a_member_gets_the_plotly_script(owner):
    source = owner.page("/lab/threshold").select_one("script[src*=plotly]")["src"]
    assert b"plotly.js" in owner.get(source).data[:200]
