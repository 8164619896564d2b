"""List and describe the operator's presets."""

from flask import Response
from pydantic import BaseModel

from gamutfusion.errors import InputError
from gamutfusion_service.api.route import Reply, Route, backend, json_reply
from gamutfusion_worker.storage.presets import Preset


class PresetList(BaseModel):
    presets: list[Preset]


def list_presets() -> Response:
    return json_reply(PresetList(presets=backend().presets.all()))


def get_preset(preset_name: str) -> Response:
    try:
        return json_reply(backend().presets.get(preset_name))
    except InputError as error:
        if error.code == "unknown_preset":
            raise InputError("preset_not_found", error.detail) from None
        raise


_EXAMPLE = {
    "name": "brochure",
    "description": "Coated paper on press 2",
    "kind": "fusion",
    "kinds": ["fusion"],
    "profile": "fogra39",
    "options": {"ink_limit": 300},
}

ROUTES = [
    Route(
        "GET",
        "/v1/presets",
        list_presets,
        "profiles",
        "List the presets that jobs can name",
        {200: Reply("The operator's presets.", PresetList, {"presets": [_EXAMPLE]})},
    ),
    Route(
        "GET",
        "/v1/presets/{preset_name}",
        get_preset,
        "profiles",
        "Describe a preset",
        {200: Reply("The preset.", Preset, _EXAMPLE)},
        errors=(404,),
    ),
]
