import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.tour import tour

UNFOLD = "document.querySelectorAll('details').forEach(fold => fold.open = true)"
OVERFLOW = "document.documentElement.scrollWidth - document.documentElement.clientWidth"


@pytest.mark.parametrize(("width", "scheme"), [(375, "dark"), (1280, "light")])
def test_every_page_fits_and_is_accessible(server, new_page, width, scheme):
    def open_page():
        return new_page(viewport={"width": width, "height": 800}, color_scheme=scheme)

    axe, faults = Axe(), []
    for page in tour(server, open_page):
        page.wait_for_load_state()
        restore = page.evaluate_handle("[...document.querySelectorAll('details:not([open])')]")
        page.evaluate(UNFOLD)
        assert page.evaluate("document.documentElement.dataset.bsTheme") == scheme
        if page.evaluate(OVERFLOW) > 0:
            faults.append((page.url, "wider than the screen"))
        # axe's own fetch of the stylesheets would meet the page's security policy.
        found = axe.run(page, options={"resultTypes": ["violations"], "preload": False})
        faults += [
            (page.url, violation["id"], violation["nodes"][0]["html"])
            for violation in found.response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]
        restore.evaluate("folds => folds.forEach(fold => fold.open = false)")
    assert faults == []
