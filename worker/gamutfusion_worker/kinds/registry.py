"""The list of job kinds. To add one, write a module here with a `KIND`, and give it a line below."""

from gamutfusion_worker.kinds import (
    assessment,
    blend,
    colours,
    fusion,
    link,
    mapping,
    pdf,
    preflight,
    similarity,
    study,
    visibility,
)
from gamutfusion_worker.kinds.kind import JobKind

_KINDS: list[JobKind] = [
    fusion.KIND,
    mapping.KIND,
    colours.KIND,
    link.KIND,
    pdf.KIND,
    preflight.KIND,
    similarity.KIND,
    assessment.KIND,
    blend.KIND,
    visibility.KIND,
    study.KIND,
]

KINDS = {kind.name: kind for kind in _KINDS}
