"""Refuse a PDF job that cannot succeed. The API does this before it queues one, so nothing is parsed here."""

from contextlib import suppress
from pathlib import Path

from gamutfusion.colour.channels import RGB
from gamutfusion.errors import InputError
from gamutfusion.files.formats.identify import identify, pdf_header_at
from gamutfusion.files.header import MAX_PIXELS, open_file, read_header
from gamutfusion.files.picture import FilePath
from gamutfusion.press.profile import describe_profile


def check_pdf(
    document: FilePath, profile: bytes | None, max_pixels: int = MAX_PIXELS, *, takes_picture: bool = True
) -> None:
    if profile and describe_profile(profile).channels is RGB:
        raise InputError("profile_not_cmyk", "A PDF job needs a CMYK or a grey profile, and this one is RGB.")
    if not is_picture(document):
        check_is_pdf(document)
    elif takes_picture:
        read_header(Path(document), max_pixels=max_pixels)
    else:
        raise InputError("pdf_invalid", "This file is a picture, not a PDF. To check it, set `trim_size`.")


def check_is_pdf(document: FilePath) -> None:
    if pdf_header_at(Path(document)) < 0:
        raise InputError("pdf_invalid", "This file is not a PDF, nor a picture in a format that we read.")


def is_picture(document: FilePath) -> bool:
    with suppress(InputError):
        return bool(identify(open_file(Path(document)).data))
    return False
