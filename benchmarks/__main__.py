"""Measure, keep the raw figures in build/, and write the page."""

import json
from argparse import ArgumentParser
from pathlib import Path

from benchmarks.experiments import Sizes, run_all
from benchmarks.page import hardware, write_page
from expander_pruning import InputError, read_graph

ROOT = Path(__file__).parents[1]
FIGURES, DOCS = ROOT / "build" / "benchmarks.json", ROOT / "docs"


def main() -> None:
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("graphs", nargs="*", metavar="GRAPH", help="real graphs to measure too")
    parser.add_argument("--again", action="store_true", help="write the page from the last figures")
    options = parser.parse_args()
    if not options.again:
        try:
            for path in options.graphs:
                read_graph(path)
        except InputError as error:
            parser.error(str(error))
        results = run_all(Sizes(), options.graphs, DOCS / "avalanche.png")
        FIGURES.parent.mkdir(exist_ok=True)
        FIGURES.write_text(json.dumps(results | {"hardware": hardware()}))
    elif not FIGURES.exists():
        parser.error("there are no figures yet, so leave out --again")
    write_page(json.loads(FIGURES.read_text()), DOCS)


if __name__ == "__main__":
    main()
