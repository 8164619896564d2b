"""Signing in and out, and what each key and each browser sees of the recent jobs."""

import zipfile

import pytest
from playwright.sync_api import expect

from tests.support.artwork import lettering
from tests.support.browser import (
    MARKUP,
    button,
    converted,
    downloaded,
    enter_key,
    fits_a_phone,
    newest_jobs,
    row,
    show,
    state,
    visiting,
)
from tests.support.client import encoded, photo
from tests.support.stack import KEYS

pytestmark = pytest.mark.slow


def test_a_key_is_asked_for_checked_and_kept(stranger, site):
    dialog = stranger.get_by_role("dialog")
    for key, complaint in (("schlüssel", "no spaces or accents"), ("wrong", "does not know this key")):
        enter_key(stranger, key)
        expect(dialog.get_by_role("alert")).to_contain_text(complaint)
    enter_key(stranger, site.key)
    expect(dialog).to_be_hidden()

    button(stranger, "API key").click()
    enter_key(stranger, site.key[:-1])
    expect(dialog.get_by_role("alert")).to_contain_text("does not know this key")
    policy = stranger.reload().headers["content-security-policy"]
    expect(stranger.get_by_text("Offset on coated paper").first).to_be_visible()
    assert "default-src 'none'" in policy and "unsafe" not in policy


def test_another_key_or_signing_out_leaves_nothing_behind(page, site):
    converted(page, photo(), "secret.png")
    expect(row(show(page, "Recent"), "secret.png")).to_be_visible()
    (job,) = newest_jobs(site.client, 1)
    button(page, "API key").click()
    with page.expect_navigation():
        enter_key(page, KEYS["rival"])
    expect(page.get_by_text("There are no orders or pictures yet")).to_be_visible()
    stored = "JSON.stringify([sessionStorage, localStorage])"
    assert "secret" not in page.content() and job["id"] not in page.evaluate(stored)

    with page.expect_navigation():
        button(page, "Sign out").click()
    expect(page.get_by_role("dialog")).to_be_visible()
    assert page.evaluate(stored) == "[{},{}]"


def test_another_browser_lists_the_users_jobs_by_name_and_options_and_stays_live(page, browser, site):
    show(page, "Picture").get_by_label("Ink limit").fill("260")
    converted(page, encoded(lettering(24)), MARKUP, compare=True)
    ours = newest_jobs(site.client, 3)[0]
    with visiting(browser, site.client.address) as other:
        other.goto(f"{site.client.address}/#recent")
        enter_key(other, site.key)
        view = other.get_by_role("region", name="Recent", exact=True)
        rows = view.locator(".jobs li")
        expect(rows.first).to_contain_text(f"{MARKUP}Picture · fogra39 · Ink limit: 260%")
        rows.first.get_by_role("checkbox").check()

        other.context.set_offline(True)
        expect(view.get_by_text("cannot be reached")).to_be_visible()
        other.context.set_offline(False)
        theirs = site.client.submit("preflight", wait=60, document=b"%PDF-1.7\n").json()
        expect(rows.first).to_contain_text(f"Job {theirs['id'][:8]}")
        expect(rows.first).to_contain_text("cut off")
        with zipfile.ZipFile(downloaded(view, "Download 1 press file").path()) as archive:
            assert archive.read(archive.namelist()[0]) == site.client.download(ours, "print.tif")

        button(rows.nth(1), MARKUP).click()
        expect(view.get_by_label("Left side")).to_have_value("ICC relative")
        assert fits_a_phone(other)
        with other.expect_file_chooser() as chooser:
            button(view, "Run again with “Black: Type and lines in K alone”").click()
        chooser.value.set_files({"name": "again.png", "mimeType": "a/b", "buffer": encoded(lettering(24))})
        view = other.get_by_role("region", name="Picture", exact=True)
        expect(state(view)).to_have_text("Ready")
        expect(row(view, "again.png")).to_contain_text("Ink limit: 260% · Black: Type and lines")
