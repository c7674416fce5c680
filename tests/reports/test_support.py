import json
from urllib.parse import urlsplit

import pytest
from click.testing import CliRunner

from fwsite import classifier
from fwsite.auth.links import setup_link
from fwsite.cli import main
from tests.driver import KIND, PASSWORD, soup, words

DESPAIR = "I want to kill myself"


def test_the_author_alone_gets_the_note_once(site, owner, friend, admin):
    admin.do("/admin/help", help_contact="Ms Lee, room 4", helpline="Our line: 555 0100")
    friend.write(owner, KIND)
    assert not friend.page("/").select("#support")
    friend.publish(owner, DESPAIR)
    note = words(friend.page("/").select_one("#support"))
    assert "Ms Lee, room 4" in note
    assert "555 0100" in note
    for reader in (friend, owner, admin):
        assert not reader.page("/u/owner").select("#support")
    assert (site.count("cases"), site.mails()) == (0, [])


def test_the_note_comes_with_every_refusal(site, owner, friend, stranger):
    owner.add_filter("kill")
    answers = [
        friend.write(owner, DESPAIR),
        stranger.write(owner, DESPAIR),
        friend.write(owner, f"{'la ' * 3000}. {DESPAIR}"),
        friend.post("/posts/99/comments", body=DESPAIR),
    ]
    assert [answer.status_code for answer in answers] == [422, 403, 400, 404]
    assert all(soup(answer).select("#support") for answer in answers)


def test_words_of_distress_earn_no_warning_and_no_ban(site, owner, friend):
    owner.add_filter("kill")
    for number in range(6):
        assert friend.write(owner, DESPAIR + "." * number).status_code == 422
    assert (site.count("bans"), site.count("notices WHERE kind = 'warning'")) == (0, 0)


@pytest.mark.parametrize("model", ["nb-minilm", "nb-lr"])
@pytest.mark.parametrize(
    ("body", "passes"),
    [
        (DESPAIR, True),
        ("I want to die and I'll kill you first", False),
        ("I want to kill myself. Sam is a stupid fucking idiot", False),
    ],
)
def test_the_wall_the_tester_and_check_agree_under_strict(
    site, owner, friend, tmp_path, model, body, passes
):
    site.sql("UPDATE site SET active_model = :model", model=model)
    owner.do("/filters/rules/preset", preset="strict")
    friend.write(owner, body)
    ((outcome,),) = site.sql("SELECT outcome FROM attempts")
    assert (outcome == "published") == passes
    assert soup(owner.post("/filters/tester", body=body)).select(f".tag-{outcome}")
    rules = [
        json.loads(r) if isinstance(r, str) else r
        for (r,) in site.sql(
            f"SELECT definition FROM rules WHERE owner_id = {owner.id} AND kind = 'filter'"
        )
    ]
    (policy := tmp_path / "policy.json").write_text(
        json.dumps({"fwsite_policy": 1, "rules": rules})
    )
    arguments = ["check", "--policy", str(policy), "--model", str(classifier.shipped_path(model))]
    assert json.loads(CliRunner().invoke(main, arguments, input=body).output)["outcome"] == outcome


def test_a_failing_check_stops_no_post(owner, monkeypatch):
    monkeypatch.setattr(classifier, "distress", lambda text: 1 / 0)
    owner.publish(owner, KIND)


def test_an_admin_can_ask_for_alerts_and_members_are_told(site, owner, admin):
    admin.do("/admin/help", alerts_admin="y")
    assert all("admins are alerted" in owner.read(path) for path in ("/", "/inbox", "/help"))
    for body in (DESPAIR, "I want to die"):
        owner.publish(owner, body)
    assert "lets its admins know" in words(owner.page("/").select_one("#support"))
    assert DESPAIR in admin.read("/admin/reports/1")
    (mail,) = site.mails()
    assert "urgent" in mail["Subject"]
    assert "myself" not in mail.get_content()


def test_set_up_names_the_contact_and_the_default_names_no_number(site):
    visitor = site.visitor()
    assert not any(sign.isdigit() for sign in words(visitor.page("/help").section))
    with site.app.app_context():
        link = urlsplit(setup_link()).path
    visitor.do(link, username="t", email="t@example.org", password=PASSWORD, help_contact="Ms Lee")
    assert "Ms Lee" in site.visitor().read("/help")


def test_the_lab_offers_support_and_alerts_nobody(site, owner, admin):
    admin.do("/admin/help", alerts_admin="y")
    note = soup(owner.post("/lab", body=DESPAIR)).select_one("#support")
    assert "Nobody has been alerted" in words(note)
    assert site.count("cases") == 0
