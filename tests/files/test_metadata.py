import re

import numpy as np
import pytest

from gamutfusion.files.options import WriteOptions
from gamutfusion.files.picture import Metadata
from tests.files.labelled import CORNERS, IPTC, NOTICE, RESOURCES, XMP, labelled_jpeg, photoshop_segment
from tests.files.making import (
    SRGB,
    codes,
    exif,
    exiftool,
    inks,
    jpeg,
    pillow,
    png,
    psd,
    resource,
    run,
    scene,
    tiff,
    write_prints,
)

AS_JPEG, AS_PNG = WriteOptions(output_format="jpeg"), WriteOptions(output_format="png")


def test_resolution_is_found_in_every_format(read):
    files = [pillow(scene(), kind, dpi=(300, 150)) for kind in ("JPEG", "PNG", "TIFF", "BMP")]
    files += [pillow(scene(), kind, exif=exif(x_dpi=300.0, y_dpi=150.0)) for kind in ("JPEG", "WEBP", "AVIF")]
    files.append(tiff(scene(), resolution=(300 / 2.54, 150 / 2.54), resolutionunit="centimeter"))
    files.append(psd(scene(), 3, resources=resource(1005, bytes.fromhex("012c0000000100010096000000010001"))))
    files.append(jpeg(scene(), dpi=(72, 72), exif=exif(x_dpi=300.0, y_dpi=150.0)))
    assert [read(data).metadata.dpi for data in files] == [(300, 150)] * len(files)
    assert [read(save(scene())).metadata for save in (png, tiff, jpeg)] == [Metadata()] * 3


def test_oblong_pixels_without_a_resolution(read):
    assert codes(read(png(scene(), pHYs=b"\0\0\0\1\0\0\0\4\0"))) == ["pixels_not_square"]


def test_a_rights_notice_is_found_wherever_it_is(read, saved):
    only_iptc = jpeg(scene(), extra=photoshop_segment(resource(1028, IPTC)))
    files = [
        only_iptc,
        run("convert", f"jpeg:{saved(only_iptc)}", "png:-").stdout,
        jpeg(scene(), exif=exif(copyright=NOTICE.encode())),
        *(pillow(scene(), kind, xmp=XMP) for kind in ("JPEG", "WEBP", "AVIF")),
        png(scene(), iTXt=b"XML:com.adobe.xmp" + bytes(5) + XMP),
        png(scene(), iTXt=b"Copyright" + bytes(5) + NOTICE.encode()),
        tiff(scene(), extratags=[(33723, "B", len(IPTC), IPTC)]),
        tiff(scene(), extratags=[(700, "B", len(XMP), XMP)]),
        psd(scene(), 3, resources=RESOURCES),
    ]
    assert [read(data).metadata.copyright for data in files] == [NOTICE] * len(files)
    assert read(png(scene(), tEXt=b"Copyright\0\xa9 Latin")).metadata.copyright == "© Latin"


def test_metadata_reaches_the_press_files(read, tmp_path, press):
    metadata = read(labelled_jpeg(orientation=6)).metadata
    files = write_prints(tmp_path, inks(), press, metadata, AS_JPEG)
    for tags in exiftool(*files.paths):
        assert tags["IFD0:Copyright"] == tags["IPTC:CopyrightNotice"] == tags["XMP-dc:Rights"] == NOTICE
        assert (tags["IFD0:Artist"], tags["XMP-photoshop:Credit"]) == ("Studio", "Agency")
        assert (tags["IFD0:XResolution"], tags["IFD0:YResolution"], tags["IFD0:ResolutionUnit"]) == (
            150,
            300,
            2,
        )
        assert tags["Photoshop:ClippingPathName"] == "Outline" and tags["IFD0:Orientation"] == 1
        assert not [name for name in tags if re.search("GPS|XMP-tiff|ICCProfileName|Thumbnail|Warning", name)]


@pytest.mark.parametrize("orientation", range(1, 9))
def test_clipping_paths_turn_with_the_pixels(read, tmp_path, orientation):
    """ImageMagick reads the path back; each corner must still lie on the colour that it lay on."""
    picture = read(labelled_jpeg(orientation))
    height, width = picture.lab.shape[:2]
    (path,) = write_prints(tmp_path, np.zeros((height, width, 3), "u1"), SRGB, picture.metadata).paths
    drawing = run("identify", "-format", "%[8BIM:1999,2998:#1]", path).stdout.decode()
    points = re.findall(r"[ML] ([\d.]+)[ ,]([\d.]+)", drawing)[:3]
    stored = read(labelled_jpeg()).lab
    for (x, y), (across, down) in zip(points, CORNERS, strict=True):
        before = stored[int(down * 40), int(across * 56)]
        assert np.allclose(picture.lab[int(float(y)), int(float(x))], before, atol=0.001)


def test_png_says_what_it_cannot_carry(read, tmp_path):
    files = write_prints(tmp_path, scene(), SRGB, read(labelled_jpeg()).metadata, AS_PNG)
    (tags,) = exiftool(files.paths[1])
    assert tags["PNG:Copyright"] == tags["XMP-dc:Rights"] == NOTICE
    assert (tags["PNG-pHYs:PixelsPerUnitX"], tags["PNG-pHYs:PixelsPerUnitY"]) == (11811, 5906)
    assert codes(files) == ["metadata_dropped"] and "clipping paths" in files.notices[0].detail


def test_blocks_larger_than_a_jpeg_segment(read, tmp_path):
    metadata = Metadata(xmp=b" " * 70_000, paths=resource(2000, bytes(26 * 6000), b"Long"))
    files = write_prints(tmp_path, scene(), SRGB, metadata, AS_JPEG)
    assert codes(files) == ["metadata_dropped"] and "XMP" in files.notices[0].detail
    assert read(files.paths[1].read_bytes()).metadata.paths == metadata.paths


@pytest.mark.parametrize(
    "options",
    [
        {"xmp": XMP[:300]},
        {"xmp": b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'},
        {"xmp": b"<a>" * 2000 + b"</a>" * 2000},
        {"exif": exif(orientation=6)[:20]},
        {"extra": photoshop_segment(RESOURCES[:-30])},
        {"extra": photoshop_segment(resource(1028, IPTC[:-3]))},
    ],
    ids=["xmp", "entities", "nesting", "exif", "resources", "iptc"],
)
def test_damaged_metadata_is_a_warning(read, options):
    assert codes(read(jpeg(scene(), **options))) == ["metadata_dropped"]
