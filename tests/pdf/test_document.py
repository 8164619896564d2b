"""PDF/X, annotations, layers, progress and proofs."""

import subprocess

import pikepdf
import pytest
from PIL import Image

from gamutfusion import PdfOptions, convert_pdf
from tests.pdf.making import Converted
from tests.support.outside import program
from tests.support.pictures import profile

RED = "1 0 0 rg 0 0 100 100 re f"


def test_the_file_has_what_pdfx_needs_and_nothing_that_it_forbids(maker):
    curve = "<</FunctionType 2/Domain[0 1]/N 2>>"
    maker.page(
        f"/G gs {RED}",
        f"/ExtGState<</G<</TR{curve}>>>>",
        "/ArtBox[5 5 95 95]/AA<</O<</S/URI/URI(secret)>>>>/PieceInfo<</A(secret)>>",
    )
    maker.pdf.Root.OpenAction = maker.parse("<</S/JavaScript/JS(secret)>>")
    with maker.pdf.open_metadata() as xmp:
        xmp["dc:title"], xmp["pdfaid:part"] = "Käse <&> Brot", "2"
    made = Converted(maker.saved(min_version="2.0", encryption=pikepdf.Encryption(owner="x")), maker.folder)
    assert made.codes == {"restrictions_removed", "transfer_function"}
    subprocess.run([program("qpdf"), "--check", made.path], check=True, capture_output=True)
    with pikepdf.open(made.path) as pdf:
        (intent,), xmp, page = pdf.Root.OutputIntents, pdf.open_metadata(), pdf.pages[0].obj
        assert (intent.S, intent.DestOutputProfile.read_bytes()) == ("/GTS_PDFX", profile("fogra39"))
        assert (pdf.pdf_version, pdf.is_encrypted, len(pdf.trailer.ID)) == ("1.6", False, 2)
        assert (list(page.TrimBox), "/ArtBox" in page) == ([5, 5, 95, 95], False)
        assert (xmp["pdfxid:GTS_PDFXVersion"], xmp["pdf:Trapped"], "pdfaid:part" in xmp) == (
            "PDF/X-4",
            "False",
            False,
        )
        assert "/TR" not in page.Resources.ExtGState.G
        assert xmp["dc:title"] == str(pdf.docinfo.Title) == "Käse <&> Brot"
        assert all(xmp[f"xmpMM:{key}"] for key in ("DocumentID", "VersionID", "RenditionClass"))
    assert b"secret" not in made.path.read_bytes()


@pytest.mark.parametrize(
    "code, entries, finding, verdict",
    [
        ("BT /F 9 Tf (a) Tj ET", "", "font_not_embedded", "fail"),
        ("", "/TrimBox[0 0 90 90]/BleedBox[5 5 95 95]", "page_boxes_invalid", "fail"),
    ],
)
def test_pdfx_is_not_claimed_where_something_speaks_against_it(code, entries, finding, verdict, maker):
    made = maker.page(code, "/Font<</F<</Subtype/Type1/BaseFont/Palatino>>>>", entries).converted()
    assert (finding in made.codes, made.report.verdict, made.report.pdfx) == (True, verdict, False)
    with pikepdf.open(made.path) as pdf:
        assert "pdfxid:GTS_PDFXVersion" not in pdf.open_metadata()


@pytest.mark.filterwarnings("ignore:This document has 1 form widget")
def test_annotations_that_print_are_merged_and_the_others_reported(maker):
    look = f"/AP<</N {maker.form(RED)}>>"
    annotations = [
        f"/Subtype/Stamp/F 4/Rect[0 0 30 30]{look}",
        f"/Subtype/Stamp/Rect[35 0 65 30]{look}",
        f"/Subtype/Widget/FT/Sig/V<<>>/F 6/Rect[70 0 100 30]{look}",
        "/Subtype/Link/Rect[0 50 9 59]/A<</S/URI/URI(secret)>>",
    ]
    listed = " ".join(maker.add(maker.parse(f"<<{each}>>")) for each in annotations)
    made = maker.page("", entries=f"/Annots[{listed}]").converted()
    assert (made.cmyk()[85, [15, 50, 85], 1] > 50).tolist() == [True, False, False]
    assert made.codes == {
        "annotation_merged",
        "annotation_removed",
        "signature_removed",
        "interactive_content_removed",
    }
    assert made.report.pdfx and b"secret" not in made.path.read_bytes()


def test_layers_are_converted_and_keep_the_state_in_which_they_print(maker):
    hidden, screen = (
        maker.add(maker.parse(f"<</Type/OCG/Name(a){usage}>>"))
        for usage in ("", "/Usage<</Print<</PrintState/OFF>>>>")
    )
    stamp = maker.add(
        maker.parse(f"<</Subtype/Stamp/F 4/Rect[0 0 99 99]/OC {hidden}/AP<</N {maker.form(RED)}>>>>")
    )
    maker.page(
        f"/OC /A BDC {RED} EMC /OC /B BDC {RED} EMC",
        f"/Properties<</A {hidden}/B {screen}>>",
        f"/Annots[{stamp}]",
    )
    usual = f"<</OFF[{hidden}]/AS[<</Event/Print/Category[/Print]/OCGs[{screen}]>>]>>"
    maker.pdf.Root.OCProperties = maker.parse(f"<</OCGs[{hidden} {screen}]/D{usual}>>")
    made = maker.converted()
    # Ghostscript 10.00 draws every layer, so PDFium is the judge here.
    assert Image.open(maker.folder / "proof_1.png").convert("L").getextrema() == (255, 255)
    assert made.report.pdfx and "layer_state_changed" in made.codes


def test_progress_goes_by_page_and_each_page_gets_a_bounded_proof(maker):
    maker.page(RED).page(RED, entries="/MediaBox[0 0 14000 7000]/Rotate 90")
    calls, options = [], PdfOptions(preview_size=200)
    convert_pdf(
        maker.saved(),
        maker.folder / "out.pdf",
        profile="fogra39",
        options=options,
        folder=maker.folder,
        progress=lambda *call: calls.append(call),
    )
    stages, fractions = zip(*calls, strict=True)
    assert "converting, page 2 of 2" in stages and list(fractions) == sorted(fractions)
    assert [Image.open(maker.folder / f"proof_{page}.png").size for page in (1, 2)] == [
        (200, 200),
        (100, 200),
    ]
    assert len(list(maker.folder.iterdir())) == 4


def test_a_caller_can_stop_the_job_with_any_error_of_its_own(maker):
    def stop(stage, fraction):
        if stage == "writing":
            raise RuntimeError("stop")

    with pytest.raises(RuntimeError, match="stop"):
        convert_pdf(
            maker.page(RED).saved(),
            maker.folder / "out.pdf",
            profile="fogra39",
            folder=maker.folder,
            progress=stop,
        )
    assert [each.name for each in maker.folder.iterdir()] == ["in.pdf"]


def test_odd_but_valid_pages_are_converted(maker):
    palette = "BI /W 1/H 1/BPC 8/CS[/I/RGB 0<ff0000>] ID \0 EI"
    named = "BI /W 1/H 1/BPC 8/CS/C/F/AHx ID ff0000> EI"
    maker.page(f"Q 100 0 0 100 0 0 cm {palette}").page(
        f"100 0 0 100 0 0 cm {named}", "/ColorSpace<</C/DeviceRGB>>"
    ).page("/X Do")
    odd_name = pikepdf.Object.parse(b"/#e9#20")
    maker.pdf.pages[2].Contents.write(b"/#e9#20 Do")
    maker.pdf.pages[2].Resources.XObject = pikepdf.Dictionary()
    maker.pdf.pages[2].Resources.XObject[odd_name] = maker[maker.form(RED)]
    bare = maker.page("").pdf.pages[3].obj
    del bare["/Contents"], bare["/Resources"]
    made = maker.converted()
    assert [made.cmyk(page)[50, 50, 1] > 80 for page in (1, 2, 3, 4)] == [True, True, True, False]
    assert made.report.pdfx
