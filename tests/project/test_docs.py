"""The commands, code and links of the README and the docs."""

import doctest
import json
import re
import shlex
import shutil
from importlib import import_module
from pathlib import Path

import pytest

from expander_spec.verified.building import HOW_TO_INSTALL, has_lean

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PUBLISHED = "PTBR_edges.csv"


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks_of(page):
    return re.findall(r"^```(sh|python|pycon)\n(.*?)^```", text_of(page), re.DOTALL | re.MULTILINE)


def run_commands(block, xprune):
    for line in block.splitlines():
        program, *arguments = shlex.split(line, comments=True)
        if "--lean" in arguments and not has_lean():
            pytest.skip(HOW_TO_INSTALL)
        if program not in ("make", ".") and PUBLISHED not in arguments:
            brief = ["--cases", 10] if "--seconds" in arguments else []
            ended = xprune(*arguments, *brief)
            status = int(line.partition("# exits ")[2] or 0)
            assert (program, ended.status) == ("xprune", status), ended


def run_code(block):
    if name := re.match(r"# (\w+\.py)\n", block):
        Path(name[1]).write_text(block)
        return
    names = {"__name__": "page"}
    exec(block, names)
    tests = [value for name, value in names.items() if name.startswith("test_")]
    assert tests
    for test in tests:
        test()


@pytest.mark.parametrize("page", [page for page in PAGES if blocks_of(page)], ids=lambda x: x.name)
def test_a_page_works_as_written(xprune, monkeypatch, page):
    shutil.copytree(ROOT / "examples", "examples")
    monkeypatch.syspath_prepend("examples")
    session = ""
    for language, block in blocks_of(page):
        if language == "sh":
            run_commands(block, xprune)
        elif language == "python":
            run_code(block)
        else:
            session += block + "\n"
    example, faults = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0), []
    assert doctest.DocTestRunner().run(example, out=faults.append).failed == 0, "".join(faults)


def test_the_readmes_real_graph_gives_the_figures_that_it_names(xprune, published):
    readme = " ".join(text_of(PAGES[0]).split())
    (line,) = (line for line in text_of(PAGES[0]).splitlines() if f"audit {PUBLISHED}" in line)
    shutil.copy(published / PUBLISHED, ".")
    status, output, _ = xprune(*shlex.split(line)[1:], "--json")
    ours, baseline = json.loads(output)["runs"]
    assert status == 0 and ours["pending_steps"] > 0
    assert f"prune {baseline['worst_recourse']} vertices in one step" in readme
    assert f"prunes at most {ours['worst_recourse']}," in readme


def anchors(page):
    titles = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", text_of(page)):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), (path, anchor)


def test_the_public_names_are_the_documented_ones():
    table = text_of(ROOT / "docs" / "library.md").partition("## What is public")[2]
    rows = re.findall(r"^\| `(.*?)` \| (.*) \|$", table, re.MULTILINE)
    assert len(rows) >= 3
    for module, names in rows:
        assert sorted(import_module(module).__all__) == sorted(re.findall(r"`(\w+)`", names))
