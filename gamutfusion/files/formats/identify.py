"""Tell a file's format from its first bytes, and say what a file is when we cannot read it."""

import re
from pathlib import Path

from gamutfusion.errors import InputError
from gamutfusion.files.formats.raster import Data, Format, unsupported

_RASTERISE = "Render it at the size and resolution it will print at, and send that as TIFF or PNG."
_EXPORT = "Export it as TIFF, PNG or JPEG and send that."
_ANY_PICTURE = "Send a picture as JPEG, PNG, TIFF, WebP, AVIF, HEIC, GIF, BMP or PSD."
_RAW = ("a camera raw file", "Develop it in a raw converter, and send a 16-bit TIFF.")
_MAX_PREAMBLE = 1 << 16

_READABLE: dict[Format, bytes] = {
    "jpeg": rb"\xff\xd8(\xff|.*\xff[\xc0-\xc4\xdb\xe0-\xef])",
    "png": rb"\x89PNG",
    "tiff": rb"II[*+]\0(?!....CR\x02)|MM\0[*+]",
    "webp": rb"RIFF....WEBP",
    "gif": rb"GIF8[79]a",
    "bmp": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0",
    "psd": rb"8BPS",
}
_OTHERS = {
    rb"II\*\0....CR|IIR[OS]|MMOR|IIU\0|FUJIFILMCCD|\0MRM|FOVb|II....HEAPCCDR|....ftypcrx ": _RAW,
    rb"\s*%PDF-": ("a PDF document", "Send it to `/v1/pdf`, or use `gamutfusion pdf` or `convert_pdf`."),
    rb"%!PS|\xc5\xd0\xd3\xc6": ("PostScript or EPS", _RASTERISE),
    rb"(?i:(\xef\xbb\xbf)?\s*(<(?!html|!doctype html).*)?<(!doctype )?svg)": ("an SVG drawing", _RASTERISE),
    rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype )?html)": (
        "a web page, perhaps from a failed download",
        _ANY_PICTURE,
    ),
    rb"\xff\x0a|\0\0\0\x0cJXL ": ("a JPEG XL picture", _EXPORT),
    rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  ": ("a JPEG 2000 picture", _EXPORT),
    rb"v/1\x01|#\?RADIANCE|#\?RGBE": ("an OpenEXR or Radiance HDR picture", "Tone-map it to a 16-bit TIFF."),
    rb"gimp xcf": ("a GIMP project", _EXPORT),
    rb"P[1-7]\s": ("a Netpbm picture", _EXPORT),
    rb".{36}acsp": ("an ICC profile", "Send it as the profile, and a picture as the image."),
    rb"PK\x03\x04|\x1f\x8b|7z\xbc\xaf|Rar!": (
        "an archive or an office document",
        "Send the picture inside it.",
    ),
    rb"....ftyp|\x1a\x45\xdf\xa3|RIFF....AVI ": ("a video", "Export one frame as TIFF or PNG and send that."),
    rb"[^\0-\x08\x0e-\x1f]*\Z": ("text, not a picture", _ANY_PICTURE),
}


def identify(data: Data) -> Format:
    start = data[:4096]
    for name, signature in _READABLE.items():
        if re.match(signature, start, re.DOTALL):
            return name
    if start.startswith(b"ftyp", 4):
        brands = {start[at : at + 4] for at in range(8, min(int.from_bytes(start[:4]), 256), 4)}
        if brands & {b"avif", b"avis"}:
            return "avif"
        if brands & {b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1"}:
            return "heic"
    for signature, (what, advice) in _OTHERS.items():
        if re.match(signature, start, re.DOTALL):
            raise unsupported(what, advice)
    raise unsupported("not a picture in any format that is known here", _ANY_PICTURE)


def pdf_header_at(path: Path) -> int:
    """Where the PDF starts in its file, or -1. Mail, print systems and web servers leave text before it."""
    with path.open("rb") as file:
        start = (head := file.read(_MAX_PREAMBLE)).find(b"%PDF-")
    # Past the first kilobyte, what follows binary data is only a PDF inside a picture or an archive.
    return -1 if start > 1024 and b"\0" in head[:start] else start


def camera_raw() -> InputError:
    return unsupported(*_RAW)
