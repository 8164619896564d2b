"""Refuse a PDF job that cannot succeed. The API does this before it queues one, so nothing is parsed here."""

from pathlib import Path

from gamutfusion.colour.channels import CMYK
from gamutfusion.errors import InputError
from gamutfusion.files.picture import FilePath
from gamutfusion.press.profile import describe_profile

_MAX_PREAMBLE = 1 << 16


def check_pdf(document: FilePath, profile: bytes | None) -> None:
    if profile and describe_profile(profile).channels is not CMYK:
        raise InputError("profile_not_cmyk", "A PDF job needs a CMYK profile, and this one is not.")
    if header_at(Path(document)) < 0:
        raise InputError(
            "pdf_invalid", "This file is not a PDF. For a picture, use `/v1/fusion` or `convert`."
        )


def header_at(path: Path) -> int:
    """Where the PDF starts in its file, or -1. Mail, print systems and web servers leave text before it."""
    with path.open("rb") as file:
        start = (head := file.read(_MAX_PREAMBLE)).find(b"%PDF-")
    # Past the first kilobyte, what follows binary data is only a PDF inside a picture or an archive.
    return -1 if start > 1024 and b"\0" in head[:start] else start
