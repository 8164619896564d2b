"""Refuse a PDF job that cannot succeed. The API does this before it queues one, so nothing is parsed here."""

from pathlib import Path

from gamutfusion.colour.channels import RGB
from gamutfusion.errors import InputError
from gamutfusion.files.formats.identify import pdf_header_at
from gamutfusion.files.picture import FilePath
from gamutfusion.press.profile import describe_profile


def check_pdf(document: FilePath, profile: bytes | None) -> None:
    if profile and describe_profile(profile).channels is RGB:
        raise InputError("profile_not_cmyk", "A PDF job needs a CMYK or a grey profile, and this one is RGB.")
    if pdf_header_at(Path(document)) < 0:
        raise InputError(
            "pdf_invalid", "This file is not a PDF. For a picture, use `/v1/fusion` or `convert`."
        )
