"""Statements about all graphs, decided by SMT solvers.

`formula` says what a lemma is, `regions` how a graph becomes finitely many variables, and `proving`
when a lemma counts as proved. A lemma's name is its claim.
"""
