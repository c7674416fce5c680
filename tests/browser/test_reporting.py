from playwright.sync_api import expect

from tests.browser.steps import follow, from_menu, press, register, set_up, write

PHONE = {"viewport": {"width": 375, "height": 700}}
# Only Ann knows what this means, so no filter can.
THREAT = "See you at the bike sheds after school, like last time"


def test_a_threat_is_reported_deleted_and_still_dealt_with(server, new_page):
    teacher = set_up(new_page(**PHONE), server)
    ann, bob = (register(new_page(**PHONE), name) for name in ("ann", "bob"))
    bob.goto("/u/ann")
    press(bob, "Add friend")
    ann.goto("/u/bob")
    press(ann, "Accept request")
    write(bob, "ann", THREAT)

    ann.goto("/")
    from_menu(ann, "Report")
    press(ann, "A threat")
    expect(ann.get_by_role("status")).to_contain_text("The admin has your report")

    from_menu(bob, "Delete")
    press(bob, "Yes, delete")
    expect(bob.get_by_text(THREAT)).to_have_count(0)

    teacher.goto("/")
    follow(teacher, "Admin 1")
    follow(teacher, "Reports 1")
    follow(teacher, "Open case 1")
    expect(teacher.get_by_text("deleted since")).to_be_visible()
    teacher.get_by_text("Show what was reported").click()
    expect(teacher.get_by_text(THREAT)).to_be_visible()
    teacher.get_by_label("Stop them posting").check()
    teacher.get_by_label("If they are stopped").select_option(label="A week")
    teacher.get_by_label("Why?").fill("Threats are not allowed.")
    press(teacher, "Do this and close")

    ann.goto("/inbox")
    expect(ann.get_by_text("an admin has acted on it")).to_be_visible()
    write(bob, "ann", "Who told?")
    expect(bob.get_by_role("alert")).to_contain_text("stopped you posting")
    bob.goto("/inbox")
    expect(bob.get_by_text("Threats are not allowed.")).to_be_visible()
    expect(bob.locator("main")).not_to_contain_text("report")
