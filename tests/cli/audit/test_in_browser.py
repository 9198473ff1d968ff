import re
from dataclasses import replace

import pytest

from cli.audit import audits
from cli.audit.audits import write_report

NARROW_PHONE, PHONE, TABLET, LAPTOP = 320, 360, 760, 1280


def crowded():
    runs = [
        *audits.partial().runs,
        *audits.small(audits.Hasty).runs,
        *[audits.partial().runs[1]] * 3,
    ]
    return replace(audits.small(), runs=runs)


OUTCOMES = {
    "pass": audits.passing,
    "violation": audits.small,
    "partial": audits.partial,
    "hostile": audits.hostile,
    "crowded": crowded,
}

SMALLEST_CHART_TEXT = """Math.min(...[...document.querySelectorAll("svg text")].map(text => {
    const {a, b} = text.getScreenCTM();
    return parseFloat(getComputedStyle(text).fontSize) * Math.hypot(a, b);
}))"""

# Each piece of text, with the colour that it is painted in and the one behind it.
INK_AND_GROUND = """[...document.querySelectorAll("main *:not(title)")]
    .filter(node => [...node.childNodes].some(x => x.nodeType == 3 && x.data.trim()))
    .map(node => {
        const style = getComputedStyle(node), dot = node.closest(".vertex");
        let behind = node;
        while (getComputedStyle(behind).backgroundColor == "rgba(0, 0, 0, 0)")
            behind = behind.parentElement;
        return [
            node.closest("svg") ? style.fill : style.color,
            dot ? getComputedStyle(dot.querySelector("circle")).fill
                : getComputedStyle(behind).backgroundColor,
        ];
    })"""


@pytest.fixture(scope="module")
def pages(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    for name, outcome in OUTCOMES.items():
        write_report(folder / f"{name}.html", outcome())
    return {name: folder / f"{name}.html" for name in OUTCOMES}


def each(browser, selector, expression):
    return browser.evaluate(f"[...document.querySelectorAll('{selector}')].map(x => {expression})")


def luminance(colour):
    channels = [int(part) / 255 for part in re.findall(r"\d+", colour)]
    linear = [x / 12.92 if x <= 0.04045 else ((x + 0.055) / 1.055) ** 2.4 for x in channels]
    return sum(x * weight for x, weight in zip(linear, (0.2126, 0.7152, 0.0722), strict=True))


def contrast(*colours):
    dark, light = sorted(map(luminance, colours))
    return (light + 0.05) / (dark + 0.05)


@pytest.mark.parametrize("name", OUTCOMES)
@pytest.mark.parametrize("width", [NARROW_PHONE, TABLET, LAPTOP])
def test_the_page_fits_and_asks_for_nothing(browser, pages, name, width):
    assert browser.open(pages[name], width) == [pages[name].as_uri()]
    each(browser, "details", "x.open = true")
    assert browser.evaluate("document.documentElement.scrollWidth") <= width
    assert browser.evaluate("document.scripts.length") == 0
    assert each(browser, "h1", "x.getBoundingClientRect().top")[0] < 60


@pytest.mark.parametrize("name", ["pass", "violation"])
def test_chart_text_is_legible_on_a_phone(browser, pages, name):
    browser.open(pages[name], PHONE)
    assert 10.5 <= browser.evaluate(SMALLEST_CHART_TEXT) < 16


@pytest.mark.parametrize(("width", "columns"), [(PHONE, 1), (LAPTOP, 2)])
def test_engines_stand_side_by_side_where_there_is_room(browser, pages, width, columns):
    browser.open(pages["pass"], width)
    lefts = each(browser, "#pace .chart", "x.getBoundingClientRect().left")
    assert (len(lefts), len(set(lefts))) == (4, columns)


@pytest.mark.parametrize("name", ["pass", "violation", "crowded"])
@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_all_text_meets_the_wcag_contrast_in_both_schemes(browser, pages, name, scheme):
    browser.open(pages[name], LAPTOP, scheme)
    (ground,) = each(browser, "body", "getComputedStyle(x).backgroundColor")
    assert (luminance(ground) > 0.5) == (scheme == "light")
    assert min(contrast(*pair) for pair in browser.evaluate(INK_AND_GROUND)) >= 4.5


def test_hostile_names_add_no_element_and_read_as_they_were_written(browser, pages, tmp_path):
    tame = tmp_path / "tame.html"
    write_report(tame, audits.small(labels=[f"vertex {number}" for number in range(8)]))
    shape = "[x.tagName, ...x.getAttributeNames()]"
    browser.open(tame, LAPTOP)
    expected = each(browser, "*", shape)
    browser.open(pages["hostile"], LAPTOP)
    assert each(browser, "*", shape) == expected
    assert browser.evaluate("document.title").startswith("Fail: audit of <img")
    labels = {*audits.HOSTILE[:6], r"Ελλάδα\u202e\x00\udcff", audits.HOSTILE[7]}
    assert set(each(browser, ".labels bdi", "x.innerText")) == labels
    assert set(each(browser, ".vertex title", "x.textContent")) == labels


def test_short_labels_stand_in_the_drawing_itself(browser, tmp_path):
    labels = ["<b>", "&lt", "$x$", "東", "ж", "א", '"', "</"]
    write_report(tmp_path / "page.html", audits.small(labels=labels))
    browser.open(tmp_path / "page.html", PHONE)
    assert sorted(each(browser, ".vertex text", "x.textContent")) == sorted(labels)
    assert sorted(each(browser, ".vertex.named text", "x.textContent")) == sorted(labels[5:7])
    assert each(browser, ".vertex.pruned text", "x.textContent") == ["</"]
