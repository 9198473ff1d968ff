"""The page of `xprune explain`, driven by keys and buttons in a real browser."""

import csv
from itertools import combinations
from pathlib import Path

import pytest

MARKUP = [
    "</script><script>window.owned=1</script>",
    "<img src=x onerror=window.owned=1>",
    "{{7*7}}",
]
SHIFT = 8
LIGHT = """
from expander_invariants import invariant

@invariant
def nothing_goes(step):
    "<b>No</b> vertex is pruned.</script>"
    return len(step.pruned), 0
"""


def write_page(xprune, *arguments):
    xprune("audit", *arguments, "--trace", "t.jsonl")
    xprune("explain", "t.jsonl", "--report", "page.html")
    return Path("page.html").resolve()


def press(browser, key, modifiers=0):
    browser.call("Input.dispatchKeyEvent", type="keyDown", key=key, modifiers=modifiers)
    return text(browser, "#title")


def text(browser, selector):
    return browser.evaluate(f"document.querySelector('{selector}').textContent")


def count(browser, selector):
    return browser.evaluate(f"document.querySelectorAll('{selector}').length")


def test_keys_buttons_and_the_slider_move_through_the_avalanche(xprune, browser):
    page = write_page(xprune, "avalanche:20")
    # The browser ignores the page's own policy in the other tests. Here it must allow the script.
    browser.call("Page.setBypassCSP", enabled=False)
    try:
        assert browser.open(page, 1280) == [page.as_uri()]
    finally:
        browser.call("Page.setBypassCSP", enabled=True)
    assert text(browser, "#title") == "Step 27: the core gives up 20 vertices"
    assert (count(browser, ".node.pending"), count(browser, ".node.pruned")) == (15, 5)
    assert count(browser, "#graph .flow-0") >= 15 and count(browser, "#graph .now") == 1
    assert "of the 420 vertices" in text(browser, "#part")
    browser.evaluate("document.querySelector('#flow-0').click()")
    assert count(browser, "#graph .flow-0") == 0 < count(browser, "#graph .flow-1")
    assert press(browser, "ArrowLeft") == "Step 26" and count(browser, ".node.pending") == 0
    assert press(browser, "ArrowRight", SHIFT).startswith("Step 27")
    browser.evaluate("document.querySelector('#next-event').click()")
    assert text(browser, "#title") == "Step 31: the last pending vertex is published"
    assert press(browser, "ArrowRight", SHIFT).startswith("Step 31"), "there is no later event"
    browser.evaluate("slider.value = 0; slider.dispatchEvent(new Event('input'))")
    assert press(browser, "ArrowLeft") == "Step 0" and count(browser, ".link.gone") == 0


@pytest.mark.parametrize("width", [390, 1280])
def test_labels_that_look_like_markup_stay_text_up_to_the_violation(xprune, browser, width):
    clique, (tail, anchor, _) = [*MARKUP[1:], *"abcdef"], MARKUP
    for name, pairs in (
        ("g", [*combinations(clique, 2), (anchor, tail)]),
        ("d", ["ab", (anchor, tail)]),
    ):
        with open(f"{name}.csv", "w", newline="") as file:
            csv.writer(file).writerows([("source", "target"), *pairs])
    Path("claim.py").write_text(LIGHT)
    page = write_page(xprune, "g.csv", "--deletions", "d.csv", "--invariant", "claim.py")
    assert browser.open(page, width) == [page.as_uri()]
    assert browser.evaluate("document.documentElement.scrollWidth") <= width
    assert press(browser, "ArrowLeft") == "Step 1" and text(browser, "#finding") == ""
    assert press(browser, "v") == "Step 2: the violation"
    assert tail in text(browser, "#story") and "<b>No</b>" in text(browser, "#finding")
    assert all(label in text(browser, "#graph") for label in MARKUP)
    assert browser.evaluate("window.owned") is None and count(browser, "img, b, script") == 2
