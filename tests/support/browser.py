"""Real Chromium, and what a person does in the page."""

import base64
import io
from contextlib import contextmanager

import numpy as np
from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.support.outside import program
from tests.support.processes import until

MARKUP = '<img src=x onerror=alert(1)> it\'s "a;b" $(x).png'
_WAIT_MS = 60_000


@contextmanager
def chromium():
    expect.set_options(timeout=_WAIT_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        yield browser
        browser.close()


@contextmanager
def visiting(browser, address, *other_hosts, **settings):
    """A page that must throw nothing, open no alert, keep its policy, and ask no other host."""
    context = browser.new_context(**{"viewport": {"width": 1280, "height": 860}} | settings)
    context.grant_permissions(["clipboard-read", "clipboard-write"])
    context.set_default_timeout(_WAIT_MS)
    page, faults = context.new_page(), []
    allowed = (address, *other_hosts, "blob:")
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url.startswith(allowed) or faults.append(request.url))
    page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
    yield page
    context.close()
    assert faults == []


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def enter_key(page, key):
    page.get_by_label("Key", exact=True).fill(key)
    page.keyboard.press("Enter")


def show(page, name):
    page.get_by_role("navigation").get_by_text(name).click()
    view = page.get_by_role("region", name=name, exact=True)
    expect(view).to_be_visible()
    return view


def choose(view, field, data, name="photo.png"):
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
    view.locator(f"input[name={field}]").set_input_files(file)


def choose_several(view, field, files):
    """`files` is pairs of a name and its bytes."""
    given = [{"name": name, "mimeType": "application/octet-stream", "buffer": data} for name, data in files]
    view.locator(f"input[name={field}]").set_input_files(given)


def submit(view, name):
    button(view, name).click()
    expect(view.get_by_role("progressbar")).to_have_count(0)
    expect(view.locator("[inert]")).to_have_count(0)


def converted(page, data, name="photo.png", *, compare=False):
    view = show(page, "Picture")
    view.get_by_label("with plain ICC").evaluate("(tick, on) => tick.checked = on", compare)
    choose(view, "image", data, name)
    submit(view, "Convert")
    return view


def ordered(page, data, name="flyer.pdf", product=None, action="Finish order"):
    view = show(page, "Order")
    choose(view, "document", data, name)
    if product:
        view.get_by_label("Product").select_option(product)
    submit(view, action)
    return view


def row(view, name):
    """A file's row in a list."""
    return view.locator(".jobs li").filter(has=button(view.page, name))


def state(view):
    return view.locator(".outcome strong")


def tab_to(page, name):
    """Press Tab until the focus is on the control with this text or label."""
    named = """(name) => {
        const { ariaLabel, labels, textContent } = document.activeElement;
        return (ariaLabel ?? labels?.[0]?.textContent ?? textContent).trim().startsWith(name);
    }"""
    for _ in range(80):
        page.keyboard.press("Tab")
        if page.evaluate(named, name):
            return
    raise AssertionError(f"Tab does not reach {name}.")


def opened(page, job):
    """A job that another program sent, from the recent ones."""
    view = show(page, "Recent")
    button(view, name := f"Job {job['id'][:8]}").click()
    expect(view.get_by_role("heading", name=name)).to_be_visible()
    return view


def downloaded(view, name):
    with view.page.expect_download() as download:
        button(view, name).click()
    return download.value


def newest_jobs(client, count):
    """In the order in which they were sent."""
    return client.get(f"/v1/jobs?limit={count}").json()["jobs"][::-1]


def on_stage(view, shape):
    """The middle of the viewer's canvas."""
    url = view.locator("canvas").evaluate("canvas => canvas.toDataURL()")
    pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2]))).convert("RGB"))
    return middle(pixels, shape)


def shows(view, expected, within=0):
    return until(lambda: np.abs(on_stage(view, expected.shape) - expected.astype(int)).max() <= within, 20)


def middle(pixels, shape):
    top, left = ((whole - part + 1) // 2 for whole, part in zip(pixels.shape, shape[:2], strict=False))
    return pixels[top : top + shape[0], left : left + shape[1]]


def fits_a_phone(page):
    size = page.viewport_size
    page.set_viewport_size({"width": 380, "height": 760})
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size(size)
    return width <= 380
