"""What it costs to prove phi, and a black box's promise. Prints the table of docs/verdicts.md."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from time import process_time

from benchmarks.page import hardware
from expander_invariants.pruning.harness import from_class, run_audit
from expander_pruning import Pruner, avalanche
from expander_spec.graph import Edge, edge
from expander_spec.numerics.expansion_bounds import bound_expansion
from expander_spec.numerics.spectral import second_eigenpair, sweep_cut

BLOB, SEEDS = 8000, (0, 1, 2)
SHARES = Fraction(1), Fraction(3, 4), Fraction(1, 2)
"""Of the proved phi."""
PROVING, AUDITING = "Proving phi, over computing it", "Auditing a black box, over running it"
TARGETS = {PROVING: 5, AUDITING: 10}


class BlackBox:
    """The amortised engine, with no evidence."""

    recourse_bound: int | None = None

    def __init__(self, edges: Sequence[Edge], phi: Fraction) -> None:
        self._inner = Pruner(edges, phi, "amortised")
        self.guarantee = self._inner.guarantee

    def delete(self, u: int, v: int) -> Iterable[int]:
        return [vertex for vertex in self._inner.delete(u, v) if isinstance(vertex, int)]


def ratios(blob: int, seed: int) -> Iterator[tuple[str, float]]:
    made = avalanche(blob, seed=seed)
    table, deletions = made.graph.table, [edge(*pair) for pair in made.deletions]
    proved = bound_expansion(table)

    def run(phi: Fraction) -> None:
        engine = BlackBox(table.pairs(), phi)
        for pair in deletions:
            engine.delete(*pair)

    def audit(phi: Fraction) -> None:
        found = run_audit(from_class(BlackBox), table, phi, deletions)
        found.phi_proof = bound_expansion(table, phi).proof
        if not found.conclusive:
            raise SystemExit(f"the audit is not conclusive: {found.doubts}")

    computing = _seconds(lambda _: sweep_cut(table, second_eigenpair(table)), proved.value)
    yield PROVING, _seconds(lambda _: bound_expansion(table), proved.value) / computing
    for phi in (share * proved.value for share in SHARES):
        yield AUDITING, _seconds(audit, phi) / _seconds(run, phi)


def _seconds(call: Callable[[Fraction], object], phi: Fraction) -> float:
    start = process_time()
    call(phi)
    return process_time() - start


def rows(blob: int, seeds: Iterable[int]) -> Iterator[str]:
    measured = [each for seed in seeds for each in ratios(blob, seed)]
    for title, target in TARGETS.items():
        found = [ratio for name, ratio in measured if name == title]
        yield f"| {title} | {target} | {max(found):.1f} | {min(found):.1f} |"


if __name__ == "__main__":
    print("| Ratio of CPU times | Target | Worst | Best |\n|---|---|---|---|")
    print(*rows(BLOB, SEEDS), "", hardware(), sep="\n")
