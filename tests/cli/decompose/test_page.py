"""The page of a decomposition."""

from pathlib import Path

import numpy as np
import pytest
from benchmarks.decomposition.graphs import dangling, geometric, mesh

from expander_spec.numerics.vertex_classes import Grouping
from support.partitions import partition_of
from xprune.decompose import cluster_map as maps

SCRIPT = "<script>alert(1)</script>"


def page_of(xprune, pairs, *arguments):
    Path("graph.txt").write_text("".join(f"{u} {v}\n" for u, v in pairs))
    ended = xprune("decompose", "graph.txt", "--report", "page.html", *arguments)
    assert ended.status < 2, ended
    return Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("table", [mesh(6000), dangling(6000), geometric(3000)])
def test_the_map_is_bounded_and_no_discs_overlap(monkeypatch, table):
    monkeypatch.setattr(maps, "MOST_DISCS", 30)
    monkeypatch.setattr(maps, "MOST_LINES", 20)
    partition = partition_of(table, "1/20")
    drawn = maps.cluster_map(Grouping(table, partition.cluster, partition.count))
    numbers, x, y, radii = np.array(drawn.discs).T
    assert len(numbers) == 30 < partition.count and 0 in numbers
    assert "".join(drawn.lines.values()).count("M") == 20 and drawn.undrawn_lines
    apart = np.hypot(x[:, None] - x, y[:, None] - y) >= radii[:, None] + radii
    assert (apart | np.eye(30, dtype=bool)).all() and radii.min() > 2
    assert min((x - radii).min(), (y - radii).min()) >= 0
    assert (x + radii).max() <= drawn.width and (y + radii).max() <= drawn.height


def test_the_page_says_what_the_map_leaves_out(xprune, monkeypatch):
    monkeypatch.setattr(maps, "MOST_DISCS", 10)
    page = page_of(xprune, [(2 * i, 2 * i + 1) for i in range(25)], "--phi", "1/2")
    assert "<h1>Decomposed</h1>" in page and page.count("<circle") == 10
    assert "leaves out 15 with 30 of the 50 vertices" in page and "There are 5 more" in page


def test_a_graph_with_no_edges_has_no_map_and_no_pass(xprune):
    page = page_of(xprune, [(0, 0), (1, 1)], "--phi", "1/2", "--audit")
    assert "<h1>Inconclusive</h1>" in page and 'id="map"' not in page


@pytest.mark.parametrize(("last", "drawn"), [(8, True), (7, False)])
def test_a_failure_shows_its_witness_and_names_stay_text(xprune, last, drawn):
    Path("parts.txt").write_text("".join(f"{v} {SCRIPT}\n" for v in range(last + 1)))
    page = page_of(xprune, [(v, v + 1) for v in range(8)], "--phi", "1/2", "--check", "parts.txt")
    assert "<h1>Fail</h1>" in page and "witness, " in page and "<script" not in page
    assert ('<g class="refuted">' in page) == ("&lt;script" in page) == drawn


def test_the_page_fits_a_phone_and_asks_for_nothing(xprune, browser, tmp_path):
    page_of(xprune, mesh(3000).pairs(), "--phi", "1/100", "--audit")
    for width in 320, 1280:
        assert browser.open(tmp_path / "page.html", width) == [(tmp_path / "page.html").as_uri()]
        assert browser.evaluate("document.documentElement.scrollWidth") <= width
        assert browser.evaluate("document.querySelectorAll('.map circle').length") > 10
        assert browser.evaluate("document.querySelectorAll('.chart').length") == 2
