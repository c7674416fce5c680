from playwright.sync_api import expect

from tests.browser.steps import follow, press, set_up


def test_the_slider_gives_the_same_figures_with_and_without_javascript(server, new_page):
    page = new_page()
    set_up(page, server)
    follow(page, "Lab")
    follow(page, "Move the threshold")
    page.wait_for_url("**/lab/threshold")
    expect(page.locator("#curve .scatterlayer .trace")).to_have_count(2)
    at_first = page.locator("#matrix").text_content()
    page.get_by_role("slider").fill("0.83")
    expect(page.locator("#matrix")).not_to_have_text(at_first)
    moved = page.locator("#matrix").text_content()
    assert page.evaluate("document.getElementById('curve').layout.shapes[0].x0") == 0.83

    plain = new_page(java_script_enabled=False, storage_state=page.context.storage_state())
    plain.goto("/lab/threshold")
    plain.get_by_role("slider").fill("0.83")
    press(plain, "Apply")
    expect(plain.locator("#chosen")).to_have_text("0.83")
    expect(plain.locator("#matrix")).to_have_text(moved)
