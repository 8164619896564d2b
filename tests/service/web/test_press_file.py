"""The page's readers of TIFF and ICC, against tifffile and LittleCMS."""

import base64
import io
import json
import struct

import imagecodecs
import numpy as np
import pytest
import tifffile

from gamutfusion.colour.icc_writer import grey_profile
from tests.support.browser import visiting
from tests.support.pictures import RGB_PRINTER, SRGB, profile

pytestmark = pytest.mark.slow

_BYTES = "Uint8Array.from(atob(file), (letter) => letter.charCodeAt(0))"
_READ = f"""async (file) => {{
    const bytes = {_BYTES};
    const [{{ openTiff }}, {{ overviewOf }}] = await Promise.all(
        [import("./web/press/tiff.js"), import("./web/press/overview.js")]);
    const tiff = await openTiff(async (start, length) => bytes.slice(start, start + length));
    const block = await tiff.block({{ left: 2040, top: 3, width: 30, height: tiff.height - 3 }});
    const whole = await overviewOf(tiff, {{ signal: new AbortController().signal, onProgress() {{}} }});
    const counts = Object.entries(whole.histogram).filter(([, count]) => count);
    return JSON.stringify([[...block.samples], [...whole.samples], [...whole.peaks], counts, whole.highest]);
}}"""
_PROOF = f"""async ([file, samples, channels, full]) => {{
    const colouring = (await import("./web/press/icc.js")).proofing({_BYTES}, full);
    const colours = [];
    for (let at = 0; at < samples.length; at += channels) colouring(samples, at, colours, colours.length);
    return colours;
}}"""


@pytest.fixture(scope="module")
def tab(browser, site):
    with visiting(browser, site.client.address) as page:
        page.goto(site.client.address)
        yield page


def with_strips_reversed(data):
    """The same TIFF with its strips at the end, last first, and with gaps between them."""
    file = io.BytesIO(data)
    with tifffile.TiffFile(file) as tiff:
        page, offsets = tiff.pages.first, []
        for start, count in reversed(list(zip(page.dataoffsets, page.databytecounts, strict=True))):
            offsets.insert(0, file.seek(0, io.SEEK_END) + 5001 * (len(offsets) % 2))
            file.seek(offsets[0])
            file.write(data[start : start + count])
        page.tags["StripOffsets"].overwrite(offsets, dtype=16 if tiff.is_bigtiff else 4)
    return file.getvalue()


@pytest.mark.parametrize(
    ("photometric", "channels", "sample", "compression", "strip_rows", "bigtiff"),
    [
        ("separated", 4, "u1", "adobe_deflate", 2, False),
        ("separated", 5, "u2", "lzw", 4, True),
        ("separated", 4, "u1", "lzw", 99, False),
        ("rgb", 3, "u2", None, 1, False),
        ("rgb", 4, "u1", "adobe_deflate", 99, True),
        ("minisblack", 1, "u2", "adobe_deflate", 3, False),
        ("minisblack", 2, "u1", "lzw", 5, False),
    ],
)
def test_any_layout_of_strips_is_read(tab, photometric, channels, sample, compression, strip_rows, bigtiff):
    pixels = np.random.default_rng(0).integers(0, np.iinfo(sample).max, (11, 2101, channels), sample, True)
    pixels[:, 500:1500] = pixels[:, :1]
    file = io.BytesIO()
    tifffile.imwrite(
        file,
        pixels.squeeze(),
        photometric=photometric,
        planarconfig="contig",
        extrasamples=["unassalpha"] * (channels - {"separated": 4, "rgb": 3, "minisblack": 1}[photometric]),
        compression=compression,
        predictor=bool(compression),
        rowsperstrip=strip_rows,
        bigtiff=bigtiff,
    )
    data = with_strips_reversed(file.getvalue())
    assert (tifffile.imread(io.BytesIO(data)) == pixels.squeeze()).all()
    block, means, peaks, counts, highest = json.loads(tab.evaluate(_READ, base64.b64encode(data).decode()))
    assert block == pixels[3:, 2040:2070].ravel().tolist()
    blocks = np.pad(pixels, ((0, 1), (0, 1), (0, 0)), "edge").reshape(6, 2, 1051, 2, channels)
    assert np.abs(means - blocks.mean((1, 3)).ravel()).max() <= 0.5
    if photometric == "separated":
        totals = pixels[..., :4].sum(-1)
        assert peaks == blocks[..., :4].sum(-1).max((1, 3)).ravel().tolist()
        assert (np.unique(totals, return_counts=True) == np.array(counts, int).T).all()
        assert highest[::-1] == list(divmod(totals.argmax(), 2101))


def _fixed(*values):
    return np.rint(np.array(values) * 65536).astype(">i4").tobytes()


def _words(values):
    return np.rint(np.asarray(values) * 65535).astype(">u2").tobytes()


def _printer(spaces, name, tag):
    header = b"\4\x20\0\0prtr" + spaces + bytes(12) + b"acsp" + bytes(28) + _fixed(0.9642, 1, 0.8249)
    start = (struct.pack(">I4x", 144 + len(tag)) + header).ljust(128, b"\0")
    return start + struct.pack(">I4sII", 1, name, 144, len(tag)) + tag


def _rare_profiles():
    """Valid forms of table that none of the real profiles has."""
    nodes, ramp = np.random.default_rng(0).uniform(0.3, 0.6, 81), np.linspace(0, 1, 256) ** 1.3
    start = bytes([0, 0, 0, 0, 3, 3, 3, 0]) + _fixed(*np.eye(3).ravel())
    tables = np.concatenate([*[ramp] * 3, nodes, *[ramp**0.7] * 3])
    gamma = b"curv" + struct.pack(">4xIH2x", 1, 300)

    def formula(kind, *numbers):
        return b"para" + struct.pack(">4xH2x", kind) + _fixed(*numbers)

    parts = [
        gamma + formula(0, 0.9) + b"curv" + bytes(8),
        _fixed(0.9, 0.1, 0, 0, 1, 0, 0.1, 0, 0.8, 0.05, 0, 0.02),
        formula(1, 1.1, 1.1, -0.1) + formula(2, 1.2, 0.9, -0.1, 0.1) + formula(3, 1.1, 0.9, 0.1, 1, 0.4),
        bytes([2, 3, 4]).ljust(16, b"\0") + b"\2\0\0\0" + _words(nodes[:72]),
        formula(4, 2, 0.8, 0.1, 0.5, 0.3, 0.05, 0.01)
        + b"curv"
        + struct.pack(">4xI", 3)
        + _words([0, 0.3, 1, 0])
        + gamma,
    ]
    offsets = np.cumsum([32, *map(len, parts[:-1])]).astype(">u4").tobytes()
    return {
        "8-bit table": _printer(
            b"RGB Lab ", b"A2B1", b"mft1" + start + np.rint(255 * tables).astype("u1").tobytes()
        ),
        "XYZ table": _printer(b"RGB XYZ ", b"A2B0", b"mft2" + start + b"\1\0\1\0" + _words(tables)),
        "curves and matrix": _printer(
            b"RGB Lab ", b"A2B1", b"mAB \0\0\0\0\3\3\0\0" + offsets + b"".join(parts)
        ),
        "grey table": _printer(
            b"GRAYLab ",
            b"A2B1",
            b"mft2\0\0\0\0\1\3\3\0" + start[8:] + b"\0\2\0\2" + _words([0, 1, *nodes[:9], *[0, 1] * 3]),
        ),
        "grey lightness": _printer(b"GRAYLab ", b"kTRC", gamma),
        "one ink": grey_profile("One ink", 0.02 + 0.98 * ramp, (0.9, 0.93, 0.8)),
    }


@pytest.mark.parametrize("name", ["fogra39", "SWOP2013C3_CRPC5", RGB_PRINTER, *_rare_profiles()])
def test_device_values_get_the_colours_of_littlecms(tab, name):
    icc = _rare_profiles().get(name) or profile(name)
    space = icc[16:20].decode().strip().lower()
    channels, full = {"cmyk": 4, "rgb": 3, "gray": 1}[space], 255 if name == "fogra39" else 65535
    device = np.rint(np.random.default_rng(0).uniform(-0.2, 1.2, (1, 500, channels)).clip(0, 1) * full)
    given = (device * ((100 if space == "cmyk" else 1) / full)).astype("f4")
    expected = imagecodecs.cms_transform(
        given[..., 0] if channels == 1 else given,
        icc,
        SRGB,
        colorspace=space,
        outcolorspace="rgb",
        outdtype="f4",
        intent=1,
    )
    found = tab.evaluate(_PROOF, [base64.b64encode(icc).decode(), device.ravel().tolist(), channels, full])
    assert np.abs(found - 255 * expected.clip(0, 1).ravel()).max() <= 1.5
