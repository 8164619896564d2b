"""Write openapi.yaml and the manual's generated sections from the code. `make reference` runs this."""

import json
from pathlib import Path

import yaml

from api_spec.manual.sections import regenerated
from gamutfusion_service.api.app import ROUTES
from gamutfusion_service.api.openapi import openapi_document

if __name__ == "__main__":
    # Through JSON, so that YAML does not turn shared objects into aliases.
    document = json.loads(json.dumps(openapi_document(ROUTES)))
    text = yaml.safe_dump(document, sort_keys=False, allow_unicode=True, width=110)
    header = "# Made by `make openapi`. Change the models, not this file.\n"
    Path(__file__).with_name("openapi.yaml").write_text(header + text, encoding="utf-8")

    for page in (Path(__file__).parents[1] / "docs").glob("*.md"):
        page.write_text(regenerated(page.read_text(encoding="utf-8")), encoding="utf-8")
