"""Every bad request gets problem+json that names what is wrong, and leaves nothing behind."""

from http.client import HTTPConnection

import pytest

from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.client import encoded, photo, photo_pixels, problem
from tests.support.processes import until

IMAGE, PRESS = ("image", photo()), ("profile", "fogra39")


@pytest.fixture(autouse=True)
def nothing_is_left_of_an_upload(server):
    yield
    until(lambda: not list(server.data.glob("unfinished/upload-*")), seconds=5)


@pytest.mark.parametrize(
    ("fields", "status", "code", "named"),
    [
        ([PRESS], 422, "missing_field", "`image`"),
        ([IMAGE], 422, "missing_target", "`profile_file`"),
        ([IMAGE, PRESS, ("profile_file", b"icc")], 422, "conflicting_target", "`profile_file`"),
        ([IMAGE, ("profile", "fogra93")], 422, "unknown_profile", "`fogra93`"),
        ([IMAGE, ("profile", "../profiles/Press 2")], 422, "unknown_profile", "`profile`"),
        ([IMAGE, ("profile", "broken")], 422, "profile_damaged", "`profile`"),
        ([IMAGE, ("profile_file", photo())], 422, "profile_invalid", "`profile_file`"),
        ([IMAGE, ("profile", b"icc")], 422, "text_expected", "`profile_file`"),
        ([("image", "photo.jpg"), PRESS], 422, "file_expected", "`image`"),
        ([("image", b""), PRESS], 422, "image_empty", "`image`"),
        ([IMAGE, PRESS, ("ink_limit", "240")], 422, "unknown_field", "`ink_limit`"),
        ([("imgae", bytes(20 << 20)), PRESS], 422, "unknown_field", "Did you mean `image`"),
        ([IMAGE, IMAGE, PRESS], 422, "repeated_field", "`image`"),
        ([IMAGE, PRESS, PRESS], 422, "repeated_field", "`profile`"),
        ([IMAGE, PRESS, ("options", " " * 100_000)], 413, "field_too_large", "`options`"),
        ([IMAGE, PRESS, ("options", b"\xff\xfe{}")], 422, "text_expected", "`options`"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_fields(client, fields, status, code, named):
    assert named in problem(client.post("/v1/fusion", fields), status, code)


@pytest.mark.parametrize(
    ("options", "code", "named"),
    [
        ("{bit_depth: 8}", "invalid_json", "`options`"),
        ("[]", "invalid_json", "`options`"),
        ("[" * 50_000, "invalid_json", "`options`"),
        ('{"inklimit": 240}', "unknown_option", "`inklimit`. Did you mean `ink_limit`"),
        ('{"algorithm": "sgck"}', "unknown_option", "`algorithm`"),
        ('{"\\ud800": 1, "\\ud800": 1}', "repeated_option", "`?`"),
        ('{"bit_depth": 8, "bit_depth": 16}', "repeated_option", "`bit_depth`"),
        ('{"ink_limit": NaN}', "invalid_option", "`ink_limit`"),
        ('{"sigma_colour": 1e999}', "invalid_option", "`sigma_colour`"),
        ('{"ink_limit": "240"}', "invalid_option", "`ink_limit`"),
        ('{"ink_limit": 2.4}', "invalid_option", "`ink_limit`"),
        ('{"window": 8}', "invalid_option", "`window`"),
        ('{"preset": {}}', "invalid_option", "`preset`"),
        ('{"algorithms": ["sgck", "magic"]}', "invalid_option", "`algorithms.1`"),
        ('{"algorithms": ["sgck", "sgck"]}', "invalid_option", "`algorithms`"),
        ('{"output_format": "png"}', "output_format_unsuitable", "`output_format`"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_options(client, options, code, named):
    assert named in problem(client.post("/v1/fusion", [IMAGE, PRESS, ("options", options)]), 422, code)


def test_two_source_profiles(client):
    fields = [IMAGE, PRESS, ("source_profile_file", b"icc"), ("options", {"source_profile": "swop"})]
    assert "`source_profile_file`" in problem(client.post("/v1/fusion", fields), 422, "conflicting_source")


def test_what_is_not_a_picture_is_refused_before_it_is_queued(client):
    reply = client.submit("fusion", image=b"%PDF-1.7\n" + bytes(100), profile="fogra39")
    assert reply.status_code == 422
    assert reply.json()["detail"].startswith("`image`: ")


def test_too_many_pixels(client):
    poster = encoded(photo_pixels()[:1, :1].repeat(2001, 0).repeat(2000, 1))
    assert "`image`" in problem(
        client.submit("mapping", image=poster, profile="fogra39"), 413, "image_too_large"
    )


def test_comparisons_need_pictures_of_one_size_and_no_target(client):
    same = [("reference", photo()), ("test", photo())]
    detail = problem(client.post("/v1/similarity", [*same, ("test", photo(80, 120))]), 422, "size_mismatch")
    assert all(words in detail for words in ("`test #2`", "80×120", "120×80"))
    problem(client.post("/v1/similarity", [*same, PRESS]), 422, "unknown_field")
    problem(client.post("/v1/similarity", same + same[1:] * 16), 422, "repeated_field")


def test_too_many_bytes_are_refused_before_they_are_sent(client):
    connection = HTTPConnection(client.address.removeprefix("http://"), timeout=10)
    headers = {"Content-Type": "multipart/form-data; boundary=b", "Content-Length": str(1 << 40)}
    connection.request("POST", "/v1/fusion", headers=headers)
    reply = connection.getresponse()
    assert (reply.status, reply.headers["Content-Type"]) == (413, "application/problem+json")
    assert b"request_too_large" in reply.read()
    connection.close()


_OPEN_PART = b'--b\r\nContent-Disposition: form-data; name="image"; filename="a"\r\n\r\n'


def test_too_many_bytes_in_chunks(client):
    chunks = iter([_OPEN_PART, *[bytes(1 << 20)] * 120])
    headers = {"Content-Type": "multipart/form-data; boundary=b"}
    problem(client.call("POST", "/v1/fusion", data=chunks, headers=headers), 413, "request_too_large")


@pytest.mark.parametrize(
    ("content_type", "body", "status", "code"),
    [
        ("application/json", b"{}", 415, "unsupported_media_type"),
        ("multipart/form-data", b"x", 400, "malformed_request"),
        ("multipart/form-data; boundary=b", b"", 400, "malformed_request"),
        ("multipart/form-data; boundary=b", _OPEN_PART + b"cut off", 400, "malformed_request"),
        ("multipart/form-data; boundary=other", _OPEN_PART + bytes(3 << 20), 400, "malformed_request"),
        ("multipart/form-data; boundary=b", b"--b\r\nA: b\r\n\r\nx\r\n--b--\r\n", 400, "malformed_request"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_bad_bodies(client, content_type, body, status, code):
    problem(
        client.call("POST", "/v1/fusion", data=body, headers={"Content-Type": content_type}), status, code
    )


@pytest.mark.parametrize(
    ("method", "path", "status", "code", "named"),
    [
        ("GET", "/v2/fusion", 404, "not_found", "`/v2/fusion`"),
        ("GET", "/v1/fusion", 405, "method_not_allowed", "POST"),
        ("GET", "/v1/jobs/nothing", 404, "job_not_found", "`nothing`"),
        ("DELETE", "/v1/jobs/%00", 404, "job_not_found", "`?`"),
        ("POST", "/v1/jobs/nothing/cancel", 404, "job_not_found", "`nothing`"),
        ("GET", "/v1/profiles/" + "0" * 32, 404, "profile_not_found", "fogra39"),
        ("GET", "/v1/jobs?limit=0", 422, "invalid_parameter", "`limit`"),
        ("GET", "/v1/jobs?limit=1&limit=2", 422, "repeated_parameter", "`limit`"),
        ("POST", "/v1/fusion?ink_limit=240", 422, "unknown_parameter", "`ink_limit`"),
    ],
)
def test_bad_addresses(client, method, path, status, code, named):
    reply = client.call(method, path)
    assert named in problem(reply, status, code)
    assert ("Allow" in reply.headers) == (status == 405)


def test_forms_as_browsers_and_generated_clients_write_them_are_taken(client):
    fields = [
        ("image", (None, photo())),
        ("profile", ""),
        ("profile_file", ('../<b>"é".icc', builtin_profile("fogra39"))),
        ("source_profile_file", ("", b"", "application/octet-stream")),
        ("options", ("blob", b'\xef\xbb\xbf{"bit_depth": 16}', "application/json")),
    ]
    job = client.post("/v1/mapping", fields, wait=60).json()
    assert (job["status"], job["options"]["bit_depth"]) == ("succeeded", 16)


def test_spaces_around_typed_values_do_not_matter(client):
    job = client.finish(
        "colours", profile=" fogra39\n", priority="high ", options={"colours": [" #e4002b\t"]}
    )
    plain = client.finish("colours", profile="fogra39", options={"colours": ["#e4002b"]})
    assert job["result"] == plain["result"] and job["priority"] == "high"
