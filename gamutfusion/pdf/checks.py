"""Refuse a PDF job that cannot succeed. The API does this before it queues one, so nothing is parsed here."""

from pathlib import Path

from gamutfusion.colour.channels import CMYK
from gamutfusion.errors import InputError
from gamutfusion.files.picture import FilePath
from gamutfusion.press.profile import describe_profile


def check_pdf(document: FilePath, profile: bytes | None) -> None:
    if profile and describe_profile(profile).channels is not CMYK:
        raise InputError("profile_not_cmyk", "A PDF job needs a CMYK profile, and this one is not.")
    if not is_pdf(Path(document)):
        raise InputError(
            "pdf_invalid", "This file is not a PDF. For a picture, use `/v1/fusion` or `convert`."
        )


def is_pdf(path: Path) -> bool:
    # Readers allow for some bytes before the header, which mail and print systems leave there.
    with path.open("rb") as file:
        return b"%PDF-" in file.read(1024)
