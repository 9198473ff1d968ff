"""Expander pruning with worst-case bounds on every step's recourse and work."""

from expander_pruning.decomposition.decompose import Cluster, Decomposition, decompose
from expander_pruning.dynamic.dynamic_decomposition import DynamicDecomposition
from expander_pruning.inputs.avalanche import avalanche
from expander_pruning.pruning.delay.users_routing import RoutingProblem
from expander_pruning.pruning.pruner import Pruner, prune_batch
from expander_pruning.reading import read_graph
from expander_pruning.saving.loading import load
from expander_pruning.saving.stored import restore
from expander_pruning.sparsifier.sparsifier import Sparsifier
from expander_spec.errors import InputError

__all__ = [
    "Cluster",
    "Decomposition",
    "DynamicDecomposition",
    "InputError",
    "Pruner",
    "RoutingProblem",
    "Sparsifier",
    "avalanche",
    "decompose",
    "load",
    "prune_batch",
    "read_graph",
    "restore",
]
