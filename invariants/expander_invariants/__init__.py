"""Checkers that audit any pruning engine. They share only the spec with the library.

The modules `strategies` and `machine` are public too. They are not imported here, as they load
Hypothesis.
"""

from expander_invariants.adversaries import Adversary
from expander_invariants.cases import Falsified
from expander_invariants.findings import Violation
from expander_invariants.run import Run
from expander_invariants.running import audit
from expander_invariants.search.falsifying import falsify
from expander_invariants.traces.files import replay_trace, verify_trace

__all__ = [
    "Adversary",
    "Falsified",
    "Run",
    "Violation",
    "audit",
    "falsify",
    "replay_trace",
    "verify_trace",
]
