import pytest
from playwright.sync_api import expect

from tests.browser.steps import set_up, write


@pytest.mark.parametrize("with_script", [True, False])
def test_a_like_keeps_my_place(server, new_page, with_script):
    screen = {"width": 375, "height": 500}
    page = set_up(new_page(viewport=screen, java_script_enabled=with_script), server)
    for number in range(4):
        write(page, "teacher", f"Note {number}")
    page.goto("/")
    like = page.get_by_role("button", name="Like").last
    for pressed, text in (("true", "Like 1"), ("false", "Like")):
        like.click()
        expect(like).to_have_attribute("aria-pressed", pressed)
        expect(like).to_have_text(text)
        expect(like).to_be_in_viewport()
    assert page.url.endswith("/" if with_script else "/#post-1")
