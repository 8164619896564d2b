import pytest
from playwright.sync_api import expect

from tests.support.browser import chromium, enter_key, visiting


@pytest.fixture(scope="package")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def stranger(browser, site):
    """The page, before a key is given."""
    with visiting(browser, site.client.address) as page:
        page.goto(site.client.address)
        yield page


@pytest.fixture
def page(stranger, site):
    enter_key(stranger, site.key)
    expect(stranger.get_by_role("dialog")).to_be_hidden()
    return stranger
