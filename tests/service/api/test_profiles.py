"""Built-in, operator's and uploaded profiles."""

import hashlib

from gamutfusion.colour.builtin_profiles import builtin_profile
from tests.support.client import photo, problem


def upload(client, profile):
    return client.post("/v1/profiles", [("profile_file", profile)])


def test_the_list_has_built_in_profiles_and_the_folders_sound_ones(client):
    origins = {each["id"]: each["origin"] for each in client.get("/v1/profiles").json()["profiles"]}
    for name in ("fogra39", "fogra29", "fogra30", "gracol", "swop", "newsprint"):
        assert origins[name] == "builtin"
    assert origins["Press 2"] == "folder"
    assert "broken" not in origins


def test_every_way_to_give_a_profile_makes_the_same_file(client, fusion):
    profile = builtin_profile("fogra39")
    stored = upload(client, profile).json()["id"]
    for target in ({"profile": stored}, {"profile": "Press 2"}, {"profile_file": profile}):
        job = client.finish("fusion", image=photo(), **target)
        assert client.download(job, "print.tif") == client.download(fusion, "print.tif")


def test_an_upload_gets_its_id_from_its_bytes(client):
    profile = builtin_profile("newsprint")
    first, second = upload(client, profile), upload(client, profile)
    assert (first.status_code, second.status_code) == (201, 200)
    assert first.json()["id"] == hashlib.sha256(profile).hexdigest()[:32]
    assert first.json() == second.json() == client.get(first.headers["Location"]).json()
    assert first.json() in client.get("/v1/profiles").json()["profiles"]


def test_a_damaged_upload_is_not_stored(client):
    before = client.get("/v1/profiles").json()
    assert "`profile_file`" in problem(
        upload(client, builtin_profile("fogra39")[:9000]), 422, "profile_damaged"
    )
    assert client.get("/v1/profiles").json() == before


def test_a_stored_profile_that_changed_on_disk_is_refused_until_it_is_sent_again(server, client):
    name = upload(client, builtin_profile("fogra29")).json()["id"]
    (server.data / "profiles/local" / name / "profile.icc").write_bytes(builtin_profile("fogra39"))
    problem(client.submit("mapping", image=photo(), profile=name), 422, "profile_lost")
    assert upload(client, builtin_profile("fogra29")).status_code == 201


def test_the_folder_is_read_afresh(server, client):
    file = server.profile_dir / "Bogen für Kunde.icm"
    for name in ("fogra39", "newsprint"):
        file.write_bytes(builtin_profile(name))
        found = client.get("/v1/profiles/Bogen für Kunde").json()
        assert found["sha256"] == hashlib.sha256(builtin_profile(name)).hexdigest()
    file.with_suffix(".icc").write_bytes(builtin_profile("fogra39"))
    problem(client.submit("mapping", image=photo(), profile=file.stem), 422, "ambiguous_profile")
