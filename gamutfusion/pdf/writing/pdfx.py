"""What PDF/X-4 asks of a file beside its colours: an output intent, page boxes, metadata, and no extras."""

import codecs
import re
import uuid
from datetime import UTC, datetime
from pathlib import Path

import pikepdf
from pikepdf import Dictionary, Name

from gamutfusion import __version__
from gamutfusion.errors import printable
from gamutfusion.pdf.geometry import intersection, margin, placed
from gamutfusion.pdf.reading.document import Document, media_box, page_box, to_points
from gamutfusion.pdf.reading.errors import failing_as
from gamutfusion.pdf.reading.objects import (
    PdfObject,
    copied,
    decoded_text,
    dictionaries,
    key_of,
    listed,
    part,
)
from gamutfusion.pdf.reading.pages import PageContext
from gamutfusion.press.press import Press

# All else goes: scripts, actions, attachments, tags, thumbnails, and editors' data with the old colours.
_CATALOGUE = {"/Type", "/Pages", "/OCProperties", "/PageLabels", "/PageLayout", "/Lang", "/ViewerPreferences"}
_BOXES = ("/MediaBox", "/CropBox", "/BleedBox", "/TrimBox")
_PAGE = {"/Type", "/Parent", "/Contents", "/Resources", "/Group", "/Rotate", "/UserUnit", "/ArtBox", *_BOXES}
_PREFERENCES = {"/Direction", "/Duplex", "/PrintScaling"}
# Boxes are written to few decimals, so they may miss each other by this many points.
_ROUNDING = 0.01


def strip_extras(document: Document) -> None:
    pdf, findings = document.pdf, document.findings
    if pdf.is_encrypted:
        findings.add("restrictions_removed", "The file's encryption was removed, with any limits on its use.")
    names = part(pdf.Root, "/Names")
    if "/AA" in pdf.Root or "/JavaScript" in names or "/EmbeddedFiles" in names:
        findings.add("interactive_content_removed", "Scripts or attached files were removed, unopened.")
    _keep(pdf.Root, _CATALOGUE)
    _keep(part(pdf.Root, "/ViewerPreferences"), _PREFERENCES)
    _fix_layers(document, part(pdf.Root, "/OCProperties"))


def _keep(dictionary: PdfObject, keys: set[str]) -> None:
    for key in set(dictionary.keys()) - keys:
        del dictionary[key]


def _fix_layers(document: Document, layers: PdfObject) -> None:
    """PDF/X has no layers that switch by themselves, so each is set to what it would be in print."""
    usual = part(layers, "/D")
    if "/OCGs" in layers:
        layers.OCGs = dictionaries(layers.OCGs)
    off = {key_of(each) for each in listed(usual.get("/OFF"))}
    on = {key_of(each) for each in listed(usual.get("/ON"))}
    for rule in dictionaries(usual.get("/AS")):
        for layer in dictionaries(rule.get("/OCGs")) if rule.get("/Event") == Name.Print else ():
            state = part(part(layer, "/Usage"), "/Print").get("/PrintState")
            shown = key_of(layer) not in off and (usual.get("/BaseState") != Name.OFF or key_of(layer) in on)
            if state in (Name.ON, Name.OFF) and shown != (state == Name.ON):
                for key in ("/ON", "/OFF"):
                    others = [each for each in listed(usual.get(key)) if key_of(each) != key_of(layer)]
                    usual[key] = others + [layer] * (key == str(state))
                detail = "A layer that prints otherwise than it shows on screen is now set as it prints."
                document.findings.add("layer_state_changed", detail)
    for number, configuration in enumerate([usual, *dictionaries(layers.get("/Configs"))]):
        if "/AS" in configuration:
            del configuration["/AS"]
        configuration.Name = configuration.get("/Name", f"Layers {number + 1}")


def prepare_page(context: PageContext) -> None:
    """Take a page's extras off, and give it the boxes that PDF/X asks for."""
    _keep(page := context.source, _PAGE)
    media, (crop, bleed, trim) = media_box(page), (page_box(page, name) for name in _BOXES[1:])
    if not (trim := trim or page_box(page, "/ArtBox")):
        trim = intersection(bleed or media, crop or media) or media
        detail = "The page had no trim box, so its whole visible area was made one. It has no bleed."
        context.report("trim_box_added", detail)
    if "/ArtBox" in page:
        del page["/ArtBox"]
    for name, box in zip(_BOXES[1:], (crop, bleed, trim), strict=True):
        if box:
            page[name] = list(box)
    nested = ((crop, trim), (bleed, trim), (crop, bleed))
    if any(outer and inner and margin(outer, inner) < -_ROUNDING for outer, inner in nested):
        detail = "The trim box must lie within the bleed box, and both within the crop box. Correct them."
        context.report("page_boxes_invalid", detail, placed(trim, to_points(page)))


def blend_in_inks(page: PageContext) -> None:
    """A page with transparency says that it blends in CMYK, since readers would otherwise differ."""
    group = copied(part(page.source, "/Group"))
    if "/CS" not in group and any(mark.prints and mark.is_transparent for mark in page.marks):
        group.S, group.CS = Name.Transparency, Name.DeviceCMYK
        page.source.Group = group


def save_as_pdfx(pdf: pikepdf.Pdf, path: Path, press: Press, *, claims_pdfx: bool) -> None:
    """Save with an output intent and new metadata. Old claims, such as PDF/A, are no longer true."""
    name = press.info.description
    intent = Dictionary(Type=Name.OutputIntent, S=Name.GTS_PDFX)
    intent.OutputConditionIdentifier = intent.OutputCondition = intent.Info = name
    intent.DestOutputProfile = pdf.make_stream(press.profile, N=4)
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
        ("/GTS_PDFXVersion", "pdfxid:GTS_PDFXVersion", "PDF/X-4" if claims_pdfx else ""),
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
        pdf.save(path, force_version="1.6", stream_decode_level=pikepdf.StreamDecodeLevel.generalized)


def _text(given: PdfObject) -> str:
    if not isinstance(given, pikepdf.String):
        return ""
    raw = bytes(given)
    if raw.startswith((codecs.BOM_UTF16_BE, codecs.BOM_UTF16_LE)):
        text = raw.decode("utf-16", "replace")
    else:
        text = decoded_text(raw) if raw.startswith(codecs.BOM_UTF8) else str(given)
    return printable(re.sub(r"[\t\r\n]+", " ", text).strip("\0 ")[:1000])
