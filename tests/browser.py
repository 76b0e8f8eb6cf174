"""Fixtures for tests in a real browser: the Chromium on PATH, or the one that $KBC_CHROMIUM names."""

import os
import shutil
from urllib.parse import urlsplit

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable")
# Without these, Chromium calls its maker's servers at every start.
FLAGS = (
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
)
PATIENCE_MS = 60_000


@pytest.fixture(scope="module")
def browser():
    """A headless Chromium. It lasts one module, because Playwright holds this thread's event loop while it runs."""
    from playwright.sync_api import expect, sync_playwright

    program = os.environ.get("KBC_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if program is None:
        pytest.fail("No Chromium is on PATH. Run `make programs`, or set KBC_CHROMIUM to its path.", pytrace=False)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program, args=FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A blank Playwright page. The test fails if a script throws or asks for anything beyond loopback."""
    faults = []

    def is_outside(url):
        return urlsplit(url).hostname not in (None, "127.0.0.1", "localhost")

    def block(route):
        faults.append(f"asked for {route.request.url}")
        route.abort()

    with browser.new_context(viewport={"width": 1360, "height": 860}) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.route(is_outside, block)
        context.on("weberror", lambda error: faults.append(f"threw {error.error}"))
        yield context.new_page()
    assert faults == []
