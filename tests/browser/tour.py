"""Opens every kind of page on a site with the demo class, and yields at each."""

from tests.browser.steps import follow, from_menu, press, set_up, write
from tests.driver import INSULT, upload

MEMBER_PAGES = [
    "/",
    "/u/demo-otter",
    "/members",
    "/friends",
    "/profile",
    "/inbox",
    "/search",
    "/search?q=the",
    "/account",
    "/account/email",
    "/account/delete",
    "/review",
    "/blacklist",
    "/filters/words/allowed",
    "/filters/rules",
    "/filters/bans",
    "/filters/wall",
    "/help",
    "/privacy",
    "/appeals",
    "/announcements",
    "/lab/threshold",
    "/nowhere",
]
ADMIN_PAGES = [
    "/admin/",
    "/admin/registration",
    "/admin/roster",
    "/admin/announcements",
    "/admin/house-rules",
    "/admin/help",
    "/admin/reports?show=closed",
    "/admin/words",
    "/admin/words/import",
    "/admin/learning",
    "/admin/log",
]


def tour(server, open_page):
    teacher, otter = open_page(), open_page()
    for path in ("/", "/register", "/reset", "/reset/stale", server.setup_link):
        teacher.goto(path)
        yield teacher
    password = set_up(teacher, server, demo=True).locator("#demo-password").inner_text()
    yield teacher
    otter.goto("/login")
    for attempt in ("wrong", password):
        otter.get_by_label("Username").fill("demo-otter")
        otter.get_by_label("Password").fill(attempt)
        yield otter
        press(otter, "Sign in")
    yield from _writing(teacher)
    for path in MEMBER_PAGES:
        otter.goto(path)
        yield otter
    yield from _filtering(otter)
    yield from _reporting(otter, teacher)
    yield from _administering(teacher)


def _reporting(member, admin):
    write(member, "demo-otter", "I want to kill myself")
    yield member
    write(member, "demo-otter", INSULT)
    press(member, "Ask the admin to look")
    yield member
    member.goto("/")
    from_menu(member, "Mute a word from it")
    yield member
    member.goto("/pictures")
    press(member, "Ask me first")
    _post_picture(admin, "teacher", "With @demo-otter at the library")
    for path in ("/inbox", "/pictures"):
        member.goto(path)
        yield member
    member.goto("/")
    from_menu(member, "Report")
    yield member
    press(member, "A threat")
    admin.goto("/u/demo-otter")
    from_menu(admin, "Remove")
    yield admin
    admin.goto("/admin/reports")
    yield admin
    follow(admin, "Open case 1")
    admin.get_by_label("Remove the message").check()
    yield admin
    press(admin, "Do this and close")
    admin.goto("/admin/reports/1")
    yield admin


def _writing(page):
    write(page, "demo-otter", "You idiot, I will kill you")
    yield page
    write(page, "demo-otter", "The loser pays")
    yield page
    _post_picture(page, "demo-otter", "Look: http://paypal.com.account-check.example/login")
    for link in (".risky-link", "text=Go back"):
        page.locator(link).first.click()
        yield page
    from_menu(page, "Edit")
    yield page


def _post_picture(page, owner, text):
    page.goto(f"/u/{owner}")
    page.locator("#body").fill(text)
    page.get_by_text("Add a picture").click()
    picture = {"name": "a.png", "mimeType": "image/png", "buffer": upload()[0].read()}
    page.locator("#picture").set_input_files(picture)
    press(page, "Post")


def _filtering(page):
    page.goto("/filters/words")
    yield page
    page.locator("a[aria-label^=Edit]").first.click()
    yield page
    page.goto("/filters/words/import")
    page.get_by_label("Or paste a list").fill("kill\nwalrus\nbad dog\nWalrus")
    yield page
    press(page, "Preview")
    yield page
    for path in ("/filters/rules/new", "/filters/bans/new"):
        page.goto(path)
        if "rules" in path:
            press(page, "Preview this rule")
            yield page
            page.get_by_text("Change the details").click()
            page.locator("#levels-offensive").fill("0.6")
        press(page, "Preview")
        yield page
    page.goto("/filters/tester")
    page.get_by_label("Message").fill("That stupid election, you pathetic moron")
    press(page, "Test")
    yield page
    page.goto("/lab")
    page.get_by_label("Message").fill(INSULT)
    press(page, "Work it out")
    yield page
    page.goto("/filters/assistant")
    page.get_by_label("Offensive").check()
    yield page
    press(page, "Show me the samples")
    page.get_by_label("Filter", exact=True).first.check()
    yield page
    press(page, "Find my thresholds")
    yield page
    page.goto("/filters/log")
    page.get_by_text("Show the text").first.click()
    yield page
    follow(page, "This label is wrong")
    page.get_by_label("Share this message").check()
    yield page
    press(page, "Save correction")


def _administering(page):
    page.goto("/admin/roster")
    page.get_by_label("Or paste a list").fill("Name,Email\nAda King,ada@example.org\nBo Li,oops")
    press(page, "Preview")
    yield page
    press(page, "Invite them")
    yield page
    page.goto(page.locator(".slip code").first.text_content())
    yield page
    page.goto("/admin/domains")
    page.get_by_label("Or paste a list").fill("dog.example")
    press(page, "Add domains")
    yield page
    page.goto("/admin/classifier")
    page.get_by_label("Message").fill(INSULT)
    press(page, "Try")
    yield page
    page.goto("/admin/members")
    page.get_by_text("Manage").first.click()
    yield page
    press(page, "Get a reset link")
    yield page
    page.goto(page.locator("#reset-link").inner_text())
    yield page
    for path in ADMIN_PAGES:
        page.goto(path)
        yield page
