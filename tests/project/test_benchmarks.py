import json
import re

from benchmarks.experiments import Sizes, run_all
from benchmarks.page import exponent, hardware, overtakes, write_page

from expander_pruning import avalanche


def test_a_tiny_run_fills_the_whole_page(tmp_path, monkeypatch):
    """No figure is asserted, since none of this is a timed test."""
    monkeypatch.setattr("benchmarks.experiments._apart", lambda call, *arguments: call(*arguments))
    monkeypatch.setattr("benchmarks.measuring.STARTS", 1)
    graph = tmp_path / "real|graph.txt"
    graph.write_text("".join(f"{u} {v}\n" for u, v in avalanche(10).graph.table.pairs()))
    sizes = Sizes((10, 20, 30), (10,), 10, 10, (200, 400), (20, 40), 20, 10, 10, 10)
    results = run_all(sizes, [str(graph)], tmp_path / "avalanche.png")
    results["cores"][0]["added"] += 1  # This process's peak was reached long ago.
    write_page(json.loads(json.dumps(results | {"hardware": hardware()})), tmp_path)
    page = (tmp_path / "benchmarks.md").read_text(encoding="utf-8")
    assert len(re.findall(r"\| (yes|\*\*no\*\*) \|", page)) == 12
    assert page.count("`real?graph.txt`") == 3
    assert (tmp_path / "avalanche.png").stat().st_size and (tmp_path / "benchmarks.png").exists()


def test_the_fit_recovers_a_power():
    assert round(exponent([{"inverse": x, "y": 5 * x**3} for x in (2, 4, 32)], "y"), 9) == 3


def test_overtaking_must_last():
    def rows(*ours):
        return [
            {"blob": b, "worst-case": {"y": y}, "amortised": {"y": 5}}
            for b, y in enumerate(ours, 1)
        ]

    assert overtakes(rows(1, 9, 1, 1), "y") == "from b = 3"
    assert overtakes(rows(1, 9), "y") == "at none of these sizes"
