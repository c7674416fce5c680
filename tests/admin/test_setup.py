from urllib.parse import urlsplit

import pytest

from fwsite.auth.links import setup_link
from tests.driver import PASSWORD, form_values, words


def account(name):
    return {"username": name, "email": f"{name}@example.org", "password": PASSWORD}


@pytest.fixture
def link(site):
    with site.app.app_context():
        return urlsplit(setup_link()).path


def test_set_up_offers_a_class_code_and_ends_on_the_checklist(site, link):
    teacher = site.visitor()
    form = form_values(teacher.page(link)) | account("teacher")
    assert teacher.post(link, **form | {"class_code": "abc"}).status_code == 400
    checklist = teacher.page(teacher.do(link, **form).location).select_one("#checklist")
    code = checklist.select_one("#class-code").text
    assert [code] == form["class_code"]
    assert words(checklist).count("To do") == 3

    assert site.visitor().post("/register", **account("ann")).status_code == 400
    site.visitor().do("/register", **account("ann"), class_code=code.lower())
    teacher.do("/admin/help", help_contact="The school counsellor")
    teacher.do("/admin/house-rules/usual")
    assert "To do" not in teacher.read("/admin/")
    teacher.do("/admin/checklist/done")
    assert not teacher.page("/admin/").select("#checklist")


def test_without_a_code_registration_stays_open(site, link):
    site.visitor().do(link, **account("teacher"))
    site.visitor().do("/register", **account("ann"))


def test_one_switch_makes_everyone_a_classmate(site, admin, owner, stranger):
    for state, status in (("1", 303), ("0", 403)):
        admin.do("/admin/registration/classmates", on=state)
        assert stranger.write(owner, f"Hello {state}").status_code == status
    assert site.count("friendships") == 0
    assert "“Everyone is a classmate” on" in admin.read("/admin/log")


def test_the_checklist_asks_to_remove_the_demo_class(site, link):
    teacher = site.visitor()
    teacher.post(link, **form_values(teacher.page(link)) | account("teacher"), demo="y")
    assert "Remove the demo class" in teacher.read("/admin/")
    teacher.do("/admin/demo/remove")
    assert "Remove the demo class" not in teacher.read("/admin/")
