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


@pytest.fixture
def opened(browser, write, cli, tmp_path, monkeypatch):
    def opened(name, text, *command):
        write(name, text)
        assert cli(*(command or ["lemmatize"]), name, "-o", "out.html").exit_code == 0
        browser.get((tmp_path / "out.html").as_uri())
        return browser

    monkeypatch.chdir(tmp_path)
    return opened


def shown(page):
    return [
        b.text for b in page.find_elements("css selector", "#concordance b") if b.is_displayed()
    ]


def test_the_page_is_self_contained_and_runs_no_text(page):
    assert page.title == "Verb groups"
    assert "<script>" in page.find_element("id", "text").text
    assert page.find_elements("css selector", "[src], [href]") == []


def find(page, selector):
    return page.find_element("css selector", selector)


def press(page, *keys):
    from selenium.webdriver import ActionChains, Keys

    ActionChains(page).send_keys(*(getattr(Keys, key) for key in keys)).perform()
    return page.switch_to.active_element


def test_the_keyboard_reaches_each_group_and_each_row(page):
    assert not find(page, "#note").is_displayed()
    find(page, "#gaps").send_keys("")
    assert press(page, "TAB").text == "was not given"
    assert press(page, "RIGHT", "RIGHT").text == "has begun to sing"
    assert "begin → sing" in find(page, "#note").text
    press(page, "ESCAPE")
    assert not find(page, "#note").is_displayed()
    find(page, "#filter").send_keys("")
    assert press(page, "TAB", "DOWN", "ENTER").text == "has begun to sing"


def test_a_group_in_focus_shows_its_arguments(opened):
    page = opened("a.md", "Well 😀 *now*. The old cook &amp; his `son` **baked** a\r\npie.")
    page.find_elements("css selector", ".vg")[-1].click()
    texts = "return [...CSS.highlights].map(([role, [range]]) => role + ': ' + range)"
    assert page.execute_script(texts) == ["subject: The old cook & his son", "object: a\npie"]
    assert "object a pie" in find(page, "#note").text


def test_each_value_has_a_colour_and_a_line_of_its_own(page):
    from selenium.webdriver.support.select import Select

    for name, count in ("tense", 4), ("voice", 2), ("factuality", 3):
        Select(find(page, "#colour")).select_by_visible_text(name)
        legend = page.find_elements("css selector", "#legend b")
        for look in ("color", "text-decoration-style"):
            assert len({b.value_of_css_property(look) for b in legend}) == count
    denied = next(b for b in legend if b.text == "denied")
    assert find(page, ".vg b").value_of_css_property("color") == denied.value_of_css_property(
        "color"
    )
    denied.click()
    assert shown(page) == ["was not given"]


def test_labels_can_be_turned_on_and_are_printed(page):
    label = "return getComputedStyle(document.querySelector('.vg'), '::after').content"
    assert page.execute_script(label) == "none"
    find(page, "#labels").click()
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    printed = page.execute_script(label), find(page, "aside").is_displayed()
    page.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert printed == ('"give: past pass neg"', False)


def test_a_gap_fill_hides_only_the_filtered_groups_own_words(opened):
    source = "He picked the ball up. Did you eat? It rains."
    page = opened("a.txt", source)
    find(page, "#filter").send_keys("past")
    find(page, "#gaps").click()
    assert find(page, ".t").text.replace("________", "_") == (
        "He _ the ball _ (1: pick up). _ you _ (2: eat)? It rains."
    )
    assert not find(page, "#concordance").is_displayed() and "Did" not in find(page, "main").text
    find(page, "#key summary").click()
    assert find(page, "#key ol").text == "picked … up simple past\nDid … eat simple past, question"
    find(page, "#gaps").click()
    assert find(page, "main").text == f"a.txt\n{source}"


def test_markdown_shows_as_its_prose(opened):
    steps = (
        "1. Open the [lid](http://x.test).\n   - Lift `it` *gently*.\n1. Stir.\n\n   It will foam."
    )
    page = opened("a.md", f"# Use\n\n{steps}\n\n```\nrun it\n```\n\nWe stop\nhere.\n")
    assert find(page, "h3").text == "Use" and find(page, "main > p").text == "We stop here."
    items = [item.text for item in page.find_elements("css selector", "main > ol > li")]
    assert items == ["Open the lid.\nLift it gently.", "Stir.\nIt will foam."]
    assert find(page, "ol ul code").text == "it" and "run it" not in find(page, "main").text
    find(page, "#filter").send_keys("foam")
    assert find(page, "#concordance cite").text == "a.md:7"


def test_quotes_fences_and_tables_end_a_list(opened):
    table = "| c | It runs. |\n|-|-|\n| d | e |"
    page = opened("a.md", f"- a\n- b\n\n> It is quoted.\n\nRun it now:\n~~~\nx\n~~~\n\n{table}")
    names = [part.tag_name for part in page.find_elements("css selector", "main > *")]
    assert names == ["h2", "ul", "p", "p", "div", "div"]
    assert find(page, ".row").text == "c\nIt runs."


def test_nothing_is_wider_than_a_phone(page):
    size = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": True}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    width = page.execute_script("return document.documentElement.scrollWidth")
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width == 360


def test_a_page_of_matches(opened):
    page = opened("a.txt", "A cat sat.\nA dog sat.", "locate", "<DET> <N>/:who")
    assert shown(page) == ["A cat", "A dog"] and not page.find_elements("id", "colour")
    page.find_elements("css selector", ".vg")[1].click()
    assert "who: dog" in find(page, "#note").text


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
