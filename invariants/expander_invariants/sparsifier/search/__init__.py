"""The search for a graph and an adversary on which a sparsifier breaks a check."""
