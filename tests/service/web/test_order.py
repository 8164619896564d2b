"""The Order view: a product, one state, the downloads, and a folder of orders."""

import io
import zipfile

import pikepdf
import pytest
from playwright.sync_api import expect

from tests.pdf.making import SAMPLES, Maker
from tests.support.browser import (
    button,
    choose,
    downloaded,
    enter_key,
    newest_jobs,
    ordered,
    row,
    show,
    state,
    submit,
    tab_to,
    visiting,
)
from tests.support.client import encoded, photo, photo_pixels

pytestmark = pytest.mark.slow

LETTER = (SAMPLES / "letter_for_a4.pdf").read_bytes()


def a5(folder, code="1 0 0 rg 50 50 99 99 re f"):
    return Maker(folder).page(code, entries="/MediaBox[0 0 419.53 595.28]").saved().read_bytes()


def test_an_order_is_rejected_mended_and_downloaded_by_keyboard_on_a_phone(browser, site, tmp_path):
    with visiting(browser, site.client.address, viewport={"width": 380, "height": 760}) as page:
        # It is set up early, since a key press can overtake the start of the listening.
        file = {"name": "sale.pdf", "mimeType": "application/pdf", "buffer": LETTER}
        page.on("filechooser", lambda chooser: chooser.set_files(file))
        page.goto(site.client.address)
        enter_key(page, site.key)
        expect(page.get_by_role("dialog")).to_be_hidden()
        view = page.get_by_role("region", name="Order", exact=True)
        tab_to(page, "Customer’s file")
        page.keyboard.press("Enter")
        expect(view.get_by_text("sale.pdf")).to_be_visible()
        tab_to(page, "Product")
        page.keyboard.type("flyer")
        expect(view.get_by_label("Size, mm")).to_have_value("A5")
        tab_to(page, "Finish order")
        page.keyboard.press("Enter")
        expect(view.get_by_role("progressbar", name="sale.pdf")).to_be_in_viewport()
        expect(state(view)).to_have_text("Rejected")
        expect(state(view)).to_be_in_viewport()
        expect(row(view, "sale.pdf")).to_contain_text("RejectedWrong size")
        assert page.evaluate("document.documentElement.scrollWidth") <= 380

        def saved(name):
            tab_to(page, name)
            with page.expect_download() as download:
                page.keyboard.press("Enter")
            return download.value.suggested_filename, download.value.path().read_bytes()

        (job,) = newest_jobs(site.client, 1)
        assert (job["preset"], job["label"]) == ("flyer-a5", "sale.pdf")
        assert saved("Download the report") == ("sale-report.pdf", site.client.download(job, "report.pdf"))
        assert saved("Download the press file")[0] == "sale-fogra39-REJECTED.pdf"
        tab_to(page, "Run again with “If the size differs: Fill and crop”")
        page.keyboard.press("Enter")
        expect(view.locator("dl")).to_contain_text("148 × 210 mm")
        (job,) = newest_jobs(site.client, 1)
        expect(state(view)).to_have_text({"ready": "Ready"}.get(job["result"]["outcome"], "Needs approval"))
        assert saved("Download the press file") == (
            "sale-fogra39.pdf",
            site.client.download(job, "print.pdf"),
        )


def test_a_failed_check_is_never_ready_and_keeps_the_press_file(page, site, tmp_path):
    view = ordered(page, a5(tmp_path), product="A5 flyer", action="Check only")
    expect(state(view)).to_have_text("Rejected")
    expect(view.locator(".findings li").first).to_contain_text("Error RGB content")
    assert "Ready" not in view.inner_text() and button(view, "Download the press file").count() == 0

    submit(view, "Finish this order")
    expect(state(view)).to_have_text("Ready")
    (job,) = newest_jobs(site.client, 1)
    assert [job["options"][name] for name in ("trim_size", "bleed", "safe_margin")] == [[148, 210], 3, 3]
    ordered(page, site.client.download(job, "print.pdf"), "print.pdf", action="Check only")
    expect(state(view)).to_have_text("Ready")
    button(view.get_by_role("list", name="Ready"), "flyer.pdf").click()
    assert downloaded(view, "Download the press file").path().read_bytes() == site.client.download(
        job, "print.pdf"
    )


def test_a_product_fills_the_form_and_only_what_is_changed_overrides_it(page, site):
    view = show(page, "Order")
    view.get_by_label("Product").select_option("book-interior")
    view.get_by_text("Colour and output").click()
    expect(view.get_by_label("One ink")).to_be_checked()
    expect(view.get_by_label("Press profile")).to_have_value("swop")
    view.get_by_label("Product").select_option("A4 sheet")
    expect(view.get_by_label("Press profile")).to_have_value("fogra39")
    view.get_by_label("Product").select_option("business-card")
    expect(view.get_by_label("One ink")).not_to_be_checked()
    expect(view.get_by_label("Size, mm")).to_have_value("85 × 55")
    view.get_by_label("Spot inks").select_option("Keep")
    view.get_by_label("Ink limit").fill("390")
    view.get_by_label("Small black").select_option("Knocks out")
    ordered(page, photo(), "photo.png")
    settings = "business-card · fogra39 · Ink limit: 330% · Small black: Knocks out · Spot inks: Keep"
    expect(view.locator(".title .hint")).to_have_text(f"PDF/X-4 · 1 page · {settings}")
    (job,) = newest_jobs(site.client, 1)
    assert [each["fix"] for each in job["warnings"] if each["code"] == "preset_overridden"] == [
        {"spots": "convert"}
    ]
    assert job["options"]["overprint_black"] is False


@pytest.mark.parametrize("is_dropped", [True, False])
def test_a_folder_gives_a_list_by_outcome_and_only_ready_files_are_ticked(page, tmp_path, is_dropped):
    files = {
        "1/flyer.pdf": a5(tmp_path),
        "2/flyer.pdf": LETTER,
        "thin.pdf": a5(tmp_path, "0.05 w 50 50 m 99 99 l S"),
        "notes.txt": b"\0no PDF",
        "1/.DS_Store": b"\0",
    }
    for name, data in files.items():
        (path := tmp_path / "orders" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    view = show(page, "Order")
    if is_dropped:
        data = {"items": [], "files": [str(tmp_path / "orders")], "dragOperationsMask": 1}
        session = page.context.new_cdp_session(page)
        for step in ("dragEnter", "dragOver", "drop"):
            session.send("Input.dispatchDragEvent", {"type": step, "x": 800, "y": 400, "data": data})
    else:
        view.locator("input[name=folder]").set_input_files(tmp_path / "orders")
    expect(view.get_by_text("4 files")).to_be_visible()
    view.get_by_label("Product").select_option("flyer-a5")
    submit(view, "Finish order")
    expect(view.locator(".jobs h4:visible")).to_have_text(
        ["Rejected: 1", "Needs approval: 1", "Ready: 1", "Failed: 1"]
    )
    expect(view.locator(".jobs li")).to_contain_text(["2/flyer.pdf", "Hairline", "1/flyer.pdf", "not a PDF"])
    with zipfile.ZipFile(downloaded(view, "Download 1 press file").path()) as archive:
        assert len(pikepdf.open(io.BytesIO(archive.read("1_flyer-fogra39.pdf"))).pages) == 1
    with zipfile.ZipFile(downloaded(view, "Download 3 reports").path()) as archive:
        assert archive.namelist() == ["1_flyer-report.pdf", "2_flyer-report.pdf", "thin-report.pdf"]
    view.get_by_label("Include thin.pdf").check()
    expect(button(view, "Download 2 press files")).to_be_visible()


def test_trying_again_takes_the_mended_form_and_the_mended_file(page, tmp_path):
    show(page, "Order").get_by_label("Size, mm").fill("A55")
    view = ordered(page, encoded(photo_pixels(), "PDF")[:-300])
    expect(row(view, "flyer.pdf")).to_contain_text("“Size”")
    view.get_by_label("Size, mm").fill("148 x 210")
    choose(view, "document", a5(tmp_path), "flyer.pdf")
    submit(view, "Try again")
    expect(state(view)).to_have_text("Ready")


def test_of_the_runs_with_one_name_only_the_last_one_asked_for_is_downloaded(page, tmp_path):
    def names(label):
        with zipfile.ZipFile(downloaded(view, label).path()) as archive:
            return archive.namelist()

    view = ordered(page, b"%PDF-1.7 junk")
    for _ in range(2):
        ordered(page, a5(tmp_path))
    for press in ("swop", "fogra39"):
        view.get_by_label("Press profile").select_option(press)
        submit(view, "Finish order")
        assert names("Download 1 press file") == [f"flyer-{press}.pdf"]
    assert names("Download 1 report") == ["flyer-report.pdf"]
    expect(view.locator(".jobs small:visible").filter(has_text="A later run")).to_have_count(2)

    # The file that is chosen has a row of its own, so it is not the failed one, mended.
    submit(view, "Try again")
    expect(view.get_by_role("heading", name="Failed: 1")).to_be_visible()


def test_a_job_that_is_mended_after_a_reload_keeps_its_product(page, site):
    ordered(page, LETTER, "cover.pdf", "book-interior", "Check only")
    ordered(page, LETTER, "pages.pdf", "book-interior")
    page.reload()
    view = show(page, "Recent")
    button(view, "cover.pdf").click()
    expect(state(view)).to_have_text("Rejected")
    expect(button(view, "Finish this order")).to_have_count(0)
    button(view, "pages.pdf").click()
    with page.expect_file_chooser() as chooser:
        view.get_by_role("button", name="Fill and crop").click()
    chooser.value.set_files({"name": "pages.pdf", "mimeType": "application/pdf", "buffer": LETTER})
    expect(page.get_by_role("region", name="Order", exact=True).locator("dl")).to_contain_text("152.4")
    (job,) = newest_jobs(site.client, 1)
    assert (job["preset"], job["options"]["greyscale"]) == ("book-interior", True)
