"""The pruning engines against the amortised baseline, and what their proofs cost."""
