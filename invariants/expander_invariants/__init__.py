"""Checkers that audit any pruning engine. They share only the spec with the library.

The modules `strategies` and `machine` are public too. They are not imported here, as they load
Hypothesis.
"""

from expander_invariants.decomposition.entry import audit_decomposition
from expander_invariants.dynamic.adversaries import DynamicAttack
from expander_invariants.dynamic.entry import audit_dynamic
from expander_invariants.dynamic.search import falsify_dynamic
from expander_invariants.framework.counterexample import Falsified
from expander_invariants.framework.findings import Violation
from expander_invariants.pruning.adversaries import Adversary
from expander_invariants.pruning.claims.invariant import invariant
from expander_invariants.pruning.harness import audit
from expander_invariants.pruning.hostile import Hostile
from expander_invariants.pruning.search.falsifier import falsify
from expander_invariants.pruning.steps.step import Step
from expander_invariants.pruning.verdict import Run
from expander_invariants.sparsifier.adversaries import Attack
from expander_invariants.sparsifier.entry import audit_sparsifier
from expander_invariants.sparsifier.tolerance import Tolerance
from expander_invariants.sparsifier.verdict import SparsifierRun
from expander_invariants.trace_files import replay_trace, verify_trace

__all__ = [
    "Adversary",
    "Attack",
    "DynamicAttack",
    "Falsified",
    "Hostile",
    "Run",
    "SparsifierRun",
    "Step",
    "Tolerance",
    "Violation",
    "audit",
    "audit_decomposition",
    "audit_dynamic",
    "audit_sparsifier",
    "falsify",
    "falsify_dynamic",
    "invariant",
    "replay_trace",
    "verify_trace",
]
