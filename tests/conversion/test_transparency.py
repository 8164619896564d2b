"""Cut-outs, checked by placing the press file on a coloured page with ImageMagick."""

import imagecodecs
import numpy as np
import pytest
import tifffile
from PIL import Image
from skimage import data

from gamutfusion import FusionOptions, Limit, MappingOptions, convert, read_picture
from gamutfusion.files.reader import unflattened
from tests.files.making import png, psd, run, scene, tiff, true_lab
from tests.files.test_formats import COVER, TRANSPARENT
from tests.support.artwork import ARTWORK, codes, converted
from tests.support.pictures import RGB_PRINTER, delta_e, press

SHADOW = ARTWORK / "cutout_shadow.png"
KEEP = FusionOptions(transparency="keep")


def stored(path, content):
    path.write_bytes(content)
    return path


def portrait(hidden=0, margin=20):
    """A photograph in a soft round mask."""
    radius = np.hypot(*np.mgrid[-64:64, -64:64])
    alpha = np.pad(np.interp(radius, (50, 60), (255, 0)).astype("u1"), margin)
    colours = np.pad(data.astronaut()[:256:2, 100:356:2], ((margin, margin), (margin, margin), (0, 0)))
    return np.dstack([np.where(alpha[..., None], colours, hidden), alpha]).astype("u1")


def test_by_default_a_cutout_is_flattened_with_a_warning_that_names_the_option():
    result = converted(SHADOW.name)
    assert result.alpha is None and result.proof.shape[2] == 3
    assert codes(result) == ["transparency_flattened"] and "`keep`" in result.notices[0].detail


def test_an_opaque_picture_is_the_same_either_way(tmp_path):
    path = stored(tmp_path / "opaque.png", png(np.dstack([scene(), np.full((40, 56), 255, "u1")])))
    flat, kept = converted(path), converted(path, transparency="keep")
    assert kept.alpha is None and not flat.notices and np.array_equal(kept.device, flat.device)


@pytest.mark.parametrize("name", TRANSPARENT)
def test_every_format_gives_its_alpha_and_its_own_colours(tmp_path, name):
    picture = unflattened(read_picture(stored(tmp_path / "picture", TRANSPARENT[name]())))
    assert np.abs(picture.cutout.opacity(slice(None)) - COVER[..., 0]).max() < 0.005
    # What was mixed with a matte in 8 bits is known only as well as it shows.
    assert (delta_e(picture.lab, true_lab(scene())) * COVER[..., 0]).max() < 1.2


@pytest.mark.parametrize("kind", ["unassalpha", "assocalpha", "psd"])
def test_finished_cmyk_keeps_its_numbers_and_its_alpha(tmp_path, kind):
    inks = np.full((8, 8, 5), (0, 100, 200, 50, 153), "u1")
    mixed = np.uint8(inks * (0.6, 0.6, 0.6, 0.6, 1) + 0.5)
    if kind == "psd":
        content = psd(np.dstack([~mixed[..., :4], mixed[..., 4]]), 4, layers=-1)
    else:
        content = tiff(
            inks if kind == "unassalpha" else mixed, "separated", extrasamples=[kind], planarconfig="contig"
        )
    convert(stored(tmp_path / "in", content), tmp_path / "print.tif", profile="fogra39", options=KEEP)
    assert np.array_equal(tifffile.imread(tmp_path / "print.tif"), inks)


@pytest.mark.parametrize("depth", [8, 16])
def test_on_a_coloured_page_edges_and_shadow_have_no_fringe(tmp_path, depth):
    options = FusionOptions(transparency="keep", bit_depth=depth, preset="consistent")
    assert not convert(SHADOW, tmp_path / "print.tif", profile="fogra39", options=options).notices
    page = ["-size", "200x200", "xc:cmyk(100%,40%,0%,0%)", "-colorspace", "cmyk"]
    run(
        "convert",
        *page,
        tmp_path / "print.tif",
        "-composite",
        "-alpha",
        "off",
        "-depth",
        "8",
        tmp_path / "placed.tif",
    )
    source = np.array(Image.open(SHADOW))
    alpha = source[..., 3:] / 255
    opaque = converted(source[..., :3], preset="consistent").device
    expected = alpha * opaque + (1 - alpha) * (255, 102, 0, 0)
    assert np.abs(tifffile.imread(tmp_path / "placed.tif") - expected).max() < 2.5


def test_colours_run_on_under_the_edge_for_programs_that_resample_them_apart(tmp_path):
    square = np.pad(np.full((10, 10, 4), (0, 0, 120, 255), "u1"), ((8, 8), (8, 8), (0, 0)))
    convert(stored(tmp_path / "in.png", png(square)), tmp_path / "print.tif", profile="fogra39", options=KEEP)
    written = tifffile.imread(tmp_path / "print.tif")
    assert np.array_equal(written[..., 4], square[..., 3])
    assert np.ptp(written[5:21, 5:21, :4], axis=(0, 1)).max() <= 2 and not written[:5].any()


def test_an_rgb_printer_gets_a_png_with_the_alpha_and_a_jpeg_says_that_it_has_none(tmp_path):
    result = converted(SHADOW.name, press(RGB_PRINTER), transparency="keep", jpeg_quality=100)
    assert not result.save(tmp_path / "print.png")
    written = Image.fromarray(imagecodecs.imread(tmp_path / "print.png"))
    assert np.array_equal(np.array(written)[..., 3], np.array(Image.open(SHADOW))[..., 3])
    on_white = Image.alpha_composite(Image.new("RGBA", written.size, "white"), written).convert("RGB")
    assert result.save(tmp_path / "print.jpg")[0].code == "transparency_flattened"
    assert np.abs(np.array(Image.open(tmp_path / "print.jpg"), int) - on_white).max() <= 5


@pytest.mark.parametrize("options", [KEEP, MappingOptions(transparency="keep", algorithm="sgck")])
def test_hidden_pixels_change_nothing(tmp_path, options):
    noise = np.random.default_rng(0).integers(0, 256, (168, 168, 3))
    one, other = (
        convert(
            stored(tmp_path / "in.png", png(portrait(each))),
            tmp_path / "print.tif",
            profile="fogra30",
            options=options,
        )
        for each in (0, noise)
    )
    assert np.array_equal(one.device, other.device) and one.report == other.report


def test_an_empty_margin_does_not_flatter_the_scores(tmp_path):
    options = {"transparency": "keep", "metrics": ["delta_e76"], "limits": {"out_of_gamut": Limit(max=1)}}
    tight, wide = (
        converted(stored(tmp_path / "in.png", png(portrait(margin=margin))), "fogra30", **options)
        for margin in (0, 128)
    )
    errors = delta_e(press("fogra30").printed(tight.device), true_lab(portrait(margin=0)[..., :3]))
    assert tight.report.scores["delta_e76"] == pytest.approx(
        np.average(errors, weights=tight.alpha), abs=0.05
    )
    assert wide.report.scores == pytest.approx(tight.report.scores, rel=0.15)
    assert wide.report.baseline["icc_perceptual"] == pytest.approx(tight.report.baseline["icc_perceptual"])
    assert wide.report.out_of_gamut == pytest.approx(tight.report.out_of_gamut)
    assert tight.report.ink.mean == pytest.approx(
        (tight.device.sum(axis=-1) / 2.55 * tight.alpha / 255).mean(), abs=0.1
    )


@pytest.mark.parametrize("size", [2048, 100])
def test_the_proof_shows_the_transparency_with_no_pale_edge(tmp_path, size):
    options = FusionOptions(transparency="keep", preview_size=size)
    convert(SHADOW, tmp_path / "print.tif", profile="fogra39", options=options, folder=tmp_path)
    proof = np.array(Image.open(tmp_path / "proof.png"))
    alpha = Image.open(SHADOW).getchannel("A").reduce(200 // len(proof))
    assert np.abs(proof[..., 3] - np.array(alpha, int)).max() <= 1
    assert proof[proof[..., 3] > 0, 1].max() < 70


def test_a_white_logo_is_blank_unless_its_alpha_is_kept():
    flat, kept = converted("white_logo.png"), converted("white_logo.png", transparency="keep")
    assert codes(flat) == ["transparency_flattened", "blank_print"] and "`keep`" in flat.notices[1].detail
    assert not kept.notices and not kept.device.any()
    assert np.array_equal(kept.alpha, np.array(Image.open(ARTWORK / "white_logo.png"))[..., -1])


def test_a_picture_of_which_nothing_shows_is_blank_either_way(tmp_path):
    result = converted(stored(tmp_path / "in.png", png(np.zeros((4, 4, 4), "u1"))), transparency="keep")
    assert codes(result) == ["blank_print"] and result.report.scores["delta_e76"] < 0.01
    assert codes(converted(np.full((4, 4, 3), 254, "u1"))) == ["blank_print"]
