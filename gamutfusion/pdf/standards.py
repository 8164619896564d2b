"""Which PDF/X standard a converted file is made for, and which it may claim once it is checked."""

from collections.abc import Iterator
from pathlib import Path

import pikepdf
from pikepdf import Array, Dictionary, Name, Stream

from gamutfusion.errors import quoted
from gamutfusion.pdf.findings import AGAINST_PDFX
from gamutfusion.pdf.options import PdfOptions
from gamutfusion.pdf.reading.document import Document
from gamutfusion.pdf.reading.objects import PdfObject, dictionaries, listed, part, text_of, whole
from gamutfusion.pdf.reading.streams import filters_of
from gamutfusion.pdf.report import Standard
from gamutfusion.pdf.writing.pdfx import save_as_pdfx
from gamutfusion.press.profile import describe_profile
from gamutfusion.press.separation.finished import print_alike

_MAX_OLD_INKS = 8
_MANAGED = ("ICCBased", "CalGray", "CalRGB", "Lab")


class Claim:
    """Make it before the document is changed. `options` are the job's, with the standard settled."""

    def __init__(self, document: Document, options: PdfOptions, profile: bytes) -> None:
        self._document, self._profile, self._asked = document, profile, options.pdf_standard
        stated = part(document.pdf.trailer, "/Info").get("/GTS_PDFXVersion")
        self._came_as_x1a = (
            isinstance(stated, pikepdf.String) and bytes(stated).replace(b"\0", b"").count(b"PDF/X-1") > 0
        )
        is_x1a = self._asked == "x1a" or (
            not self._asked and self._came_as_x1a and options.flatten != "never"
        )
        self.options = options.model_copy(
            update={"pdf_standard": "x1a", "flatten": "always"} if is_x1a else {}
        )
        self._report_other_press()

    def save(self, path: Path) -> Standard | None:
        """Write the converted document, and claim what it meets."""
        pdf, findings = self._document.pdf, self._document.findings
        faults = sorted({each.code for each in findings.listed() if not each.fixed} & AGAINST_PDFX)
        standard: Standard | None = None if faults else "x4"
        causes = [f"the finding `{code}`" for code in faults]
        if self.options.pdf_standard == "x1a" and not (causes := causes + sorted(set(_against_x1a(pdf)))):
            standard = "x1a"
            for key in ("/OCProperties", "/Lang", "/ViewerPreferences"):
                if key in pdf.Root:
                    del pdf.Root[key]
        why = f", since it has {' and '.join(causes)}" if causes else ""
        if self._asked == "x1a" and standard != "x1a":
            standard = None
            findings.add("standard_not_met", f"The file cannot be PDF/X-1a{why}.")
        elif self._came_as_x1a and standard != "x1a":
            now = "PDF/X-4" if standard else "a plain PDF"
            findings.add("standard_changed", f"The file came as PDF/X-1a, and is now {now}{why}.")
        save_as_pdfx(pdf, path, self._profile, standard)
        return standard

    def _report_other_press(self) -> None:
        document, target = self._document, describe_profile(self._profile)
        for intent in dictionaries(document.pdf.Root.get("/OutputIntents")):
            own = document.cmyk_intent
            is_same = own is not None and target.channels.count == 4 and print_alike(own, self._profile)
            if intent.get("/S") == Name.GTS_PDFX and not is_same:
                name = (
                    bytes(given).decode("latin-1")
                    if isinstance(given := intent.get("/OutputConditionIdentifier"), pikepdf.String)
                    else "?"
                )
                detail = f"The file was made for {quoted(name)}, and is now for {quoted(target.description)}."
                document.findings.add("output_intent_changed", detail)


def _against_x1a(pdf: pikepdf.Pdf) -> Iterator[str]:
    """What the pages use that PDF/X-1a lacks. It looks at the objects, and trusts none of our own steps."""
    waiting, seen = list[PdfObject](page.obj for page in pdf.pages), set()
    while waiting:
        item = waiting.pop()
        if isinstance(item, Name) and item == Name.DeviceRGB:
            yield "RGB"
        if not isinstance(item, Array | Dictionary | Stream) or (item.is_indirect and item.objgen in seen):
            continue
        seen.add(item.objgen)
        if isinstance(item, Array):
            waiting += (items := listed(item))
            if len(items) > 1 and text_of(items[0]) in _MANAGED and isinstance(items[1], Dictionary | Stream):
                yield "colour that needs a profile"
            if len(items) > 3 and items[0] == Name.DeviceN and len(listed(items[1])) > _MAX_OLD_INKS:
                yield f"a colour of more than {_MAX_OLD_INKS} inks"
        else:
            waiting += [value for key, value in item.items() if key != "/Parent"]
            yield from _too_new(item)


def _too_new(holder: PdfObject) -> Iterator[str]:
    is_faded = any(holder.get(key, 1) != 1 for key in ("/ca", "/CA")) and "/Subtype" not in holder
    is_masked = isinstance(holder.get("/SMask"), Dictionary | Stream) or whole(holder, "/SMaskInData")
    blends = any(each != Name.Normal for each in listed(holder.get("/BM")) if isinstance(each, Name))
    filters = filters_of(holder) if isinstance(holder, Stream) else []
    found = {
        "transparency": is_faded or is_masked or blends or holder.get("/S") == Name.Transparency,
        "layers": holder.get("/Type") in (Name.OCG, Name.OCMD),
        "a picture in JPEG 2000 or JBIG2": "/JPXDecode" in filters or "/JBIG2Decode" in filters,
        "a picture of 16 bits": holder.get("/Subtype") == Name.Image
        and whole(holder, "/BitsPerComponent") == 16,
        "an OpenType font": holder.get("/Subtype") == Name.OpenType,
        "a page that is scaled by `UserUnit`": holder.get("/Type") == Name.Page
        and holder.get("/UserUnit", 1) != 1,
    }
    yield from (cause for cause, holds in found.items() if holds)
