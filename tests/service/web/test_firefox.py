"""An order from its file to its plates and its download, in Firefox."""

import pytest
from selenium import webdriver
from selenium.webdriver import Keys
from selenium.webdriver.support.ui import Select

from tests.pdf.making import Maker
from tests.support.browser import newest_jobs
from tests.support.outside import program
from tests.support.processes import until

pytestmark = pytest.mark.slow


@pytest.fixture
def firefox(tmp_path):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr")
    options.add_argument("--headless")
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path / "downloads"))
    options.set_preference("pdfjs.disabled", True)
    with webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver"))) as driver:
        driver.implicitly_wait(60)
        yield driver


def test_an_order_is_finished_checked_and_downloaded(firefox, site, tmp_path):
    def find(path):
        return firefox.find_element("xpath", path)

    def press(name):
        find(f'//button[.="{name}" or @aria-label="{name}"]').send_keys(Keys.ENTER)

    art = "0.2 0.6 0 0.4 k 0 0 420 596 re f 0.05 w 50 50 m 99 99 l S"
    document = Maker(tmp_path).page(art, entries="/MediaBox[0 0 419.53 595.28]").saved()
    firefox.get(site.client.address)
    find("//dialog[@open]//input").send_keys(site.key, Keys.ENTER)
    find("//dialog[not(@open)]")
    find("//input[@name='document']").send_keys(str(document))
    Select(find("//select[@name='product']")).select_by_visible_text("flyer-a5")
    press("Finish order")
    assert find("//*[contains(@class, 'outcome')]//strong").text == "Needs approval"

    find("//*[@class='guide trim']")
    press("Magenta alone")
    find("//canvas").send_keys(Keys.ARROW_DOWN)
    find("//output[@aria-label='Total ink'][.='120.0%']")
    grey = """const canvas = document.querySelector("canvas");
        return [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, 1).data];"""
    until(lambda: firefox.execute_script(grey) == [102, 102, 102, 255], 20)
    press("Show on page 1")
    find("//*[@class='outline']")

    press("Download the press file")
    expected = site.client.download(newest_jobs(site.client, 1)[0], "print.pdf")
    saved = tmp_path / "downloads/in-fogra39.pdf"
    until(lambda: saved.exists() and saved.read_bytes() == expected, 20)
