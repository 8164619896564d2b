"""Convert a picture for print with one gamut mapping algorithm."""

from gamutfusion.conversion.options import MappingOptions
from gamutfusion.conversion.report import PrintReport
from gamutfusion_worker.kinds import conversion
from gamutfusion_worker.kinds.examples import PRINT_ARTIFACTS, PRINT_RESULT
from gamutfusion_worker.kinds.kind import Example, JobKind


class MappingJobOptions(MappingOptions):
    """Options of a mapping. Any may be left out."""


class MappingResult(PrintReport):
    """How close the press file is to the original."""


KIND = JobKind(
    name="mapping",
    summary="Convert a picture for print with one algorithm",
    description="Makes `print.tif`, `proof.png`, `out_of_gamut.png`, and for CMYK `ink.png`.",
    files=conversion.PRINT_FILES,
    target="required",
    options=MappingJobOptions,
    result=MappingResult,
    admit=conversion.admit,
    run=conversion.run,
    example=Example(options={"algorithm": "sgck"}, result=PRINT_RESULT, artifacts=PRINT_ARTIFACTS),
)
