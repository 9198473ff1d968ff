"""What it costs to prove phi, and a black box's promise."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from time import process_time

from benchmarks.runner.bench import Bench
from benchmarks.runner.report import Report, at_most, table
from expander_invariants.pruning.harness import from_class, run_audit
from expander_pruning import Pruner, avalanche
from expander_spec.graph import Edge, edge
from expander_spec.numerics.expansion_bounds import bound_expansion
from expander_spec.numerics.spectral import second_eigenpair, sweep_cut

SHARES = Fraction(1), Fraction(3, 4), Fraction(1, 2)
"""Of the proved phi."""


def run(bench: Bench) -> Report:
    costs = bench.for_each_seed(proof_costs, bench.size(8000, tiny=20))
    targets = [
        at_most(5, "Proving phi, over computing it", [proving for proving, _ in costs]),
        at_most(
            10, "Auditing a black box, over running it", [x for _, each in costs for x in each]
        ),
    ]
    cells = [(each.title, f"{each.worst:.1f}", f"{each.best:.1f}") for each in targets]
    return Report(table("Ratio of CPU times | Worst | Best", cells), targets)


class BlackBox:
    """The amortised engine, with no evidence."""

    recourse_bound: int | None = None

    def __init__(self, edges: Sequence[Edge], phi: Fraction) -> None:
        self._inner = Pruner(edges, phi, "amortised")
        self.guarantee = self._inner.guarantee

    def delete(self, u: int, v: int) -> Iterable[int]:
        return [vertex for vertex in self._inner.delete(u, v) if isinstance(vertex, int)]


def proof_costs(blob: int, seed: int) -> tuple[float, list[float]]:
    """The ratio for proving phi, and that for auditing at each share of it."""
    made = avalanche(blob, seed=seed)
    table, deletions = made.graph.table, [edge(*pair) for pair in made.deletions]
    proved = bound_expansion(table)

    def unaudited(phi: Fraction) -> None:
        engine = BlackBox(table.pairs(), phi)
        for pair in deletions:
            engine.delete(*pair)

    def audit(phi: Fraction) -> None:
        found = run_audit(from_class(BlackBox), table, phi, deletions)
        found.phi_proof = bound_expansion(table, phi).proof
        if not found.conclusive:
            raise SystemExit(f"the audit is not conclusive: {found.doubts}")

    computing = _seconds(lambda _: sweep_cut(table, second_eigenpair(table)), proved.value)
    proving = _seconds(lambda _: bound_expansion(table), proved.value) / computing
    phis = [share * proved.value for share in SHARES]
    return proving, [_seconds(audit, phi) / _seconds(unaudited, phi) for phi in phis]


def _seconds(call: Callable[[Fraction], object], phi: Fraction) -> float:
    start = process_time()
    call(phi)
    return process_time() - start
