"""A user's own lemmas about all graphs, put to the solvers that check the ledger's."""

from expander_spec.proving.decision import prove
from expander_spec.proving.statement import lemma
from expander_spec.smt.formula import smaller

__all__ = ["lemma", "prove", "smaller"]
