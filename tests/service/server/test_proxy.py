"""The service under a path of a real nginx, set up as the manual says."""

import re
import socket
from contextlib import suppress

import pytest
from playwright.sync_api import expect

from tests.support.browser import choose, chromium, enter_key, show, submit, visiting
from tests.support.client import Client, photo, quick_job
from tests.support.manual import blocks
from tests.support.outside import program
from tests.support.processes import free_port, started, until
from tests.support.stack import KEYS

pytestmark = pytest.mark.slow

NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {{}}
http {{
  access_log off;
  client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
  uwsgi_temp_path uwsgi; scgi_temp_path scgi;
  server {{ listen 127.0.0.1:{port}; {location} }}
}}
"""


def listens(port):
    with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
        return True
    return False


@pytest.fixture(scope="module")
def api(shop):
    return shop.another_api(url_prefix="/gf")


@pytest.fixture
def proxy(api, tmp_path, request):
    [location] = blocks("docs/operations.md", "nginx")
    assert "http://127.0.0.1:8000;" in location
    location, port = (
        location.replace("http://127.0.0.1:8000", api + getattr(request, "param", "")),
        free_port(),
    )
    (tmp_path / "nginx.conf").write_text(NGINX.format(port=port, location=location))
    with started([program("nginx"), "-e", "stderr", "-p", tmp_path, "-c", "nginx.conf"], tmp_path / "log"):
        until(lambda: listens(port))
        yield f"http://127.0.0.1:{port}"


@pytest.mark.parametrize("proxy", ["", "/"], ids=["prefix kept", "prefix stripped"], indirect=True)
def test_every_link_leads_back_through_the_proxy(proxy):
    reply = quick_job(Client(f"{proxy}/gf", KEYS["own"]), wait=60)
    outside, artifact = Client(proxy, KEYS["own"]), reply.json()["artifacts"]["index.png"]
    assert outside.get(reply.headers["Location"]).json()["id"] == reply.json()["id"]
    assert len(outside.get(artifact["url"]).content) == artifact["bytes"]
    assert len(Client(proxy).get(artifact["signed_url"]).content) == artifact["bytes"]
    assert outside.get("/gf/openapi.json").json()["servers"] == [{"url": "/gf"}]


def test_probes_need_no_prefix_even_with_a_script_name(api, shop):
    for address in (api, shop.another_api(variables={"SCRIPT_NAME": "/gf"})):
        assert all(Client(address).get(path).ok for path in ("/healthz", "/readyz", "/gf/healthz"))
        assert quick_job(Client(address, KEYS["own"]), wait=60).headers["Location"].startswith("/gf/v1/")


def test_the_web_page_and_the_docs_page_work(proxy):
    with chromium() as browser, visiting(browser, f"{proxy}/gf") as page:
        page.goto(f"{proxy}/gf")
        enter_key(page, KEYS["own"])
        view = show(page, "Picture")
        choose(view, "image", photo())
        submit(view, "Convert")
        expect(view.locator("canvas")).to_be_visible()
        with page.expect_download() as download:
            view.get_by_role("button", name=re.compile("Download")).first.click()
        assert download.value.path().read_bytes().startswith(b"II")
        page.goto(f"{proxy}/gf/docs")
        expect(page.get_by_text("/v1/fusion", exact=True)).to_be_visible()
