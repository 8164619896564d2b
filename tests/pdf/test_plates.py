"""Our plates, held to Ghostscript's."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from gamutfusion import PreflightOptions, preflight_pdf
from tests.pdf.making import SIZE, Maker, plates
from tests.pdf.scenes import SCENES, add_scene
from tests.support.outside import recent_ghostscript

pytestmark = pytest.mark.slow

APPROXIMATE = {"the group Knockout", "the group InGrey", "the group Open at half opacity"}


def own_plates(folder, report, page):
    """Each plate's coverage in percent, from the files that a job wrote."""
    return {
        ink: 100 - np.asarray(Image.open(folder / f"plate_{page}_{place}.png")) / 2.55
        for place, ink in enumerate(report.page_facts[page - 1].inks, 1)
    }


def share_alike(ours, theirs):
    """The percentage of the page, away from edges, on which every plate is within 4 points."""
    height, width = np.min([next(iter(each.values())).shape for each in (ours, theirs)], axis=0)
    is_edge, differs = np.zeros((2, height, width), bool)
    for ink in ours.keys() | theirs.keys():
        pair = [each.get(ink, np.zeros((height, width)))[:height, :width] for each in (ours, theirs)]
        differs |= np.abs(pair[0] - pair[1]) > 4
        for plate in pair:
            is_edge |= ndimage.maximum_filter(plate, 5) - ndimage.minimum_filter(plate, 5) > 10
    return 100 - 100 * differs[~is_edge].mean()


def share_like_ghostscript(path, report, page):
    """For a job that wrote its plates beside `path`. Ghostscript draws on the same pixels."""
    ours, (box, rotation) = (
        own_plates(path.parent, report, page),
        report.page_geometry[page - 1].model_dump(include={"box", "rotation"}).values(),
    )
    height, width = ours["Cyan"].shape
    across, down = np.roll(np.subtract(box[2:], box[:2]), rotation // 90)
    recent_ghostscript()
    return share_alike(
        ours, plates(path, page, f"{72 * width / across}x{72 * height / down}", "-dUseCropBox")
    )


@pytest.fixture(scope="module")
def scenes(tmp_path_factory):
    maker = Maker(tmp_path_factory.mktemp("scenes"))
    for code in SCENES.values():
        add_scene(maker, code)
    options = PreflightOptions(plates=True, preview_size=SIZE)
    return (path := maker.saved()), preflight_pdf(path, options=options, folder=maker.folder).report


@pytest.mark.parametrize("page, name", list(enumerate(SCENES, 1)), ids=SCENES)
def test_a_scene_has_ghostscripts_plates_or_says_that_it_may_not(page, name, scenes):
    path, report = scenes
    is_alike = share_like_ghostscript(path, report, page) > 99.7
    is_doubted = any((each.code, each.page) == ("plates_approximate", page) for each in report.findings)
    assert (is_alike, is_doubted) == (name not in APPROXIMATE, name in APPROXIMATE)
