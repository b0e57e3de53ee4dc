import os
import shutil

import pytest

import vaux

TEXT = "It was not given. We gave <script>document.title='run'</script> up. She has begun to sing."


@pytest.fixture(scope="module")
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("needs chromium and chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    flags = (
        "headless disable-gpu disable-background-networking disable-component-update no-first-run"
    )
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in flags.split() + ["no-sandbox"] * is_root:
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as chrome:
        yield chrome


@pytest.fixture
def page(browser, write):
    browser.get("file://" + write("page.html", vaux.lemmatize(TEXT).render("html")))
    return browser


def shown(page):
    return [
        b.text for b in page.find_elements("css selector", "#concordance b") if b.is_displayed()
    ]


def test_the_page_is_self_contained_and_runs_no_text(page):
    assert page.title == "Verb groups"
    assert "<script>" in page.find_element("id", "text").text
    assert page.find_elements("css selector", "[src], [href]") == []


def test_the_analysis_appears_on_focus(page):
    group = page.find_elements("css selector", ".vg")[-1]
    note = "return getComputedStyle(arguments[0], '::after').content"
    assert page.execute_script(note, group) == "none"
    page.execute_script("arguments[0].focus()", group)
    assert "begin → sing" in page.execute_script(note, group)


def test_the_filter_and_the_chart_narrow_the_concordance(page):
    assert len(shown(page)) == 3
    page.find_element("xpath", "//button[span='present perfect']").click()
    assert shown(page) == ["has begun to sing"]
    page.find_element("xpath", "//button[span='present perfect']").click()
    page.find_element("id", "filter").send_keys("give passive")
    assert shown(page) == ["was not given"]
    assert page.find_element("id", "count").text.startswith("1 of ")


def test_a_notebook_shows_the_same_page(browser, write):
    browser.get(
        "file://" + write("cell.html", "<meta charset=utf-8>" + vaux.lemmatize(TEXT)._repr_html_())
    )
    browser.switch_to.frame(0)
    assert browser.find_element("css selector", ".vg").text == "was not given"
