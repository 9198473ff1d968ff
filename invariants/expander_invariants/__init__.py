"""Checkers that audit any pruning engine. They share no code with the library."""

from expander_invariants.adversaries import Adversary
from expander_invariants.findings import Violation
from expander_invariants.run import Run
from expander_invariants.running import audit

__all__ = ["Adversary", "Run", "Violation", "audit"]
