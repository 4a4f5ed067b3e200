import pytest
from django.db import connections
from playwright.sync_api import expect, sync_playwright

from tests.conftest import PASSWORD, chromium_path

PATIENCE_MS = 30_000


@pytest.fixture
def browser(transactional_db, monkeypatch):
    # Playwright keeps an event loop in this thread, which Django takes for asynchronous code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path())
        yield browser
        browser.close()
        connections.close_all()  # queries made beside that loop have a connection of their own


@pytest.fixture
def visit(browser, live_server):
    """`visit(user)` gives a page on which that user has logged in. A script error on it fails the test."""
    errors = []

    def visit(user, language="en", **options):
        context = browser.new_context(
            base_url=live_server.url, locale=language, viewport={"width": 1366, "height": 768}, **options
        )
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error.message))
        page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
        page.goto("/accounts/login/")
        page.fill("[name=username]", user.username)
        page.fill("[name=password]", PASSWORD)
        page.press("[name=password]", "Enter")
        page.wait_for_url("/")
        return page

    yield visit
    assert errors == []
