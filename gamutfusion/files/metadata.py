"""Choose what travels into the press files: resolution, paths, rights, credits and captions.

The rest either describes pixels that no longer exist (orientation, colour mode, thumbnails, edit
history) or is private (GPS position, serial numbers).
"""

import math
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree import ElementTree

from gamutfusion.errors import Notice
from gamutfusion.files.advice import ADVICE
from gamutfusion.files.formats import photoshop
from gamutfusion.files.formats.exif import as_text
from gamutfusion.files.formats.raster import RawMetadata
from gamutfusion.files.picture import MAX_DPI, Metadata

_RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
_DC = "http://purl.org/dc/elements/1.1/"
_KEPT_SCHEMAS = {
    "dc": _DC,
    "xmpRights": "http://ns.adobe.com/xap/1.0/rights/",
    "photoshop": "http://ns.adobe.com/photoshop/1.0/",
    "plus": "http://ns.useplus.org/ldf/xmp/1.0/",
    "cc": "http://creativecommons.org/ns#",
    "Iptc4xmpCore": "http://iptc.org/std/Iptc4xmpCore/1.0/xmlns/",
    "Iptc4xmpExt": "http://iptc.org/std/Iptc4xmpExt/2008-02-29/",
}
_STALE = {"format", "ColorMode", "ICCProfile", "History", "DocumentAncestors", "TextLayers", "ImageRegion"}
_MAX_XMP_DEPTH = 32
_IPTC_CHARACTER_SET, _IPTC_CREATOR, _IPTC_COPYRIGHT = (1, 90), (2, 80), (2, 116)
_IPTC_VERSION, _IPTC_PREVIEW = (2, 0), 200
# What software writes when nobody has chosen a resolution.
_PLACEHOLDER_DPI = ((72, 72), (96, 96))

for _prefix, _schema in {**_KEPT_SCHEMAS, "rdf": _RDF}.items():
    ElementTree.register_namespace(_prefix, _schema)


def carried_metadata(raw: RawMetadata, orientation: int, notices: list[Notice]) -> Metadata:
    """Collect the metadata that goes into the press files. A damaged block is dropped, with a warning."""
    if raw.exif.damaged:
        detail = "The EXIF block is damaged, so an orientation, colour space or rights notice may be missed."
        notices.append(Notice(code="metadata_dropped", detail=f"{detail} Look at the proof."))
    resources: list[photoshop.Resource] = []
    with _or_warn("Photoshop block, which holds clipping paths,", notices):
        resources.extend(photoshop.resources(raw.photoshop))
    numbered = {resource.number: resource.content for resource in resources}
    datasets: list[tuple[tuple[int, int], bytes]] = []
    with _or_warn("IPTC block", notices):
        datasets.extend(_iptc_datasets(numbered.get(photoshop.IPTC) or raw.iptc))
    # A version and a character set describe the block, not the picture.
    if all(number in (_IPTC_CHARACTER_SET, _IPTC_VERSION) for number, _ in datasets):
        datasets.clear()
    properties = ElementTree.Element(f"{{{_RDF}}}Description", {f"{{{_RDF}}}about": ""})
    with _or_warn("XMP block", notices):
        properties.extend(_xmp_properties(raw.xmp))

    def stated(xmp_name: str, dataset: tuple[int, int]) -> str | None:
        in_iptc = b"\0".join(content for number, content in datasets if number == dataset)
        return _xmp_text(properties, xmp_name) or as_text(in_iptc)

    dpi = _dpi(raw, photoshop.dpi_of(numbered.get(photoshop.RESOLUTION, b"")), notices)
    if (raw.oblong_pixels or raw.exif.oblong_pixels) and not dpi:
        detail = (
            "The file's pixels are not square, but are printed so. Resample it, or it will look stretched."
        )
        notices.append(Notice(code="pixels_not_square", detail=detail))
    return Metadata(
        dpi=(dpi[1], dpi[0]) if dpi and orientation > 4 else dpi,
        creator=raw.exif.creator or stated("creator", _IPTC_CREATOR) or raw.creator,
        copyright=raw.exif.copyright or stated("rights", _IPTC_COPYRIGHT) or raw.copyright,
        xmp=_xmp_packet(properties) if len(properties) else None,
        iptc=b"".join(struct.pack(">3BH", 0x1C, *number, len(text)) + text for number, text in datasets)
        or None,
        paths=photoshop.upright_paths(resources, orientation) or None,
    )


def photoshop_block(metadata: Metadata) -> bytes:
    """Build the Photoshop resources for a TIFF or JPEG. Photoshop and layout programs look here first."""
    resources = [photoshop.resolution_resource(metadata.dpi)] if metadata.dpi else []
    if metadata.iptc:
        resources.append(photoshop.Resource(photoshop.IPTC, metadata.iptc))
    return b"".join(map(bytes, resources)) + (metadata.paths or b"")


@contextmanager
def _or_warn(block: str, notices: list[Notice]) -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, struct.error, ElementTree.ParseError):
        detail = f"The {block} is damaged, and some or all of it is missing from the press files."
        notices.append(Notice(code="metadata_dropped", detail=detail))


def _dpi(
    raw: RawMetadata, in_photoshop: tuple[float, float] | None, notices: list[Notice]
) -> tuple[float, float] | None:
    """Choose among up to three stated resolutions, since tools update only the one that they know."""
    stated = [raw.dpi, in_photoshop, raw.exif.dpi]
    valid = [(_tidy(dpi[0]), _tidy(dpi[1])) for dpi in stated if dpi and all(1 < v <= MAX_DPI for v in dpi)]
    if not valid:
        return None
    chosen = min(
        valid, key=lambda dpi: (dpi == _PLACEHOLDER_DPI[0], dpi in _PLACEHOLDER_DPI, -valid.count(dpi))
    )
    if raw.dpi_is_binding and raw.dpi and all(1 < v <= MAX_DPI for v in raw.dpi):
        chosen = valid[0]
    # JFIF holds whole numbers only, which is no disagreement.
    if others := [dpi for dpi in dict.fromkeys(valid) if math.dist(dpi, chosen) > 0.01 * max(chosen)]:
        shown = [
            f"{across:g}" if across == down else f"{across:g} by {down:g}"
            for across, down in [chosen, *others]
        ]
        detail = (
            f"The file states different resolutions: {' and '.join(shown)} dpi. It was read as {shown[0]}."
            + ADVICE["dpi"]
        )
        notices.append(Notice(code="resolution_conflict", detail=detail))
    return chosen


def _tidy(dpi: float) -> float:
    """Round a resolution, since 300 dpi comes back from whole pixels per metre as 299.9994."""
    return float(round(dpi)) if abs(dpi - round(dpi)) < 0.026 else round(dpi, 3)


def _iptc_datasets(block: bytes) -> Iterator[tuple[tuple[int, int], bytes]]:
    at, end = 0, len(block.rstrip(b"\0"))
    while at < end:
        mark, record, number, length = struct.unpack_from(">3BH", block, at)
        at += 5
        extended = length & 0x8000
        if extended:
            at, length = at + length - extended, int.from_bytes(block[at : at + length - extended])
        if mark != 0x1C or at + length > len(block):
            raise ValueError("not IPTC")
        wanted = (record == 2 and number < _IPTC_PREVIEW) or (record, number) == _IPTC_CHARACTER_SET
        if wanted and not extended:
            yield (record, number), block[at : at + length]
        at += length


def _xmp_properties(packet: bytes) -> list[ElementTree.Element]:
    packet = packet[max(packet.find(b"<"), 0) : packet.rfind(b">") + 1 or None].strip(b"\0")
    if not packet:
        return []
    text = packet.decode()
    if "<!DOCTYPE" in text:
        raise ValueError("XMP has no use for entities")
    root = ElementTree.fromstring(text)
    level = [root]
    for _ in range(_MAX_XMP_DEPTH):
        level = [child for element in level for child in element]
    if level:
        raise ValueError("nested too deeply")
    for element in root.iter():
        _remove_gps(element)
    found = []
    for description in (child for rdf in root.iter(f"{{{_RDF}}}RDF") for child in rdf):
        # A simple property may be written as an attribute.
        for name, value in description.attrib.items():
            found.append(ElementTree.Element(name))
            found[-1].text = value
        found.extend(description)
    return [element for element in found if _is_kept(*element.tag[1:].rpartition("}")[::2])]


def _remove_gps(element: ElementTree.Element) -> None:
    """Remove an element's GPS fields, which IPTC's locations hold as children or as attributes."""
    element[:] = [child for child in element if "}GPS" not in child.tag]
    element.attrib = {name: value for name, value in element.attrib.items() if "}GPS" not in name}


def _is_kept(schema: str, name: str) -> bool:
    return schema in _KEPT_SCHEMAS.values() and name not in _STALE


def _xmp_text(properties: ElementTree.Element, name: str) -> str | None:
    """All the items of a list, but only the first of a text's translations."""
    element = properties.find(f"{{{_DC}}}{name}")
    texts = [] if element is None else [text.strip() for text in element.itertext() if text.strip()]
    translated = element is not None and element.find(f"{{{_RDF}}}Alt") is not None
    return "; ".join(texts[:1] if translated else texts) or None


def _xmp_packet(properties: ElementTree.Element) -> bytes:
    rdf = ElementTree.Element(f"{{{_RDF}}}RDF")
    rdf.append(properties)
    return (
        '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">'
        f'{ElementTree.tostring(rdf, encoding="unicode")}</x:xmpmeta><?xpacket end="w"?>'
    ).encode()
