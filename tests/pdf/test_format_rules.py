"""Rules of the PDF format that bear on what prints, and those that PDF/X adds."""

import numpy as np
import pikepdf
import pytest
from pikepdf import Name

from gamutfusion import PreflightOptions, builtin_profile, preflight_pdf
from tests.pdf.making import SAMPLES, Converted, codes_of
from tests.support.outside import recent_ghostscript

pytestmark = pytest.mark.slow

LEFT, RIGHT = (60, 55), (60, 145)
PAPER, CYAN, MAGENTA = [0, 0, 0, 0], [100, 0, 0, 0], [0, 100, 0, 0]
WHOLE, OVERPRINT = "0 0 100 100 re f", "/ExtGState<</O<</OP true/OPM 1>>>>"


def converted(name, folder, **options):
    return Converted(SAMPLES / f"{name}.pdf", folder, previews=False, **options)


def found_in(path, code, **options):
    findings = preflight_pdf(path, options=PreflightOptions(**options)).report.findings
    return [each for each in findings if each.code == code]


def spot(name, solid="0 .6 1 0"):
    return f"[/Separation/{name}/DeviceCMYK<</FunctionType 2/Domain[0 1]/N 1/C0[0 0 0 0]/C1[{solid}]>>]"


def operators_in(path):
    with pikepdf.open(path) as pdf:
        return [str(each.operator) for each in pikepdf.parse_content_stream(pdf.pages[0])]


def separations_in(path):
    """Each definition of an ink that a file has, by the ink's name."""
    with pikepdf.open(path) as pdf:
        spaces = [
            each for each in pdf.objects if isinstance(each, pikepdf.Array) and each[0] == Name.Separation
        ]
        return [(bytes(each[1])[1:].decode(), solid_of(each[3])) for each in spaces]


def solid_of(function):
    if "/C1" in function:
        return [round(100 * each) for each in function.C1]
    return np.rint(np.frombuffer(function.read_bytes(), ">u2")[-4:] / 655.35).tolist()


@pytest.mark.parametrize(
    "name, left, right",
    [
        ("annotation_after_unclosed_q", PAPER, MAGENTA),
        ("annotation_flags_5", PAPER, MAGENTA),
        ("annotations_share_appearance", PAPER, MAGENTA),
        ("colourant_none_in_mask", CYAN, CYAN),
        ("devicen_process_other_press", [38, 23, 7, 27], [38, 23, 7, 27]),
        ("grey_output_intent", [0, 0, 0, 50], [0, 0, 0, 80]),
        ("jpeg_jfif_and_adobe_rgb", [0, 96, 90, 17], [0, 96, 90, 17]),
        ("layers_print_only_screen_only", CYAN, PAPER),
        ("overprint_cmyk_fill_grey_stroke", [100, 0, 100, 0], [100, 0, 100, 0]),
        ("overprint_icc_cmyk", [0, 0, 100, 0], CYAN),
        ("overprint_in_form_other_press", [100, 50, 80, 20], [100, 50, 80, 20]),
    ],
)
def test_the_plates_have_what_the_standard_says(name, left, right, tmp_path):
    recent_ghostscript()
    inks = (made := converted(name, tmp_path)).cmyk()
    assert [*inks[LEFT], *inks[RIGHT]] == pytest.approx(left + right, abs=2)
    assert made.report.pdfx


def test_a_grey_stroke_still_covers_beside_a_fill_that_overprints(maker):
    code = f"1 0 0 0 k {WHOLE} /O gs 0 0 1 0 k .5 G 20 w 20 20 60 60 re B"
    inks = maker.page(code, OVERPRINT).converted(previews=False).cmyk()
    assert [*inks[50, 50], *inks[50, 15]] == pytest.approx([100, 0, 100, 0, 0, 0, 0, 50], abs=1)


def test_cmyk_under_a_default_space_still_overprints(maker):
    default = f"/ColorSpace<</DefaultCMYK[/ICCBased {maker.stream(builtin_profile('fogra39'), '/N 4')}]>>"
    made = maker.page(f"1 0 0 0 k {WHOLE} /O gs 0 0 1 0 k {WHOLE}", OVERPRINT + default).converted(
        previews=False
    )
    assert made.cmyk()[50, 50].tolist() == [100, 0, 100, 0]


def test_a_picture_in_the_process_inks_of_another_press_is_converted_as_cmyk_is(maker):
    turned = maker.stream("{4 -1 roll}", f"/FunctionType 4/Domain[{'0 1 ' * 4}]/Range[{'0 1 ' * 4}]")
    inks = np.tile(np.uint8([153, 102, 51, 26]), (120, 120, 1))
    named = maker.image(
        np.roll(inks, 1, 2), space=f"[/DeviceN[/Black/Cyan/Magenta/Yellow]/DeviceCMYK {turned}]"
    )
    images = f"/XObject<</A {maker.image(inks, space='/DeviceCMYK')}/B {named}>>"
    maker.page("40 0 0 100 0 0 cm /A Do 1 0 0 1 1.5 0 cm /B Do", images)
    plates = maker.converted(source_profile="newsprint", previews=False).cmyk()
    assert plates[50, 80] == pytest.approx(plates[50, 20], abs=1)
    assert abs(plates[50, 80, 0] - 60) > 5


@pytest.mark.parametrize(
    "name, code",
    [("group_multiply", "blend_mode"), ("group_alpha", "transparency"), ("group_soft_mask", "transparency")],
)
def test_a_group_is_transparent_whatever_its_content_sets(name, code, tmp_path):
    with pikepdf.open((made := converted(name, tmp_path, flatten="never")).path) as pdf:
        assert (code in made.codes, pdf.pages[0].Group.CS) == (True, Name.DeviceCMYK)


def test_a_plain_form_can_undo_the_blend_mode_that_it_is_drawn_with(maker):
    form = maker.form(f"/N gs 0 0 1 rg {WHOLE}", "/Resources<</ExtGState<</N<</BM/Normal>>>>>>")
    made = maker.page("/M gs /F Do", f"/ExtGState<</M<</BM/Multiply>>>>/XObject<</F {form}>>").converted()
    assert not made.codes


@pytest.mark.parametrize("left_open", ["q .5 0 0 .5 0 0 cm q", "Q .5 0 0 .5 0 0 cm", "/OC /Off BDC"])
def test_nothing_that_a_page_leaves_open_reaches_an_annotation(left_open, maker):
    recent_ghostscript()
    layer = maker.add(maker.parse("<</Type/OCG/Name(a)>>"))
    maker.pdf.Root.OCProperties = maker.parse(f"<</OCGs[{layer}]/D<</OFF[{layer}]>>>>")
    stamp = f"<</Subtype/Stamp/F 4/Rect[60 0 100 100]/AP<</N {maker.form(f'0 1 0 0 k {WHOLE}')}>>>>"
    maker.page(left_open, f"/Properties<</Off {layer}>>", f"/Annots[{maker.add(maker.parse(stamp))}]")
    assert maker.converted(previews=False).cmyk()[20, 80].tolist() == MAGENTA


def test_the_veil_of_a_browser_prints(tmp_path):
    recent_ghostscript()
    black = converted("gradient_veil", tmp_path).cmyk()[..., 3]
    assert black.max() > 50 > black.min()


def test_numbers_that_bound_others_are_not_rounded(maker):
    ends = "0.000000004 0.999999996"
    function = "<</FunctionType 2/N 1/C0[1 0 0]/C1[0 0 1]>>"
    shading = f"<</ShadingType 2/ColorSpace/DeviceRGB/Coords[0 0 99 0]/Function{function}>>"
    page = maker.page("/S sh", f"/Shading<</S{shading}>>").pdf.pages[0]
    page.MediaBox = pikepdf.Object.parse(b"[0 0 99.9999996 99.9999996]")
    page.Resources.Shading.S.Domain = pikepdf.Object.parse(f"[{ends}]".encode())
    page.Resources.Shading.S.Function.Domain = [0, 1]
    with pikepdf.open(maker.converted(previews=False).path) as pdf:
        (written,), page = pdf.pages[0].Resources.Shading.values(), pdf.pages[0]
        assert list(written.Function.Domain) == list(written.Domain)
        assert list(page.TrimBox) == list(page.MediaBox)


def test_an_art_box_around_a_logo_does_not_set_the_cut(tmp_path):
    with pikepdf.open((made := converted("art_box_around_artwork", tmp_path)).path) as pdf:
        assert list(pdf.pages[0].TrimBox) == [0, 0, 200, 120]
    assert [each.code for each in made.report.findings] == ["trim_box_added"]
    assert found_in(SAMPLES / "art_box_around_artwork.pdf", "missing_trim_box")


def test_marks_outside_the_bleed_keep_their_inks(maker):
    code = "1 1 1 1 k 0 40 8 20 re 92 40 8 20 re f 0 0 20 20 re f"
    inks = maker.page(code, entries="/BleedBox[10 10 90 90]").converted(previews=False).cmyk().sum(axis=2)
    assert (inks[50, 4], inks[50, 96]) == (400, 400) and inks[85, 15] < 331


@pytest.mark.parametrize(
    "name, inks",
    [
        ("spot_defined_twice", [("Accent", [0, 60, 100, 0])]),
        ("spot_colorants_under_default_rgb", [("Orange", [0, 47, 69, 8])]),
        ("spot_under_default_cmyk", [("Orange", [0, 53, 53, 2])]),
        ("spot_name_latin1", [("Grün", [100, 0, 100, 0])]),
        ("devicen_without_colorants", [("Blue ink", [100, 0, 0, 0]), ("Pink ink", [0, 100, 0, 0])]),
    ],
)
def test_each_spot_ink_has_one_definition(name, inks, tmp_path):
    made = converted(name, tmp_path)
    assert sorted(separations_in(made.path)) == [(ink, pytest.approx(solid, abs=1)) for ink, solid in inks]
    assert made.report.pdfx and ("spot_defined_twice" in made.codes) == name.endswith(("twice", "cmyk"))


def test_an_inks_own_definition_wins_over_one_that_we_derived(maker):
    mixed = maker.stream("{0 0}", f"/FunctionType 4/Domain[0 1 0 1]/Range[{'0 1 ' * 4}]")
    spaces = f"/ColorSpace<</D[/DeviceN[/A/B]/DeviceCMYK {mixed}]/S{spot('A')}>>"
    made = maker.page(f"/D cs {WHOLE}", spaces).page(f"/S cs {WHOLE}", spaces).converted(previews=False)
    assert sorted(separations_in(made.path)) == [("A", [0, 60, 100, 0]), ("B", [0, 100, 0, 0])]
    assert made.codes == {"spot_colour"}


def test_what_no_reader_knows_is_written_as_readers_take_it(maker):
    image = maker.image(np.zeros((2, 2, 4), np.uint8), "/Intent/Vivid", "/DeviceCMYK")
    resources = (
        f"/ExtGState<</G<</BM[/LinearBurn/Darken]/RI/Vivid>>/H<</BM/LinearBurn>>>>/XObject<</I {image}>>"
    )
    made = maker.page(f"/Vivid ri BX 1 zz EX /H gs {WHOLE} /G gs /I Do", resources).converted(previews=False)
    with pikepdf.open(made.path) as pdf:
        states = pdf.pages[0].Resources.ExtGState
        assert (Name.Darken, Name.Normal) == (states.G.BM, states.H.BM)
        assert b"Vivid" not in pdf.pages[0].Contents.read_bytes() + made.objects()
    assert "zz" not in operators_in(made.path)
    assert (made.codes, made.report.pdfx) == ({"blend_mode"}, True)


def test_an_unknown_operator_without_an_excuse_is_a_repair(maker):
    made = maker.page(f"zz {WHOLE}").converted(previews=False)
    assert (made.codes, "zz" in operators_in(made.path)) == ({"file_repaired"}, False)


@pytest.mark.parametrize("depth, codes", [(28, set()), (29, {"deep_nesting"})])
def test_states_may_be_saved_only_so_deep(depth, codes, maker):
    made = maker.page(f"{'q ' * depth}{WHOLE}").converted(previews=False)
    assert (made.codes, made.report.pdfx) == (codes, not codes)
    assert operators_in(made.path).count("Q") == depth


@pytest.mark.parametrize(
    "name, code, verdict, pdfx",
    [
        ("overprinting_spot_tint_0", "overprinting_white", "fail", True),
        ("preseparated_cyan_plate", "preseparated", "fail", False),
        ("rich_black_type_devicen", "rich_black_type", "pass", True),
        ("scn_without_colour_space", "colour_space_assumed", "pass", True),
    ],
)
def test_both_jobs_find_it(name, code, verdict, pdfx, tmp_path):
    made = converted(name, tmp_path)
    assert (code in made.codes, made.report.verdict, made.report.pdfx) == (True, verdict, pdfx)
    assert found_in(SAMPLES / f"{name}.pdf", code)


@pytest.mark.parametrize(
    "name, code, words",
    [
        ("crop_box_cuts_bleed", "missing_bleed", "0.0 mm"),
        ("hairline_uneven_scale", "hairline", "0.10 pt"),
        ("image_in_colourant_all", "registration_colour", "every plate"),
        ("seven_coarse_images", "low_resolution", "has 20 pixels"),
    ],
)
def test_a_preflight_states_the_worst(name, code, words):
    assert words in found_in(SAMPLES / f"{name}.pdf", code)[0].detail


def test_a_line_along_the_squeezed_direction_is_no_hairline(maker):
    assert not found_in(maker.page("10 0 0 .1 0 0 cm 2 100 m 2 600 l S").saved(), "hairline")


def test_no_finding_speaks_for_another():
    fonts = found_in(SAMPLES / "seven_fonts_not_embedded.pdf", "font_not_embedded")
    assert len({each.detail for each in fonts}) == 7
    *images, others = found_in(SAMPLES / "seven_coarse_images.pdf", "low_resolution")
    assert [each.box[2] - each.box[0] for each in images] == [36] * 5 and "more" in others.detail


@pytest.mark.parametrize("name", ["faults_outside_crop_box", "faults_on_hidden_layer"])
def test_what_does_not_print_is_no_fault(name):
    assert not codes_of(preflight_pdf(SAMPLES / f"{name}.pdf"))


SPOT_GROUND, WHITE_BOX = f"/S cs {WHOLE}", "/O gs 0 0 0 0 k 20 20 40 40 re f"


@pytest.mark.parametrize(
    "code, is_fault",
    [
        (f"{SPOT_GROUND} {WHITE_BOX}", False),
        (f"0 0 0 0 k {WHOLE} {SPOT_GROUND} {WHITE_BOX}", False),
        (f"{SPOT_GROUND} 1 0 0 0 k 10 10 20 20 re f {WHITE_BOX}", True),
        (f"{SPOT_GROUND} /O gs 0 0 0 0 k BT /F 9 Tf 20 20 Td (a) Tj ET", True),
        (f"{SPOT_GROUND} /O gs 0 0 0 0 k 20 20 m 50 90 60 90 80 20 c f", True),
        (f"{SPOT_GROUND} /O gs 0 scn 20 20 40 40 re f", False),
    ],
)
def test_overprinting_white_on_a_spot_ink_may_be_a_flattened_shadow(code, is_fault, maker):
    maker.page(code, f"{OVERPRINT}/ColorSpace<</S{spot('Blue')}>>/Font<</F{maker.font()}>>")
    assert bool(found_in(maker.saved(), "overprinting_white")) == is_fault
