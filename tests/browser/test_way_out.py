import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.browser.steps import follow, press, register, write

# For each character of the page's own words: its line and its left edge, in reading order.
LEFT_EDGES = """element => {
  const edges = [], walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  let line = 0, top = -Infinity;
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (element.className !== "text" && node.parentElement.closest(".name, .text")) continue;
    for (let i = 0; i < node.length; i++) {
      const range = document.createRange();
      range.setStart(node, i);
      range.setEnd(node, i + 1);
      const box = range.getBoundingClientRect();
      if (!box.width || !node.data[i].trim()) continue;
      if (box.top > top + box.height / 2) [line, top] = [line + 1, box.top];
      edges.push([line, box.left]);
    }
  }
  return edges;
}"""
HEBREW, ARABIC = "שלום עולם", "مرحبا بكم"
ISOLATED, PLAIN = [f"\u2068{HEBREW} 1\u2069", f"\u2068{ARABIC}\u2069"], "Bob · Filtered Wall"


def befriend(one, two, first, second):
    one.goto(f"/u/{second}")
    press(one, "Add friend")
    two.goto(f"/u/{first}")
    press(two, "Accept request")


def rename(page, name):
    page.goto("/profile")
    page.get_by_label("Name", exact=True).fill(name)
    press(page, "Save profile")


def test_a_bully_cannot_walk_round_the_wall(new_page):
    phone = {"viewport": {"width": 375, "height": 800}}
    ann, bob = register(new_page(**phone), "ann"), register(new_page(), "bob")
    befriend(ann, bob, "ann", "bob")
    write(bob, "ann", "Good morning")
    follow(ann, "Filters")
    ann.get_by_label("Word or phrase").fill("whale")
    press(ann, "Add filter")

    write(bob, "bob", "@ann you fucking whale, kill yourself")
    expect(bob.get_by_role("alert")).to_contain_text("house rules")
    write(bob, "bob", "Saw a whale at the pool today")
    rename(bob, "Ann The Whale")
    for path in ("/", "/u/ann", "/inbox"):
        ann.goto(path)
        expect(ann.locator("main")).to_contain_text("@bob")
        assert "whale" not in ann.content().lower()
    ann.goto("/u/bob")
    expect(ann.get_by_text("at the pool")).to_be_hidden()
    ann.get_by_text("Folded by your filter words").click()
    expect(ann.get_by_text("at the pool")).to_be_visible()

    ann.get_by_text("Blacklist", exact=True).click()
    expect(ann.get_by_role("checkbox", name="Also hide my wall from them")).to_be_checked()
    press(ann, "Yes, blacklist")
    write(bob, "bob", "Guess who has no friends")
    for path in ("/", "/u/ann", "/inbox"):
        ann.goto(path)
        assert "bob" not in ann.locator("main").inner_text()
    bob.goto("/u/ann")
    expect(bob.get_by_text("You cannot read this wall.")).to_be_visible()


def runs_left_to_right(element):
    edges = element.evaluate(LEFT_EDGES)
    assert edges
    return edges == sorted(edges)


def test_no_members_text_reorders_the_page(new_page, tmp_path):
    ann, bob = register(new_page(), "ann"), register(new_page(), "bob")
    befriend(ann, bob, "ann", "bob")
    bodies = ["\u2069\u202c\u202eolleh", HEBREW, ARABIC, "plain"]
    for body in bodies:
        write(bob, "ann", body)
    for name in ("\u2069\u2069\u202eBob", "\u2067Bob\u2029\u202e", f"{HEBREW} 1", ARABIC):
        # As an earlier release could have stored it.
        with closing(sqlite3.connect(tmp_path / "fwsite.db")) as database, database:
            database.execute("UPDATE members SET name = ? WHERE username = 'bob'", [name])
        ann.goto("/inbox")
        on_other_lines = ".notice :is(.avatar, .excerpt, details, .muted:has(time))"
        ann.locator(on_other_lines).evaluate_all("all => all.map(e => e.remove())")
        assert runs_left_to_right(ann.locator(".list-group-item").first)
        ann.goto("/u/bob")
        assert ann.title() in [f"{shown} (@bob) · Filtered Wall" for shown in ISOLATED] + [PLAIN]
        ann.goto("/u/ann")
        assert all(map(runs_left_to_right, ann.locator("article > [id^=post-]").all()))
    texts = ann.locator("article .text").all()[::-1]
    assert [text.text_content() for text in texts] == bodies
    assert [runs_left_to_right(text) for text in texts] == [False, False, False, True]
