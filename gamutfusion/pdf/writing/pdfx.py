"""What PDF/X asks of a file beside its colours: an output intent, page boxes, metadata, and no extras."""

import codecs
import re
import uuid
import zlib
from collections.abc import Hashable
from datetime import UTC, datetime
from functools import lru_cache
from itertools import chain, count
from pathlib import Path

import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion import __version__
from gamutfusion.colour.icc_writer import in_version_2
from gamutfusion.errors import printable
from gamutfusion.pdf.geometry import intersection
from gamutfusion.pdf.reading.document import Document, media_box, page_box
from gamutfusion.pdf.reading.errors import failing_as
from gamutfusion.pdf.reading.layers import set_for_printing
from gamutfusion.pdf.reading.marks import PAINTING
from gamutfusion.pdf.reading.objects import (
    PdfObject,
    copied,
    decoded_text,
    dictionaries,
    exact,
    key_of,
    listed,
    part,
)
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.pdf.report import Standard
from gamutfusion.pdf.rules import check_composite
from gamutfusion.press.profile import describe_profile

# All else goes: scripts, actions, attachments, tags, thumbnails, and editors' data with the old colours.
_CATALOGUE = {"/Type", "/Pages", "/OCProperties", "/PageLabels", "/PageLayout", "/Lang", "/ViewerPreferences"}
_BOXES = ("/MediaBox", "/CropBox", "/BleedBox", "/TrimBox")
_PAGE = {"/Type", "/Parent", "/Contents", "/Resources", "/Group", "/Rotate", "/UserUnit", "/ArtBox", *_BOXES}
_PREFERENCES = {"/Direction", "/Duplex", "/PrintScaling"}
_CLAIMS: dict[Standard | None, dict[str, str]] = {
    None: {},
    "x4": {"GTS_PDFXVersion": "PDF/X-4"},
    "x1a": {"GTS_PDFXVersion": "PDF/X-1:2001", "GTS_PDFXConformance": "PDF/X-1a:2001"},
}


def strip_extras(document: Document) -> None:
    pdf, findings = document.pdf, document.findings
    if pdf.is_encrypted:
        findings.add("restrictions_removed", "The file's encryption was removed, with any limits on its use.")
    names = part(pdf.Root, "/Names")
    if "/AA" in pdf.Root or "/JavaScript" in names or "/EmbeddedFiles" in names:
        findings.add("interactive_content_removed", "Scripts or attached files were removed, unopened.")
    _keep(pdf.Root, _CATALOGUE)
    _keep(part(pdf.Root, "/ViewerPreferences"), _PREFERENCES)
    if set_for_printing(document):
        detail = "A layer that prints otherwise than it shows on screen is now set as it prints."
        findings.add("layer_state_changed", detail)
    _list_layers(part(pdf.Root, "/OCProperties"))


def _keep(dictionary: PdfObject, keys: set[str]) -> None:
    for key in set(dictionary.keys()) - keys:
        del dictionary[key]


def _list_layers(properties: PdfObject) -> None:
    """PDF/X asks for layers and configurations with names, for whole lists, and for nothing that switches."""
    layers, taken = dictionaries(properties.get("/OCGs")), set[str]()
    for number, layer in enumerate(layers, 1):
        if not _text(layer.get("/Name")):
            layer.Name = f"Layer {number}"
    for configuration in (part(properties, "/D"), *dictionaries(properties.get("/Configs"))):
        if "/AS" in configuration:
            del configuration["/AS"]
        name = _text(configuration.get("/Name")) or "Layers"
        names = chain([name], (f"{name} {number}" for number in count(len(taken) + 1)))
        configuration.Name = name = next(each for each in names if each not in taken)
        taken.add(name)
        if "/Order" in configuration:
            order = listed(configuration.Order)
            shown = _keys_within(order)
            configuration.Order = order + [each for each in layers if key_of(each) not in shown]


def _keys_within(items: list[PdfObject]) -> set[Hashable]:
    """The keys of all that a list holds, and that the lists in it do."""
    keys, waiting = set[Hashable](), list(items)
    while waiting:
        if (key := key_of(item := waiting.pop())) not in keys and isinstance(item, pikepdf.Array):
            waiting += listed(item)
        keys.add(key)
    return keys


def prepare_page(context: PageContext) -> None:
    """Take a page's extras off, and give it the boxes that PDF/X asks for."""
    check_composite(context)
    _keep(page := context.source, _PAGE)
    media, (crop, bleed) = media_box(page), (page_box(page, name) for name in _BOXES[1:3])
    if not (trim := context.document.trim_box(page)):
        trim = intersection(bleed or media, crop or media) or media
        detail = "The page had no trim box, so its whole visible area was made one. It has no bleed."
        context.report("trim_box_added", detail)
    if "/ArtBox" in page:
        del page["/ArtBox"]
    for name, box in zip(_BOXES[1:], (crop, bleed, trim), strict=True):
        if box:
            page[name] = exact(box)


def blend_in_inks(page: PageContext) -> None:
    """A page with transparency says that it blends in CMYK, since readers would otherwise differ."""
    group = copied(part(page.source, "/Group"))
    marks = (mark for mark in page.marks if mark.kind in PAINTING and not mark.in_mask)
    if "/CS" not in group and any(mark.is_transparent for mark in marks):
        group.S, group.CS = Name.Transparency, Name.DeviceCMYK
        page.source.Group = group


@lru_cache(maxsize=4)
def _deflated(profile: bytes) -> bytes:
    """Packing the profile anew would be half of a small job."""
    return zlib.compress(profile)


def save_as_pdfx(pdf: pikepdf.Pdf, path: Path, profile: bytes, standard: Standard | None) -> None:
    """Save with an output intent and new metadata. Old claims, such as PDF/A, are no longer true."""
    name, channels = (about := describe_profile(profile)).description, about.channels.count
    profile = in_version_2(profile) if standard == "x1a" else profile
    intent = Dictionary(Type=Name.OutputIntent, S=Name.GTS_PDFX)
    intent.OutputConditionIdentifier = intent.OutputCondition = intent.Info = name
    intent.DestOutputProfile = pdf.make_stream(_deflated(profile), N=channels, Filter=Name.FlateDecode)
    pdf.Root.OutputIntents = [intent]

    old = part(pdf.trailer, "/Info")
    title, author, creator = (_text(old.get(key)) for key in ("/Title", "/Author", "/Creator"))
    trapped = "True" if old.get("/Trapped") == Name("/True") else "False"
    now, producer = datetime.now(UTC).replace(microsecond=0), f"gamutfusion {__version__}"
    stamp, identifier = now.strftime("D:%Y%m%d%H%M%S+00'00'"), f"uuid:{uuid.uuid4()}"
    # Each entry of the Info dictionary must have its equal in the XMP.
    both = [
        ("/Title", "dc:title", title or "Untitled"),
        ("/Author", "dc:creator", author),
        ("/Creator", "xmp:CreatorTool", creator),
        ("/Producer", "pdf:Producer", producer),
        *((f"/{key}", f"pdfxid:{key}", value) for key, value in _CLAIMS[standard].items()),
    ]
    info = Dictionary({key: value for key, _, value in both if value})
    info.Trapped, info.CreationDate, info.ModDate = Name(f"/{trapped}"), stamp, stamp
    pdf.trailer.Info = pdf.make_indirect(info)
    with pdf.open_metadata(set_pikepdf_as_editor=False, update_docinfo=False) as xmp:
        for _, key, value in both:
            if value:
                xmp[key] = [value] if key == "dc:creator" else value
        for key in ("xmp:CreateDate", "xmp:ModifyDate", "xmp:MetadataDate"):
            xmp[key] = now.isoformat()
        xmp["pdf:Trapped"], xmp["xmpMM:VersionID"], xmp["xmpMM:RenditionClass"] = trapped, "1", "default"
        xmp["xmpMM:DocumentID"] = xmp["xmpMM:InstanceID"] = identifier
    with failing_as("part of it cannot be copied"):
        version = "1.3" if standard == "x1a" else "1.6"
        pdf.save(path, force_version=version, stream_decode_level=pikepdf.StreamDecodeLevel.generalized)


def _text(given: PdfObject) -> str:
    if not isinstance(given, pikepdf.String):
        return ""
    raw = bytes(given)
    if raw.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
        text = raw.decode("utf-16", "replace")
    else:
        text = decoded_text(raw) if raw.startswith(codecs.BOM_UTF8) else str(given)
    return printable(re.sub(r"[\t\r\n]+", " ", text).strip("\0 ")[:1000])
