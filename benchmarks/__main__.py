"""Run benchmarks, and print their tables and how they compare with our targets."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from benchmarks.experiments import PAGES, selected
from benchmarks.runner.bench import SEEDS, Bench, tell
from benchmarks.runner.publishing import publish
from benchmarks.runner.report import Report, scorecard
from benchmarks.runner.store import Store
from expander_pruning import InputError, read_graph

ROOT = Path(__file__).parents[1]


def main(arguments: Sequence[str] | None = None, root: Path = ROOT) -> None:
    parser = _parser()
    options = parser.parse_args(arguments)
    if options.seeds < 1:
        parser.error("--seeds is at least 1")
    if options.earlier and not Path(options.earlier, "impl", "expander_pruning").is_dir():
        parser.error(f"{options.earlier} is not a checkout of this project")
    if options.publish and (options.tiny or options.seeds != SEEDS):
        parser.error(f"--publish needs the full sizes and {SEEDS} seeds, as the pages state")
    try:
        names, graphs = selected(options.names), _by_file_name(options.graphs)
        store = Store(root / "build" / "benchmarks.json")
    except (InputError, ValueError) as error:
        parser.error(str(error))
    if not options.resume:
        store.forget(names)
    for name in names:
        bench = Bench(store, name, graphs, options.seeds, options.tiny)
        bench.earlier = options.earlier
        _run(name, bench, options, root / "docs")


def _run(name: str, bench: Bench, options: Namespace, docs: Path) -> None:
    experiment = import_module(f"benchmarks.{name}")
    report: Report = experiment.run(bench)
    parts = f"## {name}", report.text, scorecard(report.targets), bench.hardware()
    print(*filter(None, parts), sep="\n\n", end="\n\n", flush=True)
    if not options.publish:
        return
    if bench.lacks_graphs:
        tell(f"{name} is not published: without --graphs its page would lose the real graphs")
        return
    title = (experiment.__doc__ or name).splitlines()[0].removesuffix(".")
    publish(report, name, title, bench.hardware(), docs / PAGES[name])
    tell(f"{name} is published in {docs}")


def _parser() -> ArgumentParser:
    listing = "The experiments are " + ", ".join(PAGES) + "."
    parser = ArgumentParser(prog="python -m benchmarks", description=__doc__, epilog=listing)
    add = parser.add_argument
    add("names", nargs="+", metavar="NAME", help="a suite such as pruning, or one experiment")
    add("--graphs", nargs="*", default=[], metavar="FILE", help="real graphs to measure too")
    add("--earlier", metavar="DIR", help="a checkout of an earlier release, to compare churn with")
    add("--resume", action="store_true", help="keep the last figures, and measure what is missing")
    add("--publish", action="store_true", help="write the tables into their pages under docs/")
    add("--seeds", type=int, default=SEEDS, help="how many seeds to try")
    add("--tiny", action="store_true", help="use tiny sizes, to see that an experiment runs")
    return parser


def _by_file_name(paths: Sequence[str]) -> dict[str, str]:
    """A bad file is refused now, and not an hour into the run."""
    graphs = {Path(path).name: path for path in paths}
    if len(graphs) < len(paths):
        raise ValueError("two of the graphs have the same file name")
    for path in paths:
        if not read_graph(path, whole=True).table.edge_count:
            raise ValueError(f"{path} has no edges")
    return graphs


if __name__ == "__main__":
    main()
