"""Documents from real producers, checked with qpdf, Poppler and Ghostscript."""

import re
import subprocess

import numpy as np
import pikepdf
import pytest
from scipy import ndimage

from tests.pdf.making import Converted, rendered
from tests.pdf.test_plates import share_like_ghostscript
from tests.support.outside import program, shared
from tests.support.pictures import delta_e, lab_of, printed, profile

pytestmark = pytest.mark.slow

# Ghostscript misdraws these originals.
UNLIKE_GHOSTSCRIPT = {"blend-modes", "function-shading", "jpx-rgb", "layers"}
# PDFium draws a mesh in facets. On the other pages, faint edges or lines lie one pixel apart.
PLATES_DIFFER = {"cairo-inkscape-colour": {1}, "coons-mesh": {1}, "images-a": {2}, "quartz-blend-modes": {3}}


def text_of(path):
    return subprocess.run([program("pdftotext"), path, "-"], capture_output=True).stdout.split()


def rgb_in(path):
    """Every trace of RGB, found with no help from our own reader."""
    with pikepdf.open(path) as pdf:
        streams = [each for each in pdf.objects if isinstance(each, pikepdf.Stream)]
        drawn = list(pdf.pages) + [each for each in streams if "/BBox" in each]
        operators = [each for stream in drawn for each in pikepdf.parse_content_stream(stream, "rg RG")]
        objects = [each.stream_dict if isinstance(each, pikepdf.Stream) else each for each in pdf.objects]
        text = b" ".join(each.unparse(resolved=True) for each in objects if isinstance(each, pikepdf.Object))
        return operators + re.findall(rb"/DeviceRGB|/CalRGB|/N 3 (?!/Type /ObjStm)", text)


@pytest.mark.parametrize("part", range(4))
def test_each_document_stays_itself_and_has_no_rgb(part, tmp_path):
    documents, icc = sorted(shared("data/pdf").glob("*.pdf"))[part::4], profile("fogra39")
    assert len(documents) >= 9
    for source in documents:
        (folder := tmp_path / source.stem).mkdir()
        made = Converted(source, folder, icc, preset="consistent", plates=True, preview_size=1200)
        assert subprocess.run([program("qpdf"), "--check", made.path], capture_output=True).returncode == 0
        assert (text_of(made.path), rgb_in(made.path)) == (text_of(source), []), source.name
        assert made.report.pdfx == made.codes.isdisjoint(("font_not_embedded", "font_faulty")), source.name
        assert "appearance_changed" not in made.codes, source.name
        pages = range(1, made.report.pages + 1)
        shares = {page: share_like_ghostscript(made.path, made.report, page) for page in pages}
        assert {page for page in pages if shares[page] < 99.7} <= PLATES_DIFFER.get(source.stem, set()), (
            source.name,
            shares,
        )
        assert min(shares.values()) > 98, source.name
        inks = made.cmyk(dpi=40)
        if "total_ink" not in made.codes:
            assert inks.sum(axis=2).max() <= 331, source.name
        if source.stem not in UNLIKE_GHOSTSCRIPT and "spot_colour" not in made.codes:
            tones = lab_of(rendered(source, folder, dpi=40))[..., 0], printed(inks / 100, icc)[..., 0]
            assert np.percentile(np.abs(ndimage.uniform_filter(tones[0] - tones[1], 5)), 99) < 25, source.name


def test_each_cell_of_the_image_chart(tmp_path):
    made, icc = Converted(shared("data/pdf/images-a.pdf"), tmp_path, "newsprint"), profile("newsprint")
    lab = printed(made.cmyk(dpi=162)[::-1] / 100, icc)

    def cell(column, row, left=0, right=80):
        return lab[int(2.25 * (132 - 100 * row)) :][:105, int(2.25 * (10 + 100 * column + left)) :][
            :, : int(2.25 * (right - left)) - 2
        ]

    # In the original, the last two cells already differ from the first by 4.0 and 8.7.
    for column, most in {1: 0.5, 2: 0.5, 3: 1, 4: 5, 5: 7.5}.items():
        assert delta_e(cell(column, 0), cell(0, 0)).mean() < most
    assert delta_e(cell(1, 1), cell(2, 1)).mean() < 1.5
    assert delta_e(cell(0, 1, 0, 8), cell(1, 1, 0, 8)).max() < 1
    assert delta_e(cell(3, 1, 1, 6), lab[45, 720]).max() < 2
    # Lightness is not linear in the values, so a negative is no exact mirror of its picture.
    assert np.corrcoef(cell(4, 1)[..., 0].ravel(), cell(0, 0)[..., 0].ravel())[0, 1] < -0.88
    tiles = printed(made.cmyk(2, dpi=300) / 100, icc)
    steps = delta_e(tiles[:, 1:], tiles[:, :-1]).mean(axis=0)
    assert steps[149::150].mean() < 1.2 * steps[[147, 151, 297, 301, 447, 451]].mean()
