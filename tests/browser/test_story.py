from playwright.sync_api import expect

from tests.browser.steps import PASSWORD, follow, press, register, set_up, write

PHONE = {"width": 375, "height": 700}


def test_the_whole_story(server, new_page):
    teacher = set_up(new_page(), server)
    # Members need no script for anything.
    ann = register(new_page(java_script_enabled=False), "ann")
    bob = register(new_page(viewport=PHONE, timezone_id="Asia/Tokyo"), "bob")

    follow(bob, "Find your friends")
    bob.get_by_label("Name or username").fill("AN")
    press(bob, "Search")
    press(bob, "Add friend")
    follow(ann, "People")
    press(ann, "Accept request")

    follow(ann, "Filters")
    for word, category in (("kill", "Violence"), ("walrus", "Offensive"), ("newt", "Offensive")):
        ann.get_by_label("Word or phrase").fill(word)
        ann.get_by_label("Category", exact=True).select_option(label=category)
        press(ann, "Add filter")

    write(bob, "ann", "KILLS time, kill. You w4lrus")
    expect(bob.get_by_role("alert")).to_contain_text("Violence")
    expect(bob.locator("mark")).to_have_text(["KILLS", "kill", "w4lrus"])
    expect(bob.locator("#body")).to_have_value("KILLS time, kill. You w4lrus")
    bob.reload()  # sends the form again, which must not count again
    bob.locator("#body").fill("You are very skillful")
    bob.get_by_role("button", name="Post").dblclick()
    expect(bob.locator("article .text")).to_have_text(["You are very skillful"])
    in_tokyo = """time => new Date(time.dateTime).toLocaleString(undefined,
        {dateStyle: "medium", timeStyle: "short", timeZone: "Asia/Tokyo"})"""
    expect(bob.locator("time")).to_have_attribute("title", bob.locator("time").evaluate(in_tokyo))

    ann.goto("/u/bob")
    ann.locator("summary", has_text="Blacklist").click()
    press(ann, "Yes, blacklist")
    bob.locator("#body").fill("Hello?")
    press(bob, "Post")
    expect(bob.get_by_role("alert")).to_contain_text("blacklisted you")
    follow(ann, "Filters")
    follow(ann, "Blacklist")
    press(ann, "Let back in")
    press(bob, "Post")
    expect(bob.locator("article .text")).to_have_text(["Hello?", "You are very skillful"])

    teacher.goto("/admin/?hits=word")
    for pie, values in (("#filters-pie", ["1", "2"]), ("#hits-pie", ["2", "1"])):
        expect(teacher.locator(f"{pie} text.slicetext")).to_have_text(values)
        expect(teacher.locator(f"{pie} .legendtext")).to_have_text(["Violence", "Offensive"])


def test_by_keyboard_alone(new_page):
    page = new_page()

    def tab_to(selector):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("s => document.activeElement.matches(s)", selector):
                return
        raise AssertionError(f"Tab never reaches {selector}")

    def enter():
        with page.expect_navigation():
            page.keyboard.press("Enter")

    page.goto("/register")
    for field, text in (("username", "ann"), ("email", "a@example.org"), ("password", PASSWORD)):
        tab_to(f"#{field}")
        page.keyboard.type(text)
    enter()
    tab_to("#body")
    page.keyboard.type("hello")
    tab_to("#write button")
    enter()
    tab_to("article summary")
    page.keyboard.press("Enter")
    tab_to(".confirm > summary")
    page.keyboard.press("Enter")
    tab_to(".btn-danger")
    enter()
    expect(page.get_by_role("status")).to_have_text("Post deleted.")

    page.goto("/filters/rules/new")
    tab_to("#advanced > summary")
    page.keyboard.press("Enter")
    tab_to("#levels-hate")
    page.keyboard.type("0.6")
    enter()
    expect(page.locator("#preview")).to_contain_text("hate above 0.6")
    tab_to("[name=save]")
    enter()
    expect(page.get_by_role("status")).to_contain_text("Saved: Block messages from anyone")
