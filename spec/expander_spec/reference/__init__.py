"""The algorithm of Theorem 5.1, repaired, to be read with the paper open.

Read `engine` first, which joins the two halves. `batching` is Section 4, which says what must be
pruned, and `certificates` is Section 5, which prunes it a few vertices at a time. Each departure
from the paper is marked "Repair" and names the note in proofs_notes/ that argues for it.

Nothing here is fast: a step takes time at least proportional to the whole graph.
"""

from expander_spec.reference.engine import ReferenceEngine

__all__ = ["ReferenceEngine"]
