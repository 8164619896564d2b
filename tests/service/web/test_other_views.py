"""Assessment, viewing distance and the blind test, in Chromium."""

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support.browser import (
    MARKUP,
    button,
    choose,
    choose_several,
    fits_a_phone,
    newest_jobs,
    on_stage,
    show,
    submit,
)
from tests.support.client import encoded, photo, photo_pixels
from tests.support.processes import until

pytestmark = pytest.mark.slow

_CHECKSUM = """(image) => {
    const context = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.naturalWidth, image.naturalHeight);
    return data.reduce((sum, level, at) => sum + (at % 4 < 3 ? level : 0), 0);
}"""


def test_an_assessment_gives_a_verdict_and_heat_maps(page):
    view = show(page, "Assess")
    choose(view, "reference", photo(), MARKUP)
    choose(view, "test", encoded(photo_pixels() // 2), MARKUP)
    submit(view, "Assess")
    expect(view.get_by_text("Fail.")).to_be_visible()
    expect(view.get_by_text("above the limit of 3")).to_be_visible()
    button(view, "Colour error").click()
    expect(view.get_by_alt_text("Heat map of ΔE00")).to_be_visible()
    assert view.locator("img").count() == 1 and fits_a_phone(page)

    choose(view, "test", photo())
    submit(view, "Assess")
    expect(view.get_by_text("Pass.")).to_be_visible()
    choose(view, "test", photo(60, 40))
    submit(view, "Assess")
    expect(view.locator("form .note.error")).to_contain_text("60")


def test_an_assessment_outlines_a_defect_where_it_is(page):
    spoilt = photo_pixels(240, 160)
    spoilt[100:112, 60:80] = 0, 255, 0
    view = show(page, "Assess")
    choose(view, "reference", photo(240, 160))
    choose(view, "test", encoded(spoilt))
    submit(view, "Assess")
    expect(view.get_by_text("Needs approval.")).to_be_visible()
    view.get_by_label("Defects ≤").fill("0")
    submit(view, "Assess")
    expect(view.get_by_text("Fail.")).to_be_visible()
    expect(view.get_by_role("row").filter(has_text="x 60, y 100")).to_contain_text("20 × 12")
    whole, outline = (view.locator(each).bounding_box() for each in ("img", ".outline"))
    place = [outline["x"] - whole["x"], outline["y"] - whole["y"], outline["width"], outline["height"]]
    assert np.multiply(place, 240 / whole["width"]) == pytest.approx([60, 100, 20, 12], abs=0.5)
    assert fits_a_phone(page)


def test_warnings_of_the_other_views_offer_their_option(page):
    view = show(page, "Assess")
    choose(view, "reference", photo(240, 160))
    choose(view, "test", encoded(np.roll(photo_pixels(240, 160), 3, axis=1)))
    submit(view, "Assess")
    expect(view.get_by_text("Fail.")).to_be_visible()
    submit(view, "Run again with “Align the pictures”")
    expect(view.get_by_text("Pass.")).to_be_visible()
    view.get_by_role("checkbox", name="Align the pictures").check()
    submit(view, "Assess")
    expect(view.get_by_text("Pass.")).to_be_visible()

    view = show(page, "Distance")
    choose(view, "image", photo())
    submit(view, "Simulate")
    view.locator(".note").get_by_label("Pixels per inch").fill("100")
    submit(view, "Run again")
    expect(view.get_by_text("3.0 × 2.0 cm")).to_be_visible()


def test_two_distances_stand_side_by_side(page, site):
    view = show(page, "Distance")
    choose(view, "image", photo(), MARKUP)
    view.get_by_label("Far").fill("5")
    view.get_by_label("pixels per inch").fill("100")
    submit(view, "Simulate")
    expect(view.get_by_text("3.0 × 2.0 cm")).to_be_visible()
    jobs = newest_jobs(site.client, 2)
    assert [job["options"]["distance_m"] for job in jobs] == [0.3, 5]
    near, far = (site.client.pixels(job, "simulated.png") for job in jobs)
    button(view, "1:1").click()
    assert (on_stage(view, near.shape) == np.hstack([near[:, :60], far[:, 60:]])).all()
    button(view, "What is lost").click()
    until(lambda: (on_stage(view, near.shape)[:, 60:] != far[:, 60:]).any(), 20)
    assert fits_a_phone(page)


def test_the_blind_test_credits_the_picture_that_was_chosen(page, site):
    expect(show(page, "Blind test").get_by_text("Convert a picture")).to_be_visible()
    view = show(page, "Picture")
    choose(view, "image", photo(), MARKUP)
    submit(view, "Convert")
    jobs = newest_jobs(site.client, 3)
    favourite = site.client.pixels(jobs[2], "proof.png").sum()
    view = show(page, "Blind test")
    button(view, "Start").click()

    for number in (1, 2, 3):
        expect(view.get_by_text(f"Pair {number} of 3")).to_be_visible()
        assert not any(word in view.inner_html() for word in ("ICC", "gamutfusion", jobs[0]["id"]))
        left, between, right = (image.evaluate(_CHECKSUM) for image in view.locator("img").all())
        assert between == site.client.pixels(jobs[0], "original.png").sum() and fits_a_phone(page)
        page.keyboard.press({left: "ArrowLeft", right: "ArrowRight"}.get(favourite, "ArrowDown"))
    expect(view.get_by_text("3 choices on 1 picture, with 1 tie")).to_be_visible()
    expect(view.get_by_text("ICC perceptual leads, but")).to_be_visible()
    expect(view.get_by_role("row").nth(1)).to_contain_text("2 of 2")
    assert fits_a_phone(page)

    on_the_left = set()

    def every_version_has_been_on_the_left():
        button(view, "Start" if on_the_left else "Test again").click()
        on_the_left.add(view.get_by_alt_text("A", exact=True).evaluate(_CHECKSUM))
        button(view, "Finish now").click()
        return len(on_the_left) == 3

    until(every_version_has_been_on_the_left)


def test_a_study_of_nothing_but_ties_names_no_winner(page):
    view = show(page, "Picture")
    choose(view, "image", photo())
    submit(view, "Convert")
    view = show(page, "Blind test")
    button(view, "Start").click()
    expect(view.get_by_text("Pair 1 of 3")).to_be_visible()
    button(view, "↓ No difference").click()
    button(view, "Finish now").click()
    expect(view.get_by_text("no version ahead")).to_be_visible()


def test_the_blind_test_takes_a_batch_gets_past_a_lost_picture_and_outlasts_a_reload(page, site):
    view = show(page, "Picture")
    choose_several(view, "image", [("one.png", photo()), ("two.png", photo(60, 40))])
    submit(view, "Convert")
    view = show(page, "Blind test")
    button(view, "Start").click()
    expect(view.get_by_text("Pair 1 of 6")).to_be_visible()
    page.route("**/original.png", lambda route: route.abort())
    page.keyboard.press("ArrowLeft")
    button(view, "Skip this pair").click()
    expect(view.get_by_text("Pair 3 of 6")).to_be_visible()
    page.unroute("**/original.png")
    button(view, "Try again").click()
    expect(view.get_by_alt_text("Original")).to_be_visible()
    page.keyboard.press("ArrowRight")

    page.reload()
    button(view, "Go on from your 2 choices").click()
    expect(view.get_by_text("Pair 4 of 6")).to_be_visible()
    button(view, "Finish now").click()
    expect(view.get_by_text("2 choices on")).to_be_visible()
