import io
import re

import numpy as np
import pytest
import tifffile
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from gamutfusion.colour.builtin_profiles import builtin_profile
from gamutfusion.colour.channels import CMYK, RGB
from gamutfusion.errors import InputError
from gamutfusion.files import writer
from gamutfusion.files.formats.png_writer import encode_png
from gamutfusion.files.options import WriteOptions, check_output_format
from gamutfusion.files.picture import Metadata
from gamutfusion.files.reader import read_picture
from gamutfusion.files.writer import write_print
from tests.files.making import (
    SRGB,
    codes,
    distance,
    exiftool,
    inks,
    noise,
    run,
    scene,
    true_lab,
    write_prints,
)

AS_JPEG, AS_PNG = WriteOptions(output_format="jpeg"), WriteOptions(output_format="png")


def by_imagemagick(path, like):
    space = "cmyk" if like.shape[2] == 4 else "rgb"
    raw = run("convert", path, "-depth", 8 * like.itemsize, "-endian", "LSB", f"{space}:-").stdout
    return np.frombuffer(raw, f"<u{like.itemsize}").reshape(like.shape)


@pytest.mark.parametrize("dtype", ["u1", "u2"])
@pytest.mark.parametrize("channels", [3, 4])
def test_other_programs_read_the_same_numbers_and_profile(tmp_path, press, channels, dtype):
    device, profile = noise((300, 310, channels), dtype), press if channels == 4 else SRGB
    options = WriteOptions(output_format="png" if channels == 3 else "tiff", dpi=254.0)
    files = write_prints(tmp_path, device, profile, Metadata(dpi=(72, 72)), options)
    assert [path.name for path in files.paths] == ["print.tif", "print.png"][: 5 - channels]
    assert sorted(tmp_path.iterdir()) == sorted(files.paths) and not files.notices
    for path in files.paths:
        assert np.array_equal(by_imagemagick(path, device), device)
        assert run("exiftool", "-b", "-ICC_Profile", path).stdout == profile
    info = run("tiffinfo", "-D", files.paths[0])
    assert not info.stderr and b"Extra Samples" not in info.stdout
    assert b"Resolution: 254, 254 pixels/inch" in info.stdout and b"AdobeDeflate" in info.stdout
    assert (b"separated" if channels == 4 else b"RGB color") in info.stdout


def test_littlecms_proofs_the_file_by_its_own_profile(tmp_path, press):
    (path,) = write_prints(tmp_path, inks(), press, Metadata()).paths
    run("tificc", "-t1", "-c0", "-w8", "-o*Lab", path, tmp_path / "lab.tif")
    assert distance(read_picture(tmp_path / "lab.tif"), true_lab(inks(), press)).max() < 0.9


def test_bytes_do_not_depend_on_threads(tmp_path, press, monkeypatch):
    written = []
    for threads in "13":
        monkeypatch.setenv("GAMUTFUSION_THREADS", threads)
        files = write_prints(tmp_path, noise((400, 500, 4)), press, Metadata(dpi=(300, 300)), AS_JPEG)
        written.append([path.read_bytes() for path in files.paths])
    assert written[0] == written[1]


def test_bigtiff_only_when_needed(tmp_path, monkeypatch):
    monkeypatch.setattr(writer, "_CLASSIC_TIFF_BYTES", scene().nbytes)
    for device, start in [(scene(), b"II*\0"), (scene(41), b"II+\0")]:
        (path,) = write_prints(tmp_path, device, SRGB, Metadata()).paths
        assert path.read_bytes().startswith(start) and np.array_equal(by_imagemagick(path, device), device)


def test_cmyk_jpeg_is_not_a_negative_elsewhere(tmp_path, press):
    files = write_prints(tmp_path, inks() * np.uint16(257), press, Metadata(), AS_JPEG, ink_limit=300)
    assert np.abs(by_imagemagick(files.paths[1], inks()).astype(int) - inks()).max() <= 3
    assert run("exiftool", "-b", "-ICC_Profile", files.paths[1]).stdout == press
    assert codes(files) == ["jpeg_bit_depth"]
    assert not [tags for tags in exiftool(*files.paths) if tags.get("IFD0:ResolutionUnit", 1) != 1]


def test_jpeg_warnings_are_measured(tmp_path, press):
    device = np.zeros((64, 64, 4), "u1")
    device[11:50, 13:45] = 180, 170, 160, 255
    device[20:29, 19:30] = 0, 0, 0, 255
    options = WriteOptions(output_format="jpeg", jpeg_quality=75)
    files = write_prints(tmp_path, device, press, Metadata(), options, ink_limit=300)
    assert codes(files) == ["jpeg_ink_limit", "jpeg_white", "jpeg_black"]
    got = by_imagemagick(files.paths[1], device).astype(int)
    total, meant = got.sum(axis=2), device.sum(axis=2)
    faults = [total[total > 765], total[meant == 0], got[meant == 255][:, :3].sum(axis=1)]
    for notice, fault in zip(files.notices, faults, strict=True):
        assert re.search(f" {np.count_nonzero(fault):,} pixels .* {fault.max() / 2.55:.1f}%", notice.detail)


def test_a_jpeg_that_keeps_every_promise_has_no_warning(tmp_path, press):
    device = np.zeros((16, 16, 4), "u1")
    device[8:] = 180, 170, 160, 255
    assert not write_prints(tmp_path, device, press, Metadata(), AS_JPEG, ink_limit=300).notices


def test_rgb_jpeg_with_dirty_white(tmp_path):
    device = np.full((32, 32, 3), 255, "u1")
    device[5:20, 5:20] = 20, 30, 90
    assert codes(write_prints(tmp_path, device, SRGB, Metadata(), AS_JPEG)) == ["jpeg_white"]


def test_too_long_for_jpeg(tmp_path):
    with pytest.raises(InputError, match="65,500 pixels"):
        write_print(tmp_path / "print.jpg", np.zeros((1, 70_000, 3), "u1"), SRGB, Metadata())
    assert not list(tmp_path.iterdir())


def test_png_cannot_hold_cmyk(tmp_path, press):
    check_output_format(AS_PNG, RGB)
    with pytest.raises(InputError, match="PNG cannot hold CMYK"):
        check_output_format(AS_PNG, CMYK)
    with pytest.raises(InputError, match=r"in one of \.tif, \.jpg"):
        write_print(tmp_path / "print.png", inks(), press, Metadata())
    assert not list(tmp_path.iterdir())


def test_values_that_do_not_fit_the_profile(tmp_path, press):
    for device in (scene(), inks() / 255):
        with pytest.raises(ValueError, match="not device values"):
            write_prints(tmp_path, device, press, Metadata())


def test_a_failed_write_leaves_nothing_behind(tmp_path, monkeypatch):
    def disk_full(path, *arguments, **options):
        path.write_bytes(b"II*\0")
        raise OSError("no space left")

    monkeypatch.setattr(tifffile, "imwrite", disk_full)
    with pytest.raises(OSError, match="no space"):
        write_prints(tmp_path, scene(), SRGB, Metadata())
    assert not list(tmp_path.iterdir())


@given(
    shape=st.tuples(st.integers(1, 9), st.integers(1, 9), st.sampled_from([3, 4])),
    dtype=st.sampled_from(["u1", "u2"]),
    dpi=st.none() | st.integers(2, 30_000).map(float),
    notice=st.none() | st.text(st.characters(categories=["L", "N", "S"]), min_size=1),
    also=st.sampled_from(["jpeg", "png"]),
)
def test_what_is_written_reads_back(tmp_path_factory, shape, dtype, dpi, notice, also):
    device = noise(shape, dtype)[::-1]
    profile = builtin_profile("fogra39") if shape[2] == 4 else SRGB
    options = WriteOptions(output_format="jpeg" if shape[2] == 4 else also, dpi=dpi)
    files = write_prints(
        tmp_path_factory.mktemp("print"), device, profile, Metadata(copyright=notice), options
    )
    for path in files.paths:
        picture = read_picture(path)
        assert picture.lab.shape == (*shape[:2], 3) and picture.source.colour_origin == "embedded"
        assert (picture.metadata.dpi, picture.metadata.copyright) == (dpi and (dpi, dpi), notice)
        assert path.suffix == ".jpg" or distance(picture, true_lab(device, profile)).max() < 0.4


@pytest.mark.parametrize("shape", [(1, 1), (37, 21), (37, 21, 3), (700, 600, 3)])
def test_encode_png(shape):
    pixels = noise(shape)[:, ::-1]
    for srgb in (False, True):
        image = Image.open(io.BytesIO(encode_png(pixels, srgb=srgb)))
        assert np.array_equal(np.asarray(image), pixels) and ("srgb" in image.info) == srgb
    with pytest.raises(ValueError, match="uint8"):
        encode_png(pixels / 255)
