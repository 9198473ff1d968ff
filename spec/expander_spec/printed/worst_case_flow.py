"""Algorithm 3, WorstCaseFlow.

Typos fixed: the loop runs to k, so that the last batch is processed, and the last structure has
the index k + 1 and the same θ as the others.
"""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from expander_spec.graph import Edge, Graph
from expander_spec.printed.flow_backtracking import FlowBacktracking
from expander_spec.printed.parameters import Parameters

Batch = tuple[Mapping[Edge, int], Collection[int]]
"""P_i and U_i."""


def worst_case_flow(
    graph: Graph, kept: Collection[int], parameters: Parameters, batches: Sequence[Batch]
) -> Counter[Edge]:
    """A flow out of `kept` that avoids all the batches. They have the indices l to k."""
    k = parameters.k
    first = k - len(batches) + 1
    theta = 10 * (first * k + k) + first + 1
    structures: list[FlowBacktracking] = []
    for edges, vertices in batches:
        structures.append(FlowBacktracking(graph, kept, parameters, theta))
        reruns = [structure.remove_batch(edges, vertices) for structure in structures]
        graph = graph.without(edges, vertices)
        kept = graph.vertices & set().union(*reruns)
    structures.append(FlowBacktracking(graph, kept, parameters, theta))
    return sum((structure.tree.bundled() for structure in structures), Counter())
