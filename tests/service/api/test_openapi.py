"""The OpenAPI document and the page that shows it. `client.py` holds every real answer to it."""

import json

import openapi_spec_validator
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.client import photo, resolved, spec, validate
from tests.support.outside import program


def test_the_file_is_what_the_service_serves(client):
    assert client.get("/openapi.json").json() == spec(), "run `make openapi`"


def test_it_is_valid_openapi_3_1():
    openapi_spec_validator.validate(spec(), cls=openapi_spec_validator.OpenAPIV31SpecValidator)


def test_no_option_has_a_default_that_a_generated_client_would_send():
    schemas = spec()["components"]["schemas"]
    inputs = [schema for schema in schemas.values() if schema.get("additionalProperties") is False]
    assert not any("default" in option for schema in inputs for option in schema["properties"].values())
    assert schemas["FusionJobOptions"] in inputs
    assert schemas["FusionJobOptions"]["properties"]["jpeg_quality"]["description"].endswith("Default: `95`.")


def test_every_json_body_has_an_example_that_fits():
    for operation in (each for path in spec()["paths"].values() for each in path.values()):
        for response in operation["responses"].values():
            for media_type, content in resolved(response).get("content", {}).items():
                if media_type.endswith("json"):
                    validate(content["example"], content["schema"])
        for content in operation.get("requestBody", {}).get("content", {}).values():
            for field in content["schema"]["properties"].values():
                for example in field.get("examples", []):
                    validate(example, field)


@pytest.mark.slow
def test_the_docs_page_runs_a_job_and_calls_no_other_host(client):
    asked, errors = [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        page = browser.new_page()
        page.on("request", lambda request: asked.append(request.url))
        page.on("console", lambda message: message.type == "error" and errors.append(message.text))
        page.goto(f"{client.address}/docs/")
        expect(page.locator(".opblock")).to_have_count(
            sum(map(len, (spec()["paths"] | spec()["webhooks"]).values())), timeout=30_000
        )

        page.get_by_text("/v1/fusion", exact=True).click()
        page.get_by_role("button", name="Try it out").click()
        picture = {"name": "photo.png", "mimeType": "image/png", "buffer": photo()}
        page.locator("tr[data-property-name=image] input[type=file]").set_input_files(picture)
        with page.expect_response("**/v1/fusion", timeout=120_000) as reply:
            page.get_by_role("button", name="Execute").click()
        job = json.loads(reply.value.body())
        assert job["status"] == "succeeded"

        route = page.locator(".opblock", has_text="/artifacts/{name}")
        route.locator(".opblock-summary-control").click()
        route.get_by_role("button", name="Try it out").click()
        route.get_by_placeholder("job_id").fill(job["id"])
        route.get_by_placeholder("name").fill("print.tif")
        route.get_by_role("button", name="Execute").click()
        with page.expect_download() as saved:
            route.get_by_role("link", name="Download file").click()
        assert saved.value.path().read_bytes() == client.download(job, "print.tif")
        browser.close()
    assert errors == []
    assert all(url.startswith((client.address, "data:", "blob:")) for url in asked)
