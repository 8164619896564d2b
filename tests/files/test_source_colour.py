import struct
import warnings

import numpy as np
import pytest

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.rgb_spaces import NAMED_SPACES
from tests.files import variants
from tests.files.making import (
    ADOBE_PRIMARIES,
    P3_PRIMARIES,
    SRGB,
    SRGB_PRIMARIES,
    WHITE,
    codes,
    distance,
    dot_gain_profile,
    inks,
    jpeg,
    linear_table_profile,
    matrix_profile,
    noise,
    pillow,
    png,
    profile_of,
    psd,
    resource,
    run,
    scene,
    tiff,
    true_lab,
)
from tests.support.outside import shared

ADOBE = matrix_profile(ADOBE_PRIMARIES, 563 / 256)
LINEAR = matrix_profile(SRGB_PRIMARIES, 1.0)


def samples(channels=3):
    """All over the range, and deep in the shadows."""
    spread = noise((40, 100, channels), "u2")
    return np.concatenate([spread, spread >> 4, spread >> 8, (spread >> 15) * np.uint16(65535)])


def by_colour_science(pixels, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import colour
    d50 = colour.XYZ_to_xy([0.9642, 1, 0.8249])
    space = colour.RGB_COLOURSPACES["sRGB" if name == "linear" else name].copy()
    space.use_derived_transformation_matrices(True)
    values = pixels / np.iinfo(pixels.dtype).max
    xyz = colour.RGB_to_XYZ(values, space, d50, "Bradford", apply_cctf_decoding=name != "linear")
    return colour.XYZ_to_Lab(xyz, d50)


STANDARDS = {
    "srgb": "sRGB",
    "linear_srgb": "linear",
    "adobe_rgb": "Adobe RGB (1998)",
    "display_p3": "Display P3",
    "rec2020": "ITU-R BT.2020",
    "prophoto": "ProPhoto RGB",
    "eci_rgb_v2": "ECI RGB v2",
}


@pytest.mark.parametrize("name", NAMED_SPACES)
def test_named_spaces_override_the_file(read, name):
    picture = read(tiff(samples(), iccprofile=ADOBE), name=name)
    assert picture.source.colour_origin == "stated"
    # colour-science derives the primaries of eciRGB from a rounded matrix.
    tolerance = 0.4 if name == "eci_rgb_v2" else 0.1
    assert distance(picture, by_colour_science(samples(), STANDARDS[name])).max() < tolerance


@pytest.mark.parametrize("profile", [SRGB, ADOBE, LINEAR], ids=["srgb", "adobe", "linear"])
def test_matrix_profiles_match_littlecms_and_keep_greys_neutral(read, profile):
    assert distance(read(tiff(samples(), iccprofile=profile)), true_lab(samples(), profile)).max() < 0.03
    greys = read(tiff(samples(1).repeat(3, 2), iccprofile=profile))
    assert np.abs(greys.lab[..., 1:]).max() < 0.005


@pytest.mark.parametrize(
    "name", ["linear", "fogra39", "ISOcoated_v2_eci", "SWOP2013C3_CRPC5", "ChromIQ_demo_Glossy-paper_RGB"]
)
def test_table_profiles_match_littlecms(read, name):
    own = {"linear": linear_table_profile(), "fogra39": builtin_profile("fogra39")}
    profile = own.get(name) or shared(f"data/profiles/{name}.icc").read_bytes()
    cmyk = profile[16:20] == b"CMYK"
    pixels = samples(4 if cmyk else 3)
    pixels[0, 0] = 0 if cmyk else 65535
    picture = read(tiff(pixels, "separated" if cmyk else "rgb", iccprofile=profile))
    error = distance(picture, true_lab(pixels, profile))
    assert error.mean() < 0.03 and error.max() < 0.4
    assert distance(picture, WHITE)[0, 0] < 0.005


def test_a_white_that_the_profile_misses_is_still_paper(read):
    profile, white = linear_table_profile(0.97), np.full((1, 1, 3), 255, "u1")
    assert true_lab(white, profile)[0, 0, 0] < 99
    assert distance(read(tiff(white, iccprofile=profile)), WHITE).max() < 0.005


EMBEDDERS = {
    "jpeg": lambda: jpeg(scene(), icc_profile=ADOBE),
    "png": lambda: pillow(scene(), "PNG", icc_profile=ADOBE),
    "webp": lambda: pillow(scene(), "WEBP", lossless=True, icc_profile=ADOBE),
    "avif": lambda: pillow(scene(), "AVIF", quality=100, subsampling="4:4:4", speed=10, icc_profile=ADOBE),
    "heic": lambda: variants.heic(scene(), icc_profile=ADOBE),
    "psd": lambda: psd(scene(), 3, resources=resource(1039, ADOBE)),
}


@pytest.mark.parametrize("name", EMBEDDERS)
def test_embedded_profiles(read, name):
    picture = read(EMBEDDERS[name]())
    assert picture.source.colour_origin == "embedded"
    assert distance(picture, true_lab(scene(), ADOBE)).mean() < 1.2
    assert distance(picture, true_lab(scene())).mean() > 5


@pytest.mark.parametrize("kind", ["bmp", "gif"])
def test_profiles_that_pillow_does_not_report(read, tmp_path, kind):
    pixels = scene(12, 16)
    (tmp_path / "in.png").write_bytes(pillow(pixels, "PNG", icc_profile=ADOBE))
    picture = read(run("convert", tmp_path / "in.png", f"{kind}:-").stdout)
    assert distance(picture, true_lab(pixels, ADOBE)).max() < 0.03


def test_grey_with_dot_gain(read):
    ramp, profile = np.arange(256, dtype="u1")[None], dot_gain_profile()
    for data in (
        tiff(ramp, "minisblack", iccprofile=profile),
        tiff(np.dstack([ramp] * 3), iccprofile=profile),
    ):
        picture = read(data)
        assert picture.source.colour_name == "Dot gain"
        assert distance(picture, true_lab(ramp, profile)).max() < 0.02
        assert picture.lab[0, 127, 0] == pytest.approx(116 * 0.298 ** (1 / 3) - 16, abs=0.1)


def test_grey_with_an_rgb_profile(read):
    ramp = np.arange(256, dtype="u1")[None]
    picture = read(tiff(ramp, "minisblack", iccprofile=LINEAR))
    assert distance(picture, true_lab(np.dstack([ramp] * 3), LINEAR)).max() < 0.02


def test_adobe_rgb_named_only_in_exif(read, tmp_path):
    path = tmp_path / "_DSC0001.jpg"
    path.write_bytes(jpeg(scene()))
    run("exiftool", "-ColorSpace#=65535", path)
    assert codes(read(path.read_bytes())) == ["source_profile_assumed"]
    run("exiftool", "-InteropIndex#=R03", path)
    picture = read(path.read_bytes())
    assert (picture.source.colour_origin, picture.source.colour_name) == ("format", "Adobe RGB (1998)")
    assert distance(picture, true_lab(scene(), ADOBE)).mean() < 1 and not picture.notices


def chromaticities(primaries):
    return [round(1e5 * value) for value in (0.3127, 0.3290, *np.reshape(primaries, (3, 3))[:, :2].flat)]


def test_png_gamma_and_chromaticities(read):
    p3 = struct.pack(">8I", *chromaticities(P3_PRIMARIES))
    cases = [
        ({"gAMA": (100000).to_bytes(4)}, LINEAR),
        ({"gAMA": (55556).to_bytes(4), "cHRM": p3}, matrix_profile(P3_PRIMARIES, 1.8)),
        ({"gAMA": (45455).to_bytes(4)}, SRGB),
        ({"gAMA": (100000).to_bytes(4), "cHRM": p3, "sRGB": b"\0"}, SRGB),
    ]
    for chunks, profile in cases:
        picture = read(png(scene(), **chunks))
        assert picture.source.colour_origin == "format"
        assert distance(picture, true_lab(scene(), profile)).max() < 0.03


def test_tiff_primaries_and_transfer_function(read):
    fractions = [part for value in chromaticities(P3_PRIMARIES) for part in (value, 100000)]
    curve = np.rint(65535 * np.linspace(0, 1, 256) ** 1.8).astype("u2")
    tags = [(318, "2I", 2, fractions[:4]), (319, "2I", 6, fractions[4:]), (301, "H", 256, curve)]
    picture = read(tiff(scene(), extratags=tags))
    assert distance(picture, true_lab(scene(), matrix_profile(P3_PRIMARIES, 1.8))).max() < 0.05


def test_bmp_with_calibrated_primaries(read, saved):
    data = bytearray(run("convert", f"png:{saved(png(scene()))}", "bmp:-").stdout)
    ends = [round(2**30 * v) for x, y, _ in np.reshape(P3_PRIMARIES, (3, 3)) for v in (x, y, 1 - x - y)]
    data[70:122] = struct.pack("<I9i3I", 0, *ends, *[round(1.8 * 65536)] * 3)
    assert distance(read(data), true_lab(scene(), matrix_profile(P3_PRIMARIES, 1.8))).max() < 0.05


def tagged(kind, primaries, transfer):
    if kind == "png":
        return png(scene(), cICP=bytes([primaries, transfer, 0, 1]))
    if kind == "avif":
        return variants.avif(scene(), primaries=primaries, transfer=transfer)
    return variants.heic(scene(), color_primaries=primaries, transfer_characteristics=transfer)


@pytest.mark.parametrize("kind", ["png", "avif", "heic"])
def test_colour_code_points(read, refused, kind):
    picture = read(tagged(kind, 12, 13))
    assert picture.source.colour_name == "Display P3"
    assert distance(picture, by_colour_science(scene(), "Display P3")).max() < 0.05
    video = read(tagged(kind, 9, 1))
    assert distance(video, by_colour_science(scene(), "ITU-R BT.2020")).max() < 0.1
    assert codes(video) == ["source_profile_assumed"]
    refused(tagged(kind, 9, 16), "image_hdr", "PQ")
    refused(tagged(kind, 9, 18), "image_hdr", "HLG")
    refused(tagged(kind, 1, 9), "source_colour_unknown", "source_profile")


def test_png_in_video_range(read):
    picture = read(png(np.array([[16, 235, 255]], "u1"), cICP=bytes([1, 13, 0, 0])))
    assert np.allclose(picture.lab[0, :, 0], [0, 100, 100], atol=0.01)


def test_hdr_named_in_a_profile(refused):
    profile = profile_of(b"RGB ", b"XYZ ", cicp=b"cicp" + bytes(4) + bytes([9, 16, 0, 1]))
    refused(jpeg(scene(), icc_profile=profile), "image_hdr")


def test_floats_with_a_linear_curve(read):
    pixels = (samples() / 65535.3).astype("f4")
    for data in (tiff(pixels, iccprofile=LINEAR), psd(pixels, 3)):
        picture = read(data)
        assert distance(picture, true_lab(pixels, LINEAR)).max() < 0.06 and not picture.notices


def test_untagged_files(read, press):
    source = read(png(scene())).source
    assert (source.colour_origin, source.colour_name) == ("assumed", "sRGB")
    for target, expected in [(press, press), (None, builtin_profile("swop"))]:
        picture = read(tiff(inks(), "separated"), cmyk_profile=target)
        assert picture.separation.profile == expected and picture.source.colour_origin == "assumed"
        assert codes(picture) == ["source_profile_assumed"]
    stated = read(tiff(inks(), "separated"), name="fogra39")
    assert stated.separation.profile == press and not stated.notices


def test_a_profile_for_other_channels(read, refused, press):
    mislabelled = jpeg(scene(), icc_profile=press)
    refused(mislabelled, "source_profile_mismatch", "are RGB, but the embedded source profile is for CMYK")
    refused(tiff(scene(), iccprofile=dot_gain_profile()), "source_profile_mismatch", "for grey")
    refused(tiff(inks(), "separated"), "source_profile_mismatch", "stated", name="srgb")
    refused(mislabelled, "conflicting_source", name="srgb", source_profile=SRGB)
    assert distance(read(mislabelled, source_profile=ADOBE), true_lab(scene(), ADOBE)).mean() < 1


def test_a_damaged_profile(read, refused, press):
    whole = jpeg(inks(), icc_profile=press)
    files = [
        tiff(scene(), iccprofile=ADOBE[:-40]),
        tiff(scene(), iccprofile=b"junk" * 100),
        tiff(scene(), iccprofile=ADOBE.replace(b"rTRC", b"xTRC")),
        tiff(scene(), iccprofile=linear_table_profile(0)),
        tiff(scene(), iccprofile=matrix_profile((0.9, 0.6, 1, 0.21, 0.71, 1, 0.3, -0.9, 1), 2.2)),
        png(scene(), iCCP=b"name\0\0not deflate"),
    ]
    for data in [*files, whole.replace(b"ICC_PROFILE\0\2", b"ICC_MISSING\0\2")]:
        refused(data, "source_profile_damaged", "source_profile")
    for data in files:
        assert distance(read(data, name="srgb"), true_lab(scene())).max() < 0.02
    refused(png(scene(), cHRM=b"\0\0\0\1" * 8), "source_colour_unknown")
