import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.running import Server

NAMES = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def chromium():
    path = next(filter(None, map(shutil.which, NAMES)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("no Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def server(tmp_path):
    with Server({"FWSITE_INSTANCE": str(tmp_path)}) as running:
        yield running


@pytest.fixture
def new_page(chromium, server):
    """Opens a browser of its own. A console error, or a request to another host, fails the test."""
    problems, contexts = [], []

    def note(message):
        refused_form = "status of 4" in message.text and "/static/" not in message.location["url"]
        if message.type == "error" and not refused_form:
            problems.append(message.text)

    def only_our_server(route):
        problems.append(route.request.url)
        route.abort()

    def open_page(**options):
        contexts.append(chromium.new_context(base_url=server.url, **options))
        contexts[-1].route(lambda url: not url.startswith(server.url), only_our_server)
        page = contexts[-1].new_page()
        page.on("console", note)
        page.on("pageerror", lambda error: problems.append(str(error)))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert problems == []
