"""The checks of a dynamic decomposition, in the order in which they run."""

from expander_invariants.framework.check import Registry

CHECKS = Registry(__name__, "moves", "partition", "ids", "expansion", "repair", "work")
