import os

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion_service.cli import main
from gamutfusion_worker.settings import variable
from tests.support.client import Client, photo
from tests.support.outside import ROOT
from tests.support.processes import free_port, serving
from tests.support.stack import KEYS, SHOP, WEBHOOK_SECRET, Stack

# Seeded, and with no deadline because the first example compiles kernels.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """One `gamutfusion serve` with keys, for the web page and the examples. `site.client` has `site.key`."""
    key, port = "operators-key-0123456789", free_port()
    settings = {
        "api_keys": f"{key},{KEYS['rival']}",
        "cors_origins": f"http://127.0.0.1:{port}",
        "preset_dir": ROOT / "examples/products",
        "threads": 1,
    }
    with serving(tmp_path_factory.mktemp("site"), **settings) as server:
        server.key, server.client, server.allowed_port = key, Client(server.client.address, key), port
        yield server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """One `gamutfusion serve` for every test that does not stop or break it."""
    folder = tmp_path_factory.mktemp("served")
    (folder / "profiles").mkdir()
    (folder / "profiles/Press 2.ICC").write_bytes(builtin_profile("fogra39"))
    (folder / "profiles/broken.icc").write_bytes(builtin_profile("fogra39")[:5000])
    with serving(folder, profile_dir="profiles", max_pixels=4_000_000, max_upload_bytes=120 << 20) as server:
        server.profile_dir = folder / "profiles"
        yield server


@pytest.fixture(scope="session")
def client(server):
    return server.client


@pytest.fixture(scope="session")
def fusion(client):
    return client.finish("fusion", image=photo(), profile="fogra39")


@pytest.fixture(scope="session")
def shop(tmp_path_factory):
    """Separate parts, set up as for production. `shop.client` has the key `own`."""
    folder = tmp_path_factory.mktemp("shop")
    (folder / "presets").mkdir()
    settings = {
        "api_keys": "shop:{own}, shop:{successor},{rival},{fuzzer}".format(**KEYS),
        "cors_origins": SHOP,
        "preset_dir": folder / "presets",
        "poster_pixels": 100_000,
        "webhook_hosts": "127.0.0.1",
        "webhook_secret": WEBHOOK_SECRET,
        "webhook_retry_seconds": 0.0001,
        "lease_seconds": 8,
        "log_level": "debug",
    }
    with Stack(folder, **settings) as stack:
        stack.start_redis()
        stack.start_api(KEYS["own"])
        stack.start_worker()
        yield stack


@pytest.fixture
def gamutfusion(tmp_path, monkeypatch):
    """Runs the command in this process, in a folder that holds photo.png."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    monkeypatch.setattr("gamutfusion_service.cli.commands.startup.set_up_logging", lambda settings: None)
    (tmp_path / "photo.png").write_bytes(photo())

    def run(line, **settings):
        os.environ.update({variable(name): value for name, value in settings.items()})
        return CliRunner().invoke(main, line, catch_exceptions=False)

    return run


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The quick tests share one service, since each further one takes long to start."""
    for item in items:
        if {"shop", "site"} & set(item.fixturenames):
            item.add_marker(pytest.mark.slow)
