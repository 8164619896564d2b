"""Images in every form, their masks, and pictures in pieces."""

import base64
import io
import zlib

import imagecodecs
import numpy as np
import pytest
from colour import delta_E
from PIL import Image
from skimage import data

from gamutfusion import FusionOptions, fuse
from tests.pdf.making import Maker
from tests.support.pictures import delta_e, lab_of, printed, profile

ICC, DRAW = profile("fogra39"), "100 0 0 100 0 0 cm /I Do"
# Levels that four bits can hold too.
PHOTO = np.asarray(Image.fromarray(data.coffee()).resize((50, 50))) // 17 * 17
RAMP = np.linspace(0, 255, 50).astype(np.uint8)[None].repeat(50, axis=0)


def coded(maker, content, entries, bits=8):
    return maker.stream(content, f"/Subtype/Image/Width 50/Height 50/BitsPerComponent {bits}{entries}")


def jpeg(**settings):
    Image.fromarray(PHOTO).save(file := io.BytesIO(), "JPEG", quality=100, subsampling=0, **settings)
    return file.getvalue()


def paletted(maker):
    image = Image.fromarray(PHOTO).quantize(256)
    table = bytes(image.getpalette())
    return maker.image(np.asarray(image), space=f"[/Indexed/DeviceRGB {len(table) // 3 - 1}<{table.hex()}>]")


FORMS = {
    "8 bits": lambda maker: maker.image(PHOTO),
    "16 bits": lambda maker: maker.image(PHOTO.astype(np.uint16) * 257),
    "4 bits": lambda maker: coded(
        maker, (PHOTO.reshape(-1, 2) // 17 @ [16, 1]).astype(np.uint8).tobytes(), "/ColorSpace/DeviceRGB", 4
    ),
    "reversed": lambda maker: maker.image(PHOTO ^ np.uint8([255, 0, 255]), "/Decode[1 0 0 1 1 0]"),
    "Lab": lambda maker: maker.image(
        np.rint((lab_of(PHOTO) + np.array([0, 128, 128])) * (2.55, 1, 1)).astype(np.uint8),
        space="[/Lab<</WhitePoint[.96 1 .82]/Range[-128 127 -128 127]>>]",
    ),
    "palette": paletted,
    "JPEG in ASCII": lambda maker: coded(
        maker, base64.a85encode(jpeg()) + b"~>", "/ColorSpace/DeviceRGB/Filter[/ASCII85Decode/DCTDecode]"
    ),
    "JPEG in RGB": lambda maker: coded(
        maker, zlib.compress(jpeg(keep_rgb=True)), "/ColorSpace/DeviceRGB/Filter[/FlateDecode/DCTDecode]"
    ),
    "JPEG 2000": lambda maker: coded(
        maker, imagecodecs.jpeg2k_encode(PHOTO, reversible=True, codecformat="jp2"), "/Filter/JPXDecode"
    ),
}


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.slow
def test_an_image_prints_alike_in_every_form(name, maker):
    made = maker.page(DRAW, f"/XObject<</I {FORMS[name](maker)}>>").converted()
    expected = printed(fuse(PHOTO, "fogra39", FusionOptions(preset="consistent")).device, ICC)
    assert delta_e(printed(made.cmyk()[::2, ::2] / 100, ICC), expected).mean() < 0.8
    assert (made.codes, made.report.pdfx) == (set(), True)


@pytest.mark.slow
def test_a_photograph_gets_our_conversion_once_however_often_it_is_drawn(maker):
    photo = np.asarray(Image.fromarray(data.coffee()).resize((200, 200)))
    resources = f"/XObject<</I {maker.image(photo)}>>"
    made = maker.page(DRAW, resources).page(DRAW, resources).converted("fogra29")
    alone = fuse(photo, "fogra29").device / 2.55
    assert np.abs(made.cmyk(2, dpi=144) - alone).mean() < 0.5
    assert len(made.images()) == 1


RED = np.full((50, 50, 3), (200, 40, 40), np.uint8)
HALF = np.where(RAMP[..., None] < 128, np.uint8([0, 255, 0]), RED)
MASKED = {
    "soft mask": (
        lambda maker: maker.image(RED, f"/SMask {maker.image(RAMP[::2, ::2], space='/DeviceGray')}"),
        RAMP / 255,
    ),
    "matte": (
        lambda maker: maker.image(
            np.rint(RED * (RAMP[..., None] / 255)).astype(np.uint8),
            f"/SMask {maker.image(RAMP, '/Matte[0 0 0]', '/DeviceGray')}",
        ),
        RAMP / 255,
    ),
    "alpha in JPEG 2000": (
        lambda maker: coded(
            maker,
            imagecodecs.jpeg2k_encode(np.dstack([RED, RAMP]), reversible=True, codecformat="jp2"),
            "/ColorSpace/DeviceRGB/Filter/JPXDecode/SMaskInData 1",
        ),
        RAMP / 255,
    ),
    "colour key": (lambda maker: maker.image(HALF, "/Mask[0 0 250 255 0 0]"), RAMP >= 128),
    "stencil": (
        lambda maker: maker.image(
            HALF, f"/Mask {coded(maker, np.packbits(RAMP < 128, axis=1).tobytes(), '/ImageMask true', 1)}"
        ),
        RAMP >= 128,
    ),
}


@pytest.mark.parametrize("name", MASKED)
def test_a_masked_image_shows_its_own_colour_over_the_page(name, maker):
    make, opacity = MASKED[name]
    made = maker.page(f"1 0 0 0 k 0 0 100 100 re f {DRAW}", f"/XObject<</I {make(maker)}>>").converted()
    red = fuse(RED, "fogra39", FusionOptions(preset="consistent")).device / 2.55
    expected = opacity[..., None] * red + (1 - opacity[..., None]) * (100, 0, 0, 0)
    assert np.abs(made.cmyk()[::2, ::2] - expected).max() < 4


@pytest.mark.parametrize("turn", ["", "0 1 -1 0 100 0 cm"])
@pytest.mark.slow
def test_a_picture_in_tiles_gets_the_inks_of_the_whole_one(turn, maker, tmp_path_factory):
    photo = np.asarray(Image.fromarray(data.astronaut()).resize((200, 200)))
    places = [(top, left) for top in range(0, 200, 50) for left in (0, 100)]
    tiles = "".join(
        f"/T{top}-{left} {maker.image(photo[top : top + 50, left : left + 100])}" for top, left in places
    )
    code = "".join(f" q 50 0 0 25 {left / 2} {75 - top / 2} cm /T{top}-{left} Do Q" for top, left in places)
    whole = Maker(tmp_path_factory.mktemp("whole"))
    whole.page(f"{turn} {DRAW}", f"/XObject<</I {whole.image(photo)}>>")
    maker.page(turn + code, f"/XObject<<{tiles}>>")
    assert np.array_equal(*(each.converted("fogra29").cmyk(dpi=144) for each in (maker, whole)))


@pytest.mark.slow
@pytest.mark.parametrize("colour", [(0, 60, 255), (250, 120, 0), (90, 90, 90), (0, 0, 0)])
@pytest.mark.parametrize("name", ["fogra39", "newsprint"])
def test_a_flat_colour_matches_the_same_colour_in_a_picture_beside_it(colour, name, maker):
    photo = np.asarray(Image.fromarray(data.coffee()).resize((120, 120)), float)
    # The photograph fades into its background, so there is no edge to tell that that is artwork.
    fade = np.linspace(-0.6, 2, 120).clip(0, 1)[None, :, None]
    picture = np.rint(fade * photo + (1 - fade) * colour).astype(np.uint8)
    code = "{:.4f} {:.4f} {:.4f} rg 0 0 40 100 re f 60 0 0 100 40 0 cm /I Do".format(*np.divide(colour, 255))
    inks = maker.page(code, f"/XObject<</I {maker.image(picture)}>>").converted(name).cmyk()
    assert delta_E(*printed(inks[50, [30, 45]] / 100, profile(name))) < 2


def test_grey_images_and_barcodes_stay_on_the_black_plate(maker):
    bars = np.random.default_rng(0).integers(0, 2, (25, 25, 1), np.uint8).repeat(3, axis=2) * 255
    Image.fromarray(bars[..., 0] > 0).save(fax := io.BytesIO(), "TIFF", compression="group4")
    tags = Image.open(fax).tag_v2
    strip = fax.getvalue()[tags[273][0] :][: tags[279][0]]
    entries = "/ColorSpace[/CalGray<</WhitePoint[1 1 1]>>]/Filter/CCITTFaxDecode"
    entries += "/DecodeParms<</K -1/Columns 25/BlackIs1 true>>"
    images = (
        maker.image(bars),
        maker.stream(strip, f"/Subtype/Image/Width 25/Height 25/BitsPerComponent 1{entries}"),
        maker.image(RAMP, space="/DeviceGray"),
    )
    for image in images:
        maker.page(DRAW, f"/XObject<</I {image}>>")
    made = maker.converted()
    for page in (1, 2):
        assert np.array_equal(made.cmyk(page)[::4, ::4], (bars[..., :1] == 0) * (0, 0, 0, 100))
    assert not made.cmyk(3)[..., :3].any() and made.cmyk(3)[0, [0, -1], 3].tolist() == [100, 0]


def test_a_finished_cmyk_jpeg_is_left_as_it_is(maker):
    Image.new("CMYK", (50, 50), (200, 100, 0, 30)).save(file := io.BytesIO(), "JPEG")
    image = coded(maker, file.getvalue(), "/ColorSpace/DeviceCMYK/Filter/DCTDecode/Decode[1 0 1 0 1 0 1 0]")
    made = maker.page(DRAW, f"/XObject<</I {image}>>").converted()
    assert file.getvalue() in made.path.read_bytes()
    assert made.codes == set()


def test_an_image_that_cannot_be_read_is_an_error_on_its_page_and_the_rest_is_done(maker):
    image = coded(maker, PHOTO.tobytes()[:5000], "/ColorSpace/DeviceRGB")
    made = maker.page("1 0 0 rg 0 0 9 9 re f").page(DRAW, f"/XObject<</I {image}>>").converted()
    errors = {(each.code, each.page, each.box) for each in made.report.findings if each.severity == "error"}
    assert errors == {(code, 2, (0, 0, 100, 100)) for code in ("content_unreadable", "colour_not_converted")}
    assert (made.report.verdict, made.report.pdfx, made.result.notices[0].code) == (
        "fail",
        False,
        "pdf_has_errors",
    )
    assert b"PDF/X" not in made.path.read_bytes()


def test_damage_is_found_in_images_that_need_no_converting_and_in_masks(maker):
    short = coded(maker, bytes(100), "/ColorSpace/DeviceGray")
    for image in (coded(maker, bytes(9), "/ImageMask true", 1), maker.image(RED, f"/SMask {short}")):
        maker.page(DRAW, f"/XObject<</I {image}>>")
    findings = maker.converted().report.findings
    assert [each.page for each in findings if each.code == "content_unreadable"] == [1, 2]


def test_a_keyed_image_in_a_pattern_has_no_stripes(maker):
    pixels = np.zeros((100, 100, 3), np.uint8)
    pixels[:, :50, 0], pixels[:, 50:, 2] = 255, 255
    image = maker.image(pixels, "/Mask[255 255 0 0 0 0]")
    cell = "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 100 100]/XStep 500/YStep 500"
    pattern = maker.stream("100 0 0 100 0 0 cm /I Do", f"{cell}/Resources<</XObject<</I {image}>>>>")
    made = maker.page("/Pattern cs /P scn 0 0 100 100 re f", f"/Pattern<</P {pattern}>>").converted()
    cyan = made.cmyk(dpi=100)[3:-3, :, 0]
    assert cyan[:, :65].max() == 0 and cyan[:, 75:-3].min() > 50
