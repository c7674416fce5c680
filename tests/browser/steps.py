"""What people do in a browser."""

PASSWORD = "correct horse"


def click(element):
    """Also waits for the styles and scripts of any page that opens, which a bare click does not."""
    element.click()
    element.page.wait_for_load_state()


def press(page, name):
    click(page.get_by_role("button", name=name, exact=True).first)


def follow(page, name):
    click(page.get_by_role("link", name=name, exact=True).first)


def from_menu(page, name):
    """Chooses from the menu of the first post that offers this."""
    menu = page.locator(".menu", has=page.get_by_text(name, exact=True)).first
    menu.get_by_text("More", exact=True).click()
    click(menu.get_by_text(name, exact=True))


def fill_account(page, name):
    page.get_by_label("Username").fill(name)
    page.get_by_label("E-mail address").fill(f"{name}@example.org")
    page.get_by_label("Password").fill(PASSWORD)


def register(page, name):
    page.goto("/")
    follow(page, "Register")
    fill_account(page, name)
    press(page, "Register")
    return page


def set_up(page, server, demo=False):
    page.goto(server.setup_link)
    fill_account(page, "teacher")
    page.get_by_label("Class code").clear()
    page.get_by_label("Add a demo class").set_checked(demo)
    press(page, "Make the admin account")
    return page


def write(page, owner, text):
    page.goto(f"/u/{owner}")
    page.locator("#body").fill(text)
    press(page, "Post")
