"""The web page on a service without keys, which checks `Host` and `Origin`. The rest is in ../web."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, choose, chromium, show, submit, visiting
from tests.support.client import photo


@pytest.mark.slow
def test_the_page_needs_no_key_if_the_service_has_none(client):
    with chromium() as browser, visiting(browser, client.address) as page:
        page.goto(client.address)
        view = show(page, "Picture")
        view.get_by_label("Press profile").select_option("Press 2")
        choose(view, "image", photo())
        submit(view, "Convert")
        expect(button(view, "Download the press file")).to_be_visible()
        assert "Authorization" not in view.locator("pre").inner_text()
