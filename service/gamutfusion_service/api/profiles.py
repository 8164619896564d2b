"""List, describe and store printer profiles."""

from contextlib import suppress

from flask import Response, request
from pydantic import BaseModel
from redis import RedisError

from gamutfusion.errors import InputError, about
from gamutfusion.press.profile import MAX_PROFILE_BYTES
from gamutfusion_service.api.form import Form, read_form
from gamutfusion_service.api.ownership import own_profiles
from gamutfusion_service.api.route import Reply, Route, backend, json_reply
from gamutfusion_worker.kinds.kind import FileField
from gamutfusion_worker.storage.profiles import Profile

PROFILE_FILE = FileField("The ICC profile of a CMYK or RGB printer.", max_bytes=MAX_PROFILE_BYTES)

_FORM = Form({"profile_file": PROFILE_FILE})


class ProfileList(BaseModel):
    profiles: list[Profile]


def _check_storage() -> None:
    # Profiles do not need Redis, and stay usable without it.
    with suppress(RedisError):
        backend().marker.check(may_create=True)


def list_profiles() -> Response:
    _check_storage()
    return json_reply(ProfileList(profiles=own_profiles().all()))


def get_profile(profile_id: str) -> Response:
    try:
        return json_reply(own_profiles().describe(profile_id))
    except InputError as error:
        if error.code == "unknown_profile":
            raise InputError("profile_not_found", error.detail) from None
        raise


def store_profile() -> Response:
    with backend().scratch.folder("upload") as folder:
        data = read_form(request, _FORM, folder).files["profile_file"][0].read_bytes()
    _check_storage()
    with about("profile_file"):
        profile, is_new = own_profiles().add(data)
    # Again, since the mount may have gone meanwhile.
    _check_storage()
    location = f"{request.script_root}/v1/profiles/{profile.id}"
    return json_reply(profile, 201 if is_new else 200, {"Location": location})


_EXAMPLE = {
    "id": "7c1e" * 8,
    "origin": "uploaded",
    "summary": None,
    "sha256": "7c1e" * 16,
    "description": "Sheet-fed press, coated paper",
    "colour_space": "cmyk",
    "icc_version": "2.4",
    "ink_limit": 330.0,
}
_LOCATION = {"Location": "The profile's address."}

ROUTES = [
    Route(
        "GET",
        "/v1/profiles",
        list_profiles,
        "profiles",
        "List the profiles that jobs can name",
        {
            200: Reply(
                "Built-in profiles, the operator's, then uploads.", ProfileList, {"profiles": [_EXAMPLE]}
            )
        },
        errors=(503,),
    ),
    Route(
        "POST",
        "/v1/profiles",
        store_profile,
        "profiles",
        "Store a printer profile",
        {
            200: Reply("The profile was stored already.", Profile, _EXAMPLE, headers=_LOCATION),
            201: Reply("The profile is stored.", Profile, _EXAMPLE, headers=_LOCATION),
        },
        description="Its `id` follows from its bytes, so it is the same on every server.",
        errors=(503,),
        form=_FORM,
    ),
    Route(
        "GET",
        "/v1/profiles/{profile_id}",
        get_profile,
        "profiles",
        "Describe a profile",
        {200: Reply("The profile.", Profile, _EXAMPLE)},
        errors=(404, 503),
    ),
]
