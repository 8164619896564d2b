"""A page of a PDF as either picture of an assessment."""

import numpy as np
import pytest
import tifffile
from PIL import Image
from skimage.data import astronaut

from gamutfusion import AssessmentOptions, InputError, PdfLimits, assess, builtin_profile
from tests.pdf.making import Maker, rendered
from tests.pdf.scenes import separation

pytestmark = pytest.mark.slow

WHOLE = "0 0 100 100 re f"


def scored(reference, test, press=None, **options):
    return assess(reference, test, AssessmentOptions(metrics=["delta_e2000"], **options), press=press)


def error_of(reference, test, **options):
    return scored(reference, test, **options).report.scores["delta_e2000"]


def saved(folder, code, resources="", entries=""):
    folder.mkdir()
    return Maker(folder).page(code, resources, entries).saved()


def test_a_press_file_passes_against_its_design_and_a_spoilt_one_fails(maker, tmp_path):
    photo = f"/XObject<</I {maker.image(astronaut()[::2, ::2])}>>"
    made = maker.page("").page("100 0 0 100 0 0 cm /I Do", photo).converted(previews=False)
    report = scored(tmp_path / "in.pdf", made.path, page=2, recommended="conversion").report
    assert (report.verdict, report.source.colour_model, report.test_source.colour_model) == (
        "pass",
        "rgb",
        "cmyk",
    )
    assert (report.test_source.format, report.test_source.page, report.test_source.width) == ("pdf", 2, 208)
    assert report.total_ink == pytest.approx(made.cmyk(2, 150).sum(axis=2).max(), abs=4)

    maker.page("100 0 0 100 0 0 cm /I Do 0 1 0 rg .1 .1 .2 .2 re f", photo)
    del maker.pdf.pages[1]
    design = (tmp_path / "in.pdf").rename(tmp_path / "design.pdf")
    (defect,) = scored(design, maker.converted().path, page=2, recommended="conversion").report.defects.found
    assert list(dict(defect.box).values()) == pytest.approx([21, 146, 42, 42], abs=3)


def test_a_page_is_scored_as_ghostscripts_plates_of_it_are(maker, tmp_path):
    code = "1 0 0 0 k 0 0 100 60 re f /O gs 0 .3 1 0 k 0 0 40 100 re f"
    made = maker.page(
        code, "/ExtGState<</O<</OP true/OPM 1>>>>", "/Rotate 90/MediaBox[0 0 100 80]"
    ).converted()
    inks, path = np.rint(2.55 * made.cmyk()).astype(np.uint8), tmp_path / "plates.tif"
    tifffile.imwrite(path, inks, photometric="separated", iccprofile=builtin_profile("fogra39"))
    assert error_of(path, made.path) < 0.5 and error_of(made.path, path) < 0.5


@pytest.mark.parametrize("part", [np.s_[:], np.s_[10:90, 30:70]], ids=["whole", "trimmed"])
def test_a_picture_may_show_the_whole_page_or_the_trimmed_one(part, maker, tmp_path):
    for code in ("", "1 .5 0 rg 0 0 50 70 re f"):
        maker.page(code, entries="/TrimBox[30 10 70 90]")
    Image.fromarray(rendered(path := maker.saved(), tmp_path, 2)[part]).save(tmp_path / "page.png")
    assert error_of(path, tmp_path / "page.png", page=2) < 0.8 < 5 < error_of(path, tmp_path / "page.png")


def test_spot_inks_show_and_count_in_the_total(tmp_path):
    gold = f"/ColorSpace<</S{separation('Gold')}>>/ExtGState<</O<</OP true>>>>"
    spot = saved(tmp_path / "a", f"/S cs 1 scn {WHOLE}", gold)
    assert error_of(saved(tmp_path / "b", f"0 .2 1 0 k {WHOLE}"), spot) < 1
    result = scored(spot, saved(tmp_path / "c", f"0 0 0 .5 k {WHOLE} /O gs /S cs 1 scn {WHOLE}", gold))
    assert result.report.total_ink == pytest.approx(150, abs=1)
    assert "`test_profile`" in next(
        each.detail for each in result.notices if each.detail.startswith("`test`")
    )


def test_the_target_can_replace_the_output_intent(maker):
    path = maker.page(f".5 .5 0 0 k {WHOLE}").converted(previews=False).path
    own, stated = (scored(path, path, "newsprint", test_profile=name) for name in (None, "target"))
    assert own.report.scores["delta_e2000"] == 0 and [each.code for each in own.notices] == [
        "test_profile_differs"
    ]
    assert stated.report.scores["delta_e2000"] > 3


def test_what_cannot_be_compared_is_refused_with_its_cause(tmp_path):
    square, wide = (
        saved(tmp_path / "a", WHOLE),
        saved(tmp_path / "b", WHOLE, entries="/MediaBox[0 0 200 100]"),
    )
    (cut := tmp_path / "cut.pdf").write_bytes(square.read_bytes()[:200])
    for test, options, code, words in [
        (wide, {}, "size_mismatch", "71×35 mm"),
        (np.zeros((50, 60, 3), np.uint8), {}, "size_mismatch", "60×50 pixels"),
        (square, {"page": 2}, "page_not_found", "no page 2"),
        (square, {"dpi": 30_000}, "image_too_large", "`dpi`"),
        (cut, {}, "pdf_damaged", "`test`"),
    ]:
        with pytest.raises(InputError, match=words) as raised:
            scored(square, test, **options)
        assert raised.value.code == code
    with pytest.raises(InputError, match="Page 1 was not drawn"):
        assess(square, square, pdf_limits=PdfLimits(page_seconds=0))
