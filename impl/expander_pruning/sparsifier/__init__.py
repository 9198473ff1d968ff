"""Theorem 1.4: a spanner and sparsifier H of any graph G, under insertions and deletions.

Every edge of G is either loose, and then it is in H at its own weight, or owned by a piece, and
then it is sampled. A piece is an expander with a pruner. When the pruner removes vertices, their
edges become loose, so the edges that are sampled always lie in an expander. Background jobs turn
loose edges into new pieces, and replace a piece before its pruner's budget runs out.
"""
