import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from benchmarks.serving import serving
from tests.support.browsing import Tab

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="session")
def browser():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("browser tests need Chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    log = tmp_path_factory.mktemp("server") / "server.log"
    with serving(log) as running:
        yield running
    assert "Traceback" not in log.read_text()


@pytest.fixture
def new_tab(browser):
    """Open a tab as a new visitor. Afterwards, no tab may have asked another host for anything."""
    tabs = []

    def open_tab(server, path="", width=1280, **options):
        tabs.append(Tab(browser.new_context(viewport={"width": width, "height": 900}, **options), server.address))
        return tabs[-1].go(path)

    yield open_tab
    for tab in tabs:
        tab.page.context.close()
    assert [address for tab in tabs for address in tab.outside] == []
