"""Settings among the variables that other programs set."""

import pytest

from gamutfusion.errors import InputError
from gamutfusion_worker.settings import load_settings, unknown_variables


def test_the_variables_of_a_kubernetes_service_are_not_settings(monkeypatch):
    for service in ("GAMUTFUSION", "GAMUTFUSION_REDIS"):
        for name, value in {
            "PORT": "tcp://127.0.0.1:80",
            "PORT_80_TCP": "tcp://127.0.0.1:80",
            "PORT_80_TCP_ADDR": "127.0.0.1",
            "SERVICE_HOST": "127.0.0.1",
            "SERVICE_PORT_HTTP": "80",
        }.items():
            monkeypatch.setenv(f"{service}_{name}", value)
    monkeypatch.setenv("GAMUTFUSION_PROT", "80")
    assert (load_settings().port, load_settings(port=81).port) == (8000, 81)
    assert unknown_variables() == ["GAMUTFUSION_PROT"]


def test_the_prefix_is_by_default_the_script_name(monkeypatch):
    monkeypatch.setenv("SCRIPT_NAME", "/print/")
    assert (load_settings().url_prefix, load_settings(url_prefix="/a/b").url_prefix) == ("/print", "/a/b")


@pytest.mark.parametrize("prefix", ["gf", "//other.example", "/a b", "/..", "/v1", "https://shop.example/gf"])
def test_a_prefix_that_is_no_plain_path_is_refused(prefix):
    with pytest.raises(InputError, match="GAMUTFUSION_URL_PREFIX"):
        load_settings(url_prefix=prefix)
