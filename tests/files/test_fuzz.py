"""A mutated file gives a sound picture or an InputError, and nothing else.

GAMUTFUSION_FUZZ_ROUNDS sets the number of mutants of each file, for a longer run.
"""

import os
import random
import zlib
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from gamutfusion.errors import InputError
from gamutfusion.files.header import read_header
from gamutfusion.files.options import ReadOptions, WriteOptions
from gamutfusion.files.reader import read_picture, unflattened
from tests.files import variants
from tests.files.labelled import IPTC, RESOURCES, XMP, labelled_jpeg, photoshop_segment
from tests.files.making import (
    SRGB,
    dot_gain_profile,
    exif,
    jpeg,
    linear_table_profile,
    old_style_tiff,
    pillow,
    png,
    psd,
    scene,
    tiff,
    write_prints,
)

UNUSUAL = Path(__file__).parents[1] / "fixtures" / "unusual"
ROUNDS = int(os.environ.get("GAMUTFUSION_FUZZ_ROUNDS", "60"))
EXIF = exif(orientation=6, artist="Studio", x_dpi=300.0)
SMALL = scene(8, 8)
EDGES = [b"\0", b"\1", b"\xff", b"\0\0\0\0", b"\xff\xff\xff\xff", b"\x7f\xff\xff\xff", b"\x80\0", b"\0\0\0\1"]


def animation(kind):
    # Pillow's AVIF encoder crashes on an animation with EXIF.
    labels = b"" if kind == "AVIF" else EXIF
    return pillow(SMALL, kind, save_all=True, append_images=[Image.fromarray(SMALL[::-1])], exif=labels)


def colour_tags():
    primaries = (64, 100, 33, 100, 21, 100, 71, 100, 15, 100, 6, 100)
    return [
        (319, "2I", 6, primaries),
        (301, "H", 4, (0, 9, 99, 999)),
        (274, "H", 1, 6),
        (315, "s", 0, "Studio"),
    ]


FILES = (
    variants.EXACT
    | variants.LOSSY
    | {
        "labelled jpeg": labelled_jpeg,
        **{
            name: (UNUSUAL / name).read_bytes
            for name in (
                "p3_no_colr.avif",
                "lab_jpeg_grey.tif",
                "planar_jpeg_rgb.tif",
                "bytes_before_eoi.jpg",
                "camera_cm.tif",
            )
        },
        "labelled png": lambda: png(
            SMALL,
            gAMA=b"\0\1\0\0",
            cICP=b"\x0c\x0d\0\0",
            eXIf=EXIF[6:],
            pHYs=b"\0\0\1\0" * 2 + b"\1",
            zTXt=b"Author\0\0" + zlib.compress(b"A"),
        ),
        "labelled tiff": lambda: tiff(SMALL, extratags=colour_tags()),
        "palette tiff": lambda: pillow(Image.fromarray(SMALL).quantize(), "TIFF"),
        "fax tiff": lambda: pillow(scene()[..., 2] > 127, "TIFF", compression="group4"),
        "alpha tiff": lambda: tiff(variants.opaque(), extrasamples=["assocalpha"]),
        "old-style jpeg tiff": lambda: old_style_tiff(jpeg(SMALL)),
        "cut-out tiff": lambda: tiff(np.dstack([SMALL, SMALL[..., 0]]), extrasamples=["assocalpha"]),
        "cut-out psd": lambda: psd(np.dstack([SMALL, SMALL[..., 0]]), 3, layers=-1),
        "labelled psd": lambda: psd(
            variants.opaque()[:8, :8], 3, resources=RESOURCES, layers=-1, packed=True
        ),
        **{
            f"animated {kind}": lambda kind=kind: animation(kind)
            for kind in ("GIF", "PNG", "WEBP", "AVIF", "MPO")
        },
    }
)
# Blocks are mutated inside a sound file, so that no mutant stops at the container.
BLOCKS = {
    "exif": (EXIF, lambda block: jpeg(SMALL, exif=block)),
    "xmp": (XMP, lambda block: jpeg(SMALL, xmp=block)),
    "iptc": (IPTC, lambda block: tiff(SMALL, extratags=[(33723, "B", len(block), block)])),
    "resources": (RESOURCES, lambda block: jpeg(SMALL, exif=EXIF, extra=photoshop_segment(block))),
    "matrix profile": (SRGB, lambda block: tiff(SMALL, iccprofile=block)),
    "grey profile": (dot_gain_profile(), lambda block: tiff(SMALL[..., 0], "minisblack", iccprofile=block)),
    "chromaticities": (
        np.array([31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000], ">u4").tobytes(),
        lambda block: png(SMALL, cHRM=block),
    ),
    "table profile": (linear_table_profile(), lambda block: tiff(SMALL, iccprofile=block)),
}


def mutated(data, rng):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 4])):
        # Structure crowds at the start.
        at = rng.randrange(min(len(data), rng.choice([64, 300, 1000, len(data)])))
        new = rng.choice([*EDGES, *[rng.randbytes(1), bytes([data[at] ^ 1 << rng.randrange(8)])] * 4])
        data[at : at + rng.choice([len(new)] * 10 + [0, 9])] = new
    return bytes(data[: rng.randrange(1, len(data) + 1)] if rng.random() < 0.05 else data)


def with_checksums(data):
    """Otherwise nearly every mutant of a PNG would stop at its checksum."""
    data, at = bytearray(data), 8
    while data.startswith(b"\x89PNG") and (end := at + 8 + int.from_bytes(data[at : at + 4])) + 4 <= len(
        data
    ):
        data[end : end + 4] = zlib.crc32(data[at + 4 : end]).to_bytes(4)
        at = end + 4
    return data


def sound_or_refused(path, page=None):
    try:
        header = read_header(path, page=page, max_pixels=100_000)
        picture = read_picture(path, ReadOptions(page=page), max_pixels=100_000)
    except InputError as error:
        assert error.code and error.detail.endswith(".")
        return None
    assert picture.lab.shape == (header.height, header.width, 3) and np.abs(picture.lab).max() < 1000
    assert np.abs(unflattened(picture).lab).max() < 1000
    picture.source.model_dump_json()
    return picture


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", FILES)
def test_mutated_files(saved, name):
    data, rng = FILES[name](), random.Random(name)
    page = 2 if name.startswith("animated") else None
    assert sound_or_refused(saved(data), page)
    for _ in range(ROUNDS):
        sound_or_refused(saved(with_checksums(mutated(data, rng))), page)


@pytest.mark.parametrize("name", BLOCKS)
@pytest.mark.slow
def test_mutated_blocks(saved, tmp_path, name):
    (block, wrap), rng = BLOCKS[name], random.Random(name)
    assert sound_or_refused(saved(wrap(block)))
    for _ in range(ROUNDS // 4 if name == "table profile" else ROUNDS * 3):
        picture = sound_or_refused(saved(wrap(mutated(block, rng))))
        if name in ("exif", "xmp", "iptc", "resources"):
            # Bad metadata never costs the picture, and what is left of it can be written.
            options = WriteOptions(output_format=rng.choice(["jpeg", "png"]))
            assert len(write_prints(tmp_path, SMALL, SRGB, picture.metadata, options).paths) == 2
